/** A named scheme's kernel to a solution: mesh, rows or collocation or driver. */
import { LayerfitError } from '../../../generator/errors.js';
import { collocate } from './collocation/solve.js';
import { runDriver } from './drivers/index.js';
import type { LinearEquation } from '../equation.js';
import { buildMesh, type MeshKind } from './mesh/index.js';
import { layersOf, roundingOf, flanksOf } from './mesh/layers.js';
import type { NumericSolution } from '../solution.js';
import { solveFused } from './three-point/fused-elimination.js';
import { interpolate } from './three-point/interpolate.js';
import { bind, type SchemeFacts, type SchemeKernel } from './kernel.js';
import { Linearisation, type MeshCurve } from './linearise.js';
import { iterateCollocation, iterateRows } from './nonlinear.js';
import { solveRows } from './three-point/solve-rows.js';
import type { Solve, Values } from './warnings/method.js';

// Options typed to ten digits pass as consistent.
const LARGEST_IMBALANCE = 1e-9;

function optionsOf(kernel: SchemeKernel, p: Float64Array, step: number): Record<string, number> {
  const entries = kernel
    .options(p, step)
    .map((value, k) => [kernel.scheme.options[k], value] as const);
  const bad = entries.find(([, value]) => !Number.isFinite(value));
  if (bad) throw new LayerfitError('invalid-option', `the option ${bad[0]} comes to ${bad[1]}`);
  return Object.fromEntries(entries);
}

const MOST_PROBES = 4096;

/** A scheme that is derived without a term would drop it silently. */
function refuseUnknownTerms(
  { name, without = [] }: SchemeFacts,
  equation: LinearEquation,
  probes: number,
): void {
  const { from, to } = equation;
  for (const coefficient of without)
    for (let k = 1; k < probes; k++) {
      const x = from + ((to - from) * k) / probes;
      if (equation[coefficient](x) !== 0)
        throw new LayerfitError(
          'unsupported',
          `${name} is derived for equations with no term in ${coefficient === 'a' ? "y'" : 'y'}, but this one has such a term at x = ${x}`,
        );
    }
}

/** The conditions of consistency that the options break. */
function brokenConditions(kernel: SchemeKernel, p: Float64Array, step: number): string[] {
  const imbalances = kernel.imbalances(p, step);
  return kernel.scheme.conditions.filter((_, k) => Math.abs(imbalances[k]) > LARGEST_IMBALANCE);
}

/** What is wrong with the scheme itself, on any problem. */
function schemeWarnings({ name, defect }: SchemeFacts, broken: readonly string[]): string[] {
  const warnings = defect ? [`${name}: ${defect}`] : [];
  if (broken.length > 0)
    warnings.push(
      `With these options ${name} is inconsistent, and no n brings it to the solution: it needs ${broken.map((text) => `${text} = 0`).join(' and ')}.`,
    );
  return warnings;
}

/**
 * Solves on n intervals, and gives what is needed to judge the result. A nonlinear problem needs
 * `start`, an accurate solution to begin from.
 */
export function solveScheme(
  kernel: SchemeKernel,
  p: Float64Array,
  n: number,
  start?: MeshCurve,
): [NumericSolution, Solve] {
  const { scheme, iterate, sweep } = kernel;
  const linearisation = iterate && new Linearisation(kernel, iterate, p);
  const nonlinear = linearisation && start && { linearisation, start };
  const problem = nonlinear ? nonlinear.linearisation.aboutCurve(nonlinear.start) : bind(kernel, p);
  const { equation, rowAt, shiftWeightsAt, poleArgumentsAt } = problem;
  const { eps, from, to } = equation;
  if (!(eps > 0 && eps < Infinity && from < to && to - from < Infinity))
    throw new LayerfitError(
      'invalid-problem',
      `a scheme needs a finite domain and a finite coefficient of y'' that is not 0; here they are [${from}, ${to}] and ${eps}`,
    );
  const step = (to - from) / n;
  if (step <= roundingOf(equation))
    throw new LayerfitError(
      'invalid-option',
      `at n = ${n} the steps are lost in the rounding of the nodes; lower n, or move the domain towards 0`,
    );
  refuseUnknownTerms(scheme, equation, Math.min(n, MOST_PROBES));
  const options = optionsOf(kernel, p, step);
  const through = (x: Float64Array, y: Float64Array): Values => ({
    x,
    y,
    ...interpolate(equation, x, y),
  });

  /** Without `iteration`, a nonlinear problem is solved as it is linearised about its start. */
  function values(count: number, iteration?: typeof nonlinear): Values {
    const meshOf = (kind: MeshKind): Float64Array => buildMesh(equation, kind, count, scheme.order);
    if (scheme.driver && rowAt) {
      const { x, y } = runDriver(scheme.driver, equation, rowAt, count, options);
      return through(x, y);
    }
    const graded = scheme.mesh === 'uniform' ? undefined : meshOf(scheme.mesh);
    const fused =
      sweep &&
      rowAt &&
      solveFused(equation, rowAt, (...arrays) => sweep(p, ...arrays), count, graded);
    if (fused) return through(fused.x, fused.y);
    const x = graded ?? meshOf('uniform');
    if (scheme.tableau)
      return iteration
        ? iterateCollocation(iteration.linearisation, scheme.tableau, iteration.start, x)
        : collocate(equation, scheme.tableau, x);
    if (iteration)
      return through(x, iterateRows(iteration.linearisation, equation, iteration.start, x));
    if (!rowAt) throw new TypeError('the kernel has neither a row nor a tableau');
    return through(x, solveRows(equation, rowAt, x, shiftWeightsAt));
  }

  const solution = values(n, nonlinear);
  const broken = brokenConditions(kernel, p, step);
  const method: Solve['method'] = {
    ...scheme,
    order: broken.length > 0 ? 0 : scheme.order,
    mesh: scheme.driver ? 'driver' : scheme.mesh,
    rowAt,
    frozenRow: kernel.frozenRow?.(p),
    poles:
      poleArgumentsAt &&
      scheme.poles.map((at, k) => ({ at, argumentAt: (...row) => poleArgumentsAt(...row)[k] })),
    solveOn: values,
    isLinearised: iterate !== undefined,
  };
  const flanks = flanksOf(equation);
  const warnings = schemeWarnings(scheme, broken);
  return [
    { ...solution, errorEstimate: undefined, layers: layersOf(equation, flanks), warnings },
    { ...solution, equation, flanks, method },
  ];
}
