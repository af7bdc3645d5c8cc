/** What the generator emits for one problem and one scheme. `p` holds the problem's parameters. */
import type { CollocationRule } from './collocation/interval.js';
import type { LinearEquation, RowAt } from '../equation.js';
import type { ValuesAt } from './three-point/solve-rows.js';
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
  /** y and y' at the left end, then at the right. */
  readonly ends: number;
  /** A point, then `terms` Taylor coefficients there of y, and as many of each shifted y. */
  readonly centre: number;
  readonly terms: number;
  /** True if the linearisation reads y''. */
  readonly curvature: boolean;
}

export interface SchemeKernel {
  readonly scheme: SchemeFacts;
  readonly iterate?: IterateSlots;
  equation(p: Float64Array): LinearEquation;
  shifts?(p: Float64Array): number[];
  options(p: Float64Array, step: number): number[];
  imbalances(p: Float64Array, step: number): number[];
  row?(p: Float64Array): RowAt;
  frozenRow?(p: Float64Array): FrozenRow;
  poleArguments?(p: Float64Array): ValuesAt;
  shiftWeights?(p: Float64Array): ValuesAt;
  sweep?(
    p: Float64Array,
    x: Float64Array,
    decays: Float64Array,
    offsets: Float64Array,
    count: number,
  ): boolean;
}

/** A kernel at given parameter values. */
export interface LinearProblem {
  readonly equation: LinearEquation;
  readonly rowAt?: RowAt;
  readonly poleArgumentsAt?: ValuesAt;
  readonly shiftWeightsAt?: ValuesAt;
}

export const bind = (kernel: SchemeKernel, p: Float64Array): LinearProblem => ({
  equation: kernel.equation(p),
  rowAt: kernel.row?.(p),
  poleArgumentsAt: kernel.poleArguments?.(p),
  shiftWeightsAt: kernel.shiftWeights?.(p),
});
