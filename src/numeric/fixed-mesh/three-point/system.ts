/** The linear system of a three-point scheme, in the form that loses no digits on a fine mesh. */

/**
 * Row i is
 *
 *     lower*(y[i-1] - y[i]) + upper*(y[i+1] - y[i]) + skew*(y[i+1] - y[i-1]) + sum*y[i] = source
 *
 * The terms are of size 1/h^2, 1/h and 1. Adding them up into three diagonals would round the
 * smaller ones away on a fine mesh. The first and last rows have no term that reaches past the end.
 */
export interface Tridiagonal {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly skew: Float64Array;
  readonly sum: Float64Array;
  readonly source: Float64Array;
}

/** Entries off the three diagonals: row `rows[k]` gains the term `weights[k]*y[columns[k]]`. */
export interface Couplings {
  readonly rows: number[];
  readonly columns: number[];
  readonly weights: number[];
}

export const emptyTridiagonal = (size: number): Tridiagonal => ({
  lower: new Float64Array(size),
  upper: new Float64Array(size),
  skew: new Float64Array(size),
  sum: new Float64Array(size),
  source: new Float64Array(size),
});

/** The rows from `start` to before `end`, in the same memory. */
export const rowsOf = (system: Tridiagonal, start: number, end: number): Tridiagonal => ({
  lower: system.lower.subarray(start, end),
  upper: system.upper.subarray(start, end),
  skew: system.skew.subarray(start, end),
  sum: system.sum.subarray(start, end),
  source: system.source.subarray(start, end),
});

/** The nodal values of several unknowns lie one after another, and so do their rows. */
export function byUnknown(values: Float64Array, unknowns: number): Float64Array[] {
  const size = values.length / unknowns;
  return Array.from({ length: unknowns }, (_, k) => values.subarray(k * size, (k + 1) * size));
}

export const noCouplings = (): Couplings => ({ rows: [], columns: [], weights: [] });
