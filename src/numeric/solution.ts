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
