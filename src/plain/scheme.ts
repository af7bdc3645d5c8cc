/** A generated kernel and an equation of plain functions, through the solver that `solve` uses. */
import { LayerfitError } from '../../generator/errors.js';
import type { CollocationRule } from '../numeric/fixed-mesh/collocation/interval.js';
import type { Coefficient, LinearEquation, RowAt, RowValues } from '../numeric/equation.js';
import { meshName, type MeshKind, type MeshRule } from '../numeric/fixed-mesh/mesh/rule.js';
import type { NumericSolution } from '../numeric/solution.js';
import { taylorCoefficients } from '../numeric/fixed-mesh/three-point/nodal-polynomials.js';
import type { SchemeKernel } from '../numeric/fixed-mesh/kernel.js';
import type { ValuesAt } from '../numeric/fixed-mesh/three-point/solve-rows.js';
import type { FrozenRow } from '../numeric/fixed-mesh/warnings/method.js';
import { checkIntervals, checkKeys, intervalsOn, refuse, shown } from '../runtime/option-checks.js';
import { plainMeshRule, type MeshName, type Nodes } from '../runtime/mesh-option.js';
import { runScheme } from '../runtime/run-method.js';
import { guarded } from '../runtime/solution.js';
import { derivativeOf, linearEquation, type PlainEquation } from './equation.js';
import { referenceSolver } from './reference.js';

/** A module that `layerfit generate` wrote, built in or your own. */
export interface Kernel {
  readonly info: {
    readonly name: string;
    readonly order: number;
    readonly uniformOrder?: number;
    readonly defect?: string;
    readonly warnings?: readonly string[];
    readonly extrapolate?: number;
    readonly driver?: string;
    readonly without?: readonly ('a' | 'b')[];
    readonly options: readonly string[];
    /** The derivatives of a, b and f that its rows read. */
    readonly needs: readonly string[];
  };
  // Each kernel has types of its own for its coefficients and options; `info` describes them.
  rowAt?(coefficients: never, h: number, options: never): (x: number) => RowValues;
  unequalRowAt?(coefficients: never, options: never): RowAt;
  readonly tableau?: CollocationRule;
}

export interface KernelOptions {
  /** The number of mesh intervals. Default 128, or that of given nodes. */
  n?: number;
  /** Default `uniform`. `GeneralKernelOptions` has the other kinds. */
  mesh?: MeshKind;
  /** The scheme's own options, as numbers. */
  options?: Readonly<Record<string, number>>;
}

/** All that `solveWithKernel` takes. Programs read the fields of `KernelOptions`, so those never widen. */
export interface GeneralKernelOptions extends Omit<KernelOptions, 'mesh'> {
  /** The name of a built-in mesh, or the nodes. Default `uniform`. */
  mesh?: MeshName | Nodes;
}

type Coefficients = Record<string, Coefficient | number>;

function coefficientsOf(
  { info }: Kernel,
  given: PlainEquation,
  equation: LinearEquation,
): Coefficients {
  const { eps, a, b, f, from, to } = equation;
  const derivatives = info.needs.map(
    (name) => [name, derivativeOf(given, name, info.name)] as const,
  );
  // The last row's x + h may round to a point past the end, where a coefficient need not exist.
  const within = [...Object.entries({ a, b, f }), ...derivatives].map(([name, g]) => [
    name,
    (x: number) => g(x < from ? from : x > to ? to : x),
  ]);
  return { eps, from, to, ...Object.fromEntries(within) };
}

function rowOf(
  kernel: Kernel,
  c: Coefficients,
  mesh: MeshRule,
  options: object,
): RowAt | undefined {
  const { info, rowAt, unequalRowAt, tableau } = kernel;
  if (tableau) return undefined;
  if (mesh === 'uniform' && rowAt) {
    // Equal steps round to a few dozen values, and the kernel does its hoisted work once for each.
    const rows: { h: number; at: (x: number) => RowValues }[] = [];
    return (x, h) => {
      // The latest are the likeliest, and a Map is slow on keys that are not whole numbers.
      let k = rows.length - 1;
      while (k >= 0 && rows[k].h !== h) k--;
      if (k < 0) k = rows.push({ h, at: rowAt(c as never, h, options as never) }) - 1;
      return rows[k].at(x);
    };
  }
  if (unequalRowAt && !info.driver) return unequalRowAt(c as never, options as never);
  throw new LayerfitError(
    'unsupported',
    `${info.name} has no row for unequal steps, so it cannot take a ${meshName(mesh)} mesh`,
  );
}

/** The row's source when f is the parabola that is 1 at one of its nodes and 0 at the others. */
function shiftWeightsOf(
  kernel: Kernel,
  c: Coefficients,
  mesh: MeshRule,
  options: object,
): ValuesAt {
  let [centre, value, slope, bend] = [0, 0, 0, 0];
  const higher = kernel.info.needs
    .filter((name) => name.endsWith('f'))
    .map((name) => [name, () => 0]);
  const parabola = {
    ...Object.fromEntries(higher),
    f: (x: number) => value + (x - centre) * (slope + (x - centre) * bend),
    df: (x: number) => slope + 2 * (x - centre) * bend,
    d2f: () => 2 * bend,
  };
  const rowAt = rowOf(kernel, { ...c, ...parabola }, mesh, options) as RowAt;
  return (x, before, after, fine) => {
    // What a kernel hoists, such as f at an end, must be read while the parabola is 0.
    value = slope = bend = 0;
    rowAt(x, before, after, fine);
    return [0, 1, 2].map((own) => {
      const values = [0, 1, 2].map((k) => Number(k === own));
      [centre, value, slope, bend] = [x, ...taylorCoefficients([-before, 0, after], values, 0)];
      return rowAt(x, before, after, fine).source;
    });
  };
}

function frozenRowOf(kernel: Kernel, c: Coefficients, mesh: MeshRule, options: object): FrozenRow {
  const zeros = Object.fromEntries([...kernel.info.needs, 'f'].map((name) => [name, () => 0]));
  return (eps, a, b, h, fine) => {
    const frozen = { ...c, ...zeros, eps, a: () => a, b: () => b };
    return (rowOf(kernel, frozen, mesh, options) as RowAt)(0, h, h, fine);
  };
}

/** Solves with a generated kernel on n intervals, and checks the result as `solve` does. */
export function solveWithKernel(
  kernel: Kernel,
  given: PlainEquation,
  settings?: GeneralKernelOptions,
): NumericSolution;
export function solveWithKernel(
  kernel: Kernel,
  given: PlainEquation,
  settings?: KernelOptions,
): NumericSolution;
export function solveWithKernel(
  kernel: Kernel,
  given: PlainEquation,
  settings: GeneralKernelOptions = {},
): NumericSolution {
  if (!Array.isArray(kernel?.info?.needs))
    refuse("the first argument is a generated kernel, such as ilin or kernels['ilin']");
  checkKeys(settings, ['n', 'mesh', 'options']);
  const { mesh: named = 'uniform', options = {} } = settings;
  const { info, tableau } = kernel;
  if (settings.n !== undefined) checkIntervals(settings.n);
  const mesh = plainMeshRule(named);
  const n = intervalsOn(mesh, settings.n);
  checkKeys(options, info.options);
  for (const [name, value] of Object.entries(options))
    if (!Number.isFinite(value))
      refuse(`the option ${name} must be a finite number, not ${shown(value)}`);
  const equation = linearEquation(given);
  const c = coefficientsOf(kernel, given, equation);
  const rowAt = rowOf(kernel, c, mesh, options);
  const uniform = info.uniformOrder !== undefined;
  const specialised: SchemeKernel = {
    scheme: {
      ...info,
      uniform,
      tableau,
      options: Object.keys(options),
      conditions: [],
      poles: [],
    },
    equation: () => equation,
    options: () => Object.values(options),
    imbalances: () => [],
    row: rowAt && (() => rowAt),
    frozenRow: rowAt && (() => frozenRowOf(kernel, c, mesh, options)),
    shiftWeights:
      equation.shifted.length > 0 ? () => shiftWeightsOf(kernel, c, mesh, options) : undefined,
  };
  const formulation = { solveAdaptively: referenceSolver(equation, n) };
  return guarded(runScheme(specialised, formulation, new Float64Array(), { mesh, n }));
}
