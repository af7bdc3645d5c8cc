/** A named scheme's kernel to a solution: mesh, rows or collocation or driver. */
import { LayerfitError } from '../../../generator/errors.js';
import { collocate } from './collocation/solve.js';
import { runDriver } from './drivers/index.js';
import type { LinearEquation } from '../equation.js';
import { extrapolated } from './extrapolation.js';
import { halved, layMesh } from './mesh/index.js';
import { meshWarnings, NOWHERE_FINE, type Mesh, type MeshRule } from './mesh/rule.js';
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
function schemeWarnings(
  { name, defect, warnings: own = [] }: SchemeFacts,
  broken: readonly string[],
): string[] {
  const warnings = [...(defect ? [defect] : []), ...own].map((text) => `${name}: ${text}`);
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
  rule: MeshRule,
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
  if (step / (scheme.extrapolate ? 2 : 1) <= roundingOf(equation))
    throw new LayerfitError(
      'invalid-option',
      `at n = ${n} the steps are lost in the rounding of the nodes; lower n, or move the domain towards 0`,
    );
  refuseUnknownTerms(scheme, equation, Math.min(n, MOST_PROBES));
  const options = optionsOf(kernel, p, step);
  const through = ({ x, fineAt }: Mesh, y: Float64Array): Values => ({
    x,
    y,
    fineAt,
    ...interpolate(equation, x, y),
  });

  /** On a mesh, or on `count` equal steps, whose nodes the sweep need not be given. */
  function solveOnce(count: number, graded?: Mesh, iteration?: typeof nonlinear): Values {
    const fused =
      sweep &&
      rowAt &&
      solveFused(equation, rowAt, (...arrays) => sweep(p, ...arrays), count, graded?.x);
    if (fused) return through(graded ?? { x: fused.x, fineAt: NOWHERE_FINE }, fused.y);
    const mesh = graded ?? layMesh(equation, 'uniform', count, scheme.order);
    const { x, fineAt } = mesh;
    if (scheme.tableau) {
      const curve = iteration
        ? iterateCollocation(iteration.linearisation, scheme.tableau, iteration.start, x)
        : collocate(equation, scheme.tableau, x);
      return { ...curve, fineAt };
    }
    if (iteration)
      return through(mesh, iterateRows(iteration.linearisation, equation, iteration.start, mesh));
    if (!rowAt) throw new TypeError('the kernel has neither a row nor a tableau');
    return through(mesh, solveRows(equation, rowAt, x, shiftWeightsAt, fineAt));
  }

  /** Without `iteration`, a nonlinear problem is solved as it is linearised about its start. */
  function values(count: number, on = rule, iteration?: typeof nonlinear): Values {
    if (scheme.driver && rowAt) {
      const { x, y } = runDriver(scheme.driver, equation, rowAt, count, options);
      return through({ x, fineAt: NOWHERE_FINE }, y);
    }
    const graded = on === 'uniform' ? undefined : layMesh(equation, on, count, scheme.order);
    const coarse = solveOnce(count, graded, iteration);
    if (!scheme.extrapolate) return coarse;
    const fine = solveOnce(2 * count, graded && halved(graded), iteration);
    const combined = extrapolated(coarse, fine, scheme.extrapolate);
    // A row's curve is as accurate as the nodal values that it is drawn through.
    return scheme.tableau ? combined : through(combined, combined.y);
  }

  const solution = values(n, rule, nonlinear);
  const broken = brokenConditions(kernel, p, step);
  const method: Solve['method'] = {
    ...scheme,
    order: broken.length > 0 ? 0 : scheme.order,
    mesh: scheme.driver ? 'driver' : rule,
    rowAt,
    frozenRow: kernel.frozenRow?.(p),
    poles:
      poleArgumentsAt &&
      scheme.poles.map((at, k) => ({ at, argumentAt: (...row) => poleArgumentsAt(...row)[k] })),
    solveOn: values,
    isLinearised: iterate !== undefined,
  };
  const flanks = flanksOf(equation);
  const warnings = [...schemeWarnings(scheme, broken), ...meshWarnings(rule)];
  return [
    { ...solution, errorEstimate: undefined, layers: layersOf(equation, flanks), warnings },
    { ...solution, equation, flanks, method },
  ];
}
