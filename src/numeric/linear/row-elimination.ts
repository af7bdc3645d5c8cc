/**
 * Sparse Gaussian elimination, row after row in the order given, with column pivoting. Each row is
 * cleared of the earlier pivots that it holds, so the work follows the entries that are not 0. Rows
 * that sweep along a mesh cost time linear in its length, and so does each last row that joins its ends.
 */
import { SparseRows } from './sparse-rows.js';

export interface Factors {
  /** Not finite if the matrix is singular. */
  solve(values: Float64Array): Float64Array;
  /** The entries that the elimination worked on. */
  readonly operations: number;
}

export interface PivotGuide {
  /** The likely size of each column's unknown. */
  readonly typical: Float64Array;
  /** A row pivots in a column of its own block, so that a block triangular matrix stays so. */
  readonly rowBlocks: ArrayLike<number>;
  readonly columnBlocks: ArrayLike<number>;
}

/** Undefined if the factors pass `mostEntries`. */
export function eliminateRows(
  matrix: SparseRows,
  { typical, rowBlocks, columnBlocks }: PivotGuide,
  mostEntries: number,
): Factors | undefined {
  const size = typical.length;
  // The multipliers of each row by step, and what is left of it beside its pivot.
  const [lower, upper] = [new SparseRows(), new SparseRows()];
  const [pivots, stepOf] = [new Int32Array(size), new Int32Array(size).fill(-1)];
  const work = new Float64Array(size);
  const [multipliers, inverses] = [new Float64Array(size), new Float64Array(size)];
  // The columns that some row so far holds, and that have no pivot yet.
  const [free, steps] = [new Int32Array(size), new Int32Array(size)];
  const isSeen = new Uint8Array(size);
  let count = 0;
  let operations = 0;

  for (let r = 0; r < size; r++) {
    let first = r;
    for (let at = matrix.starts[r]; at < matrix.ends[r]; at++) {
      const column = matrix.columns[r][at];
      work[column] = matrix.values[r][at];
      if (stepOf[column] >= 0) first = Math.min(first, stepOf[column]);
      else if (!isSeen[column]) isSeen[(free[count++] = column)] = 1;
    }
    let taken = 0;
    for (let step = first; step < r; step++) {
      const entry = work[pivots[step]];
      if (entry === 0) continue;
      work[pivots[step]] = 0;
      multipliers[(steps[taken++] = step)] = entry * inverses[step];
      operations += upper.subtract(step, multipliers[step], work);
    }
    operations += r - first + count;
    let best = -1;
    for (let k = 0, largest = 0; k < count; k++) {
      const weight = Math.abs(work[free[k]]) * typical[free[k]];
      if (!(weight > largest) || columnBlocks[free[k]] !== rowBlocks[r]) continue;
      largest = weight;
      best = k;
    }
    if (best < 0) return { operations, solve: () => new Float64Array(size).fill(NaN) };
    const pivot = (pivots[r] = free[best]);
    free[best] = free[--count];
    stepOf[pivot] = r;
    inverses[r] = 1 / work[pivot];
    work[pivot] = 0;
    lower.take(multipliers, steps, taken);
    upper.take(work, free, count);
    if (matrix.count + lower.count + upper.count > mostEntries) return undefined;
  }

  return {
    operations,
    solve(values) {
      const unknowns = new Float64Array(size);
      for (let r = 0; r < size; r++) work[r] = values[r] - lower.times(r, work);
      for (let r = size - 1; r >= 0; r--)
        unknowns[pivots[r]] = (work[r] - upper.times(r, unknowns)) * inverses[r];
      return unknowns;
    },
  };
}
