/** What the generator makes of a problem for the adaptive solver. */

/** A function at `base + offset`, a sum that need not be a double. */
export type SplitFunction = (base: number, offset: number) => number;

/** Derivative `order` of an unknown, at x + by. */
export interface Term {
  readonly unknown: number;
  readonly order: number;
  readonly by: number;
}

/** An entry of the Jacobian: the coefficient of one of the problem's terms in an equation. */
export interface Entry {
  readonly equation: number;
  readonly term: number;
}

/** Derivative `order` of an unknown at one point. It is below that unknown's own order. */
export interface Reading {
  readonly unknown: number;
  readonly order: number;
  readonly x: number;
  /** How far beyond x the point lies, where it is a sum that is no double, as 1 - eps is. */
  readonly beyond?: number;
}

export interface Condition {
  readonly readings: readonly Reading[];
  /** Linearised about these values of the readings: the weight of each, then the right side. */
  readonly tangent: (values: readonly number[]) => number[];
}

/** An equation says that `unknown` is `factor` times the highest derivative of `of`, as in y' = v. */
export interface Alias {
  readonly unknown: number;
  readonly of: number;
  readonly factor: number;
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

/**
 * Differential equations with conditions at points. A constant to be found is an unknown whose slope
 * is 0, and an integral in a condition is an unknown whose slope is the integrand. Equation j holds
 * the highest derivative of unknown j.
 */
export interface Structure {
  /** The order of each unknown: the functions, then the constants, then the integrals. */
  readonly orders: readonly number[];
  /** The names of the functions and of the constants. The tolerance holds for these. */
  readonly names: readonly string[];
  readonly functions: number;
  /** True for one equation of order 2, whose conditions read y and y' at the left, then at the right. */
  readonly isScalar: boolean;
  /** True if there are constants, and at fixed values of them the equations are linear and have no source. */
  readonly isEigenproblem?: boolean;
  /** By equation: all the derivatives of its own unknown, from the highest down, then what else is not 0. */
  readonly entries: readonly Entry[];
  /** Where each equation's entries start, and last their number. */
  readonly rows: readonly number[];
}

/** What depends on the parameters. */
export interface Binding {
  readonly from: number;
  readonly to: number;
  /** Each unknown's derivatives from the highest down to its value, and last the `shifts`. */
  readonly terms: readonly Term[];
  readonly shifts: readonly Term[];
  /**
   * The fields are the entries, then the right side of each equation. A nonlinear problem is
   * linearised about `state`, which has a field for each term.
   */
  readonly sample: Sampler;
  readonly watch?: Watch;
  readonly conditions: readonly Condition[];
  /** By unknown, then by derivative: the values beyond each end, where shifted terms reach. */
  readonly before: readonly (readonly SplitFunction[])[];
  readonly after: readonly (readonly SplitFunction[])[];
  /** Of a nonlinear problem, by unknown. Each constant has one. */
  readonly guess?: readonly (SplitFunction | undefined)[];
  /** Each after the one that it is taken from. */
  readonly aliases?: readonly Alias[];
}

export type BoundProblem = Structure & Binding;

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
 * - `turning`: the coefficient of the derivative below the highest.
 */
export interface Guard<Code = Program> {
  readonly kind: 'corner' | 'level' | 'scale' | 'turning';
  /** `left` and `right` are the histories. */
  readonly region: 'domain' | 'left' | 'right';
  readonly argument: Searched<Code>;
  readonly slope: Searched<Code> | null;
  /** Moves by 1 across a feature. For `turning`, that coefficient over the highest one. */
  readonly measure: Code;
  /** Inside a `piecewise`: what vanishes at the edges of the piece, and what is 1 where it is chosen. */
  readonly piece?: { readonly edges: readonly Searched<Code>[]; readonly isChosen: Code };
}

export interface AdaptiveKernel {
  readonly linear: boolean;
  readonly guards: readonly Guard[];
  readonly structure: Structure;
  bind(parameters: Float64Array): Binding;
}
