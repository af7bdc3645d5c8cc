/** What the generator makes of a problem for the adaptive solver. */
import type { EndCondition } from '../../equation.js';

/** A function at `base + offset`, a sum that need not be a double. */
export type SplitFunction = (base: number, offset: number) => number;

/** The term y(x + by), or y'(x + by) if `order` is 1. */
export interface Shift {
  readonly by: number;
  readonly order: number;
}

/** Writes fields of `count` entries each, for the points `base + offsets[i]`. */
export type Sampler = (
  out: Float64Array,
  count: number,
  base: number,
  offsets: Float64Array,
  state: Float64Array,
) => Float64Array;

/** The arguments of a nonlinear equation's functions that hold the unknown. */
export interface Watch {
  readonly kinds: readonly ('corner' | 'pole' | 'feature')[];
  /** Two fields for each: one that changes sign at the place, and the `measure` of a `Guard`. */
  readonly sample: Sampler;
}

export interface BoundProblem {
  readonly from: number;
  readonly to: number;
  readonly shifts: readonly Shift[];
  /**
   * The fields are the coefficients of y'', y', y and each shifted term, then the right side. A
   * nonlinear equation is linearised about `state`, which holds those unknowns in the same order.
   */
  readonly sample: Sampler;
  readonly watch?: Watch;
  /** The end conditions, linearised about these values of y and y'. */
  readonly left: (y: number, dy: number) => EndCondition;
  readonly right: (y: number, dy: number) => EndCondition;
  /** y and y' beyond each end, where shifted terms reach. */
  readonly before: readonly SplitFunction[];
  readonly after: readonly SplitFunction[];
  readonly guess?: SplitFunction;
}

/** An expression in x as steps of interval arithmetic. */
export type Program = readonly (readonly [string, ...number[]])[];

/** Encloses an expression's values between two points. NaN means "may be undefined". */
export type Enclosure = (
  low: number,
  high: number,
  parameters: Float64Array,
) => { readonly low: number; readonly high: number };

export interface Searched<Code> {
  readonly program: Code;
  /** True if it is linear in x. */
  readonly straight: boolean;
}

/**
 * The argument of a function in the problem, near whose zeros and extremes something narrow may lie.
 * - `corner`: of abs or sign.
 * - `level`: of exp, tanh and the like, which change when it moves by 1.
 * - `scale`: of a divisor, a power or a logarithm, which change when it doubles.
 * - `turning`: the coefficient of y'.
 */
export interface Guard<Code = Program> {
  readonly kind: 'corner' | 'level' | 'scale' | 'turning';
  /** `left` and `right` are the histories. */
  readonly region: 'domain' | 'left' | 'right';
  readonly argument: Searched<Code>;
  readonly slope: Searched<Code> | null;
  /** Moves by 1 across a feature. For `turning`, the coefficient of y' over that of y''. */
  readonly measure: Code;
}

export interface AdaptiveKernel {
  readonly linear: boolean;
  readonly guards: readonly Guard[];
  bind(parameters: Float64Array): BoundProblem;
}
