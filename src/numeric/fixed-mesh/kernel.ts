/**
 * What the generator emits for one problem and one scheme. `p` holds the problem's parameters,
 * and `unknown` picks an equation of a system.
 */
import type { CollocationRule } from './collocation/interval.js';
import type { LinearEquation, RowAt } from '../equation.js';
import type { Rows, ValuesAt } from './three-point/solve-rows.js';
import type { FrozenRow } from './warnings/method.js';

export interface SchemeFacts {
  readonly name: string;
  readonly order: number;
  /** True if it is declared to converge uniformly in eps. */
  readonly uniform: boolean;
  readonly defect?: string;
  readonly warnings?: readonly string[];
  /** The order of the error that Richardson extrapolation is to cancel. */
  readonly extrapolate?: number;
  readonly driver?: string;
  /** The coefficients that must be 0. */
  readonly without?: readonly ('a' | 'b')[];
  /** A scheme has this, or else its kernel has a row. */
  readonly tableau?: CollocationRule;
  /** The names of the kernel's `options`, the texts of its `imbalances`, the places of its poles. */
  readonly options: readonly string[];
  readonly conditions: readonly string[];
  readonly poles: readonly number[];
}

/** Where a nonlinear problem's kernel reads the function that it is linearised about, in `p`. */
export interface IterateSlots {
  /** For each unknown, y and y' at the left end, then at the right. */
  readonly ends: number;
  /** A point, then `terms` Taylor coefficients there of each unknown, plain and at each shift. */
  readonly centre: number;
  readonly terms: number;
  /** True if the linearisation reads y''. */
  readonly curvature: boolean;
  /** For each equation, the unknowns in its nonlinear terms. */
  readonly reads: readonly (readonly number[])[];
}

export interface SchemeKernel {
  readonly scheme: SchemeFacts;
  /** The names of the unknowns, if there are several. */
  readonly unknowns?: readonly string[];
  readonly iterate?: IterateSlots;
  equation(p: Float64Array, unknown: number): LinearEquation;
  shifts?(p: Float64Array): number[];
  options(p: Float64Array, step: number, unknown: number): number[];
  imbalances(p: Float64Array, step: number, unknown: number): number[];
  row?(p: Float64Array, unknown: number): RowAt;
  frozenRow?(p: Float64Array, unknown: number): FrozenRow;
  poleArguments?(p: Float64Array, unknown: number): ValuesAt;
  shiftWeights?(p: Float64Array, unknown: number): ValuesAt;
  sweep?(
    p: Float64Array,
    x: Float64Array,
    decays: Float64Array,
    offsets: Float64Array,
    count: number,
  ): boolean;
}

/** One equation of a kernel, at given parameter values. */
export interface LinearProblem {
  readonly equation: LinearEquation;
  readonly rowAt?: RowAt;
  readonly poleArgumentsAt?: ValuesAt;
  readonly shiftWeightsAt?: ValuesAt;
}

/** What `make` gives for each unknown of a kernel. */
export const eachUnknown = <T>({ unknowns }: SchemeKernel, make: (unknown: number) => T): T[] =>
  unknowns ? unknowns.map((_, unknown) => make(unknown)) : [make(0)];

export const bind = (kernel: SchemeKernel, p: Float64Array, unknown: number): LinearProblem => ({
  equation: kernel.equation(p, unknown),
  rowAt: kernel.row?.(p, unknown),
  poleArgumentsAt: kernel.poleArguments?.(p, unknown),
  shiftWeightsAt: kernel.shiftWeights?.(p, unknown),
});

export function withRow({ equation, rowAt, shiftWeightsAt }: LinearProblem): Rows {
  if (!rowAt) throw new TypeError('the kernel has no row');
  return { equation, rowAt, shiftWeightsAt };
}
