/** What the generator makes of a problem for the adaptive solver. */

/** A function at `base + offset`, a sum that need not be a double. */
export type SplitFunction = (base: number, offset: number) => number;

/** The point `slope*x + rest(x)`. It is monotone between the corners that the guards find. */
export interface Argument {
  readonly slope: number;
  readonly rest: SplitFunction;
  /** True if `rest` is constant. */
  readonly isStraight: boolean;
}

/** An integral over s in an equation. */
export interface Integral {
  readonly limits: readonly Argument[];
  /** Where the kernel may be narrow. */
  readonly ridges: readonly Argument[];
  /** What the integrand holds, at s or at x. */
  readonly reads: readonly {
    readonly unknown: number;
    readonly order: number;
    readonly isAtX: boolean;
  }[];
  readonly isLinear: boolean;
  /**
   * The integrand's tangent at `state`, for s at `base + offsets[i]` and x at `xBase + xOffset`: a field
   * for each of `reads`, then the right side. `gaps` holds each s - x.
   */
  readonly sample: (
    ...given: [...Parameters<Sampler>, xBase: number, xOffset: number, gaps: Float64Array]
  ) => Float64Array;
  /** Points between two values of s where the kernel at x has a corner or a narrow feature. */
  readonly landmarks?: (x: number, low: number, high: number) => readonly number[];
}

/** Derivative `order` of an unknown, at x + by or at `argument`; or else an integral. Those two have an infinite `by`. */
export interface Term {
  readonly unknown: number;
  readonly order: number;
  readonly by: number;
  readonly argument?: Argument;
  readonly integral?: Integral;
}

/** An entry of the Jacobian: the coefficient of one of the problem's terms in an equation. */
export interface Entry {
  readonly equation: number;
  readonly term: number;
}

/** Derivative `order` of an unknown at one point. It is below that unknown's own order, unless a flux has replaced it. */
export interface Reading {
  readonly unknown: number;
  readonly order: number;
  readonly x: number;
  /** How far beyond x the point lies, where it is a sum that is no double, as 1 - eps is. */
  readonly beyond?: number;
  /** True for its last Legendre coefficient on the element there, and not its value. */
  readonly isTail?: boolean;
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

/** The unknown `flux` has replaced a derivative of the unknown `of`, whose equation says what it is. */
export interface Flux {
  readonly flux: number;
  readonly of: number;
  /** True if that equation is nonlinear in its highest derivative, as abs(y')*y' = flux is. */
  readonly isImplicit: boolean;
  /** True if it may have a step in an unknown. */
  readonly hasStep: boolean;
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
  /** The order of each unknown: the functions, then the constants, then those that the user does not see. */
  readonly orders: readonly number[];
  /** The names of the functions and of the constants. The tolerance holds for these. */
  readonly names: readonly string[];
  readonly functions: number;
  /** True for one equation of order 2, whose conditions read y and y' at the left, then at the right. */
  readonly isScalar: boolean;
  /** True if there are constants, and at fixed values of them the equations are linear and have no source. */
  readonly isEigenproblem?: boolean;
  /** Of one unknown, the flux of its highest derivative comes first. */
  readonly fluxes?: readonly Flux[];
  /** By equation: all the derivatives of its own unknown, from the highest down, then what else is not 0. */
  readonly entries: readonly Entry[];
  /** Where each equation's entries start, and last their number. */
  readonly rows: readonly number[];
}

/** A constant that conditions read in place of a derivative that a flux has replaced. */
export interface NamedSlope {
  readonly constant: number;
  readonly reading: Reading;
  /** The index of the condition that ties it to the flux. */
  readonly condition: number;
}

/** What depends on the parameters. */
export interface Binding {
  readonly from: number;
  readonly to: number;
  /** Each unknown's derivatives from the highest down to its value, and last the terms that are not at x. */
  readonly terms: readonly Term[];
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
  readonly namedSlopes?: readonly NamedSlope[];
}

/** Where an unknown grows without limit, how many times larger its errors may be at x than near the start. */
export type Envelope = (x: number) => number;

export interface BoundProblem extends Structure, Binding {
  /** The number of terms at x. The `shifts` follow them, and then the `remote` terms. */
  readonly local: number;
  readonly shifts: readonly Term[];
  /** Deviating terms and integrals. */
  readonly remote: readonly Term[];
  /** `sample` has each implicit flux solved for its highest derivative, and this has not. */
  readonly sampleAsStated?: Sampler;
  /** By end. Past a cut-off, an unknown that has no history there keeps its value. */
  readonly isCutOff?: readonly boolean[];
  /** The ends where an equation is singular. */
  readonly singularEnds?: readonly number[];
  /** By unknown. */
  readonly envelopes?: readonly (Envelope | undefined)[];
  /** By unknown: where it tends to 0 at infinity, a value this small may have its sign from errors alone. */
  readonly faint?: readonly number[];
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
 * - `turning`: the coefficient of the derivative below the highest.
 */
export interface Guard<Code = Program> {
  readonly kind: 'corner' | 'level' | 'scale' | 'turning';
  /** `left` and `right` are the histories. A number is the index of an integral: its guards are in s, and x follows the parameters. */
  readonly region: 'domain' | 'left' | 'right' | number;
  readonly argument: Searched<Code>;
  readonly slope: Searched<Code> | null;
  /** Moves by 1 across a feature. For `turning`, that coefficient over the highest one. */
  readonly measure: Code;
  /** Inside a `piecewise`: what vanishes at the edges of the piece, and what is 1 where it is chosen. */
  readonly piece?: { readonly edges: readonly Searched<Code>[]; readonly isChosen: Code };
}

/** An equation is singular at an end where this is unbounded. */
export interface Pole<Code = Program> {
  readonly equation: number;
  readonly program: Code;
}

/** Expressions as steps, and the steps that are their values. The inputs are the parameters, then a state. */
export interface Formula {
  readonly steps: Program;
  readonly outputs: readonly number[];
}

/** The fields of a sampler that doubles may get wrong. */
export interface Watched {
  readonly fields: Formula;
  /** The parts at risk that the parameters fix. */
  readonly constants: Formula;
  /** True if what varies may be wrong though it is finite, and if it may be 0/0. */
  readonly mayCancel: boolean;
  readonly mayFail: boolean;
}

/** In the order of the `Binding`, with null for what is not at risk. */
export interface Formulas {
  readonly equations: Watched | null;
  readonly conditions: readonly (Watched | null)[];
  /** By end, by unknown and by derivative. */
  readonly histories: readonly (readonly (readonly (Watched | null)[])[])[];
  /** The integrands. */
  readonly terms: readonly (Watched | null)[];
  /** x less each end. */
  readonly ends: Formula;
}

/** Values to the last digit, with no constant rounded. */
export type ExactSampler = (
  parameters: Float64Array,
  base: number,
  offset: number,
  state?: Iterable<number>,
) => number[];

/** `places` are x less each end, then what vanishes at each corner. `fields` are those of `Binding.sample`. */
export interface Edges<Code> {
  readonly places: Code;
  readonly fields: Code;
}

export interface AdaptiveKernel {
  readonly linear: boolean;
  readonly guards: readonly Guard[];
  readonly structure: Structure;
  readonly poles?: readonly Pole[];
  /** By end. If either is, the two cut-offs follow the parameters. */
  readonly isInfinite?: readonly boolean[];
  readonly formulas?: Formulas;
  readonly edges?: Edges<Formula>;
  /** `edges`, ready to evaluate. */
  readonly exact?: Edges<ExactSampler>;
  bind(parameters: Float64Array): Binding;
}
