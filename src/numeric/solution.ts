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
  readonly layers: readonly Layer[];
  readonly warnings: readonly string[];
}
