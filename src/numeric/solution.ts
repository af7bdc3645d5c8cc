/** A thin region where the solution changes fast. */
export interface Layer {
  readonly kind: 'left' | 'right' | 'interior';
  readonly x: number;
  /** The distance over which the layer decays by a factor e. */
  readonly width: number;
}

/** What every solver returns. No entry is ever NaN or infinite. */
export interface NumericSolution {
  /** The mesh, ends included. */
  readonly x: Float64Array;
  /** The values on the mesh. */
  readonly y: Float64Array;
  /** The solution anywhere in the domain. */
  at(x: number): number;
  /** Its derivative anywhere in the domain. */
  slopeAt(x: number): number;
  /** The estimated largest absolute error; undefined for a named scheme on a given mesh. */
  readonly errorEstimate: number | undefined;
  /**
   * Of a named scheme: its largest absolute error at the nodes, to two digits, against an adaptive
   * solution of the equation that it discretises. Undefined if there is none, and a warning says why.
   */
  readonly measuredError?: number;
  /** True if the error is too small for that solution to tell, and `measuredError` is a bound on it. */
  readonly measuredErrorIsBound?: boolean;
  readonly layers: readonly Layer[];
  readonly warnings: readonly string[];
}

/** One unknown of a solution, on the mesh that all share. */
export interface Component extends Omit<NumericSolution, 'x' | 'warnings'> {
  /** The derivative of this order, anywhere in the domain. Order 0 is the value. */
  derivativeAt(x: number, order: number): number;
}

/** The solution for any number of unknowns. Its own fields are those of the first. */
export interface SystemSolution extends NumericSolution, Component {
  readonly components: readonly Component[];
  /** The values of the unknown constants. */
  readonly found: readonly number[];
  /** If an end is infinite. `x` then covers the part where the solution changes. */
  readonly domain?: readonly number[];
  /** Of an adaptive solution: better derivatives than the components' own, for further work at the first call. */
  readonly checkedSlopes?: () => CheckedSlopes;
}

export interface CheckedSlopes {
  /** By unknown, as `Component.derivativeAt`. */
  readonly derivatives: readonly Component['derivativeAt'][];
  /** A warning, if the slope of this unknown at x may miss what is promised. */
  readonly doubtAt: (unknown: number, x: number) => string | undefined;
}

/** An earlier solution, as the start of an iteration. Without `components` it is the first unknown. */
export interface StartingSolution extends Pick<NumericSolution, 'x' | 'at'> {
  readonly components?: readonly (Pick<NumericSolution, 'at'> | undefined)[];
  readonly found?: readonly (number | undefined)[];
}
