/**
 * Sparse Gaussian elimination, row after row in the order given, with column pivoting. Each row is
 * cleared of the earlier pivots that it holds, so the work follows the entries that are not 0. Rows
 * that sweep along a mesh cost time linear in its length, and so does each last row that joins its ends.
 */
import { SparseRows } from './sparse-rows.js';

export interface Factors {
  /** Not finite if the matrix is singular. */
  solve(values: Float64Array): Float64Array;
  /** The multiplications that the elimination took. */
  readonly operations: number;
}

/** The steps that a row still waits for, least first: a binary heap. */
class Queue {
  size = 0;
  private readonly heap: Int32Array;

  constructor(capacity: number) {
    this.heap = new Int32Array(capacity + 1);
  }

  push(step: number): void {
    const { heap } = this;
    let at = ++this.size;
    for (; at > 1 && heap[at >> 1] > step; at >>= 1) heap[at] = heap[at >> 1];
    heap[at] = step;
  }

  pop(): number {
    const { heap } = this;
    const least = heap[1];
    const last = heap[this.size--];
    let at = 1;
    for (let child = 2; child <= this.size; at = child, child *= 2) {
      if (child < this.size && heap[child + 1] < heap[child]) child++;
      if (heap[child] >= last) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
    return least;
  }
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
  const [work, multipliers, inverses] = [0, 1, 2].map(() => new Float64Array(size));
  const [marks, free, steps] = [0, 1, 2].map(() => new Int32Array(size));
  const queue = new Queue(size);
  let operations = 0;

  /** Subtracts a multiple of a row from row r in `work`. Gives the new count of its free columns. */
  function subtract(rows: SparseRows, k: number, factor: number, r: number, count: number): number {
    const columns = rows.columns[k];
    const values = rows.values[k];
    const end = rows.ends[k];
    for (let at = rows.starts[k]; at < end; at++) {
      const column = columns[at];
      work[column] -= factor * values[at];
      if (marks[column] > r) continue;
      marks[column] = r + 1;
      if (stepOf[column] < 0) free[count++] = column;
      else queue.push(stepOf[column]);
    }
    return count;
  }

  for (let r = 0; r < size; r++) {
    let count = subtract(matrix, r, -1, r, 0);
    let taken = 0;
    while (queue.size > 0) {
      const step = queue.pop();
      const factor = work[pivots[step]] * inverses[step];
      work[pivots[step]] = 0;
      if (factor === 0) continue;
      multipliers[(steps[taken++] = step)] = factor;
      count = subtract(upper, step, factor, r, count);
      operations += upper.ends[step] - upper.starts[step];
    }
    let best = -1;
    for (let k = 0, largest = 0; k < count; k++) {
      const weight = Math.abs(work[free[k]]) * typical[free[k]];
      if (!(weight > largest) || columnBlocks[free[k]] !== rowBlocks[r]) continue;
      largest = weight;
      best = free[k];
    }
    if (best < 0) return { operations, solve: () => new Float64Array(size).fill(NaN) };
    stepOf[(pivots[r] = best)] = r;
    inverses[r] = 1 / work[best];
    work[best] = 0;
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
