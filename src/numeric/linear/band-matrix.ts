/** A band matrix, and its factorisation with row pivoting. */
export class BandMatrix {
  private readonly size: number;
  private readonly reach: number;
  private readonly entries: Float64Array;
  /** For each row, the last column that may hold anything. */
  private readonly ends: Int32Array;
  private readonly pivots: Int32Array;

  /** No entry lies further than `reach` from the diagonal. Pivoting doubles that on the right. */
  constructor(size: number, reach: number) {
    this.size = size;
    this.reach = reach;
    this.entries = new Float64Array(size * (3 * reach + 1));
    this.ends = new Int32Array(size);
    this.pivots = new Int32Array(size);
  }

  /** Where column 0 of a row would lie in `entries`. */
  private start(row: number): number {
    return (3 * row + 1) * this.reach;
  }

  add(row: number, column: number, value: number): void {
    this.entries[this.start(row) + column] += value;
    if (column > this.ends[row]) this.ends[row] = column;
  }

  private swap(row: number, other: number): void {
    const { entries, ends } = this;
    const p = this.start(row);
    const q = this.start(other);
    const end = ends[other];
    for (let j = Math.max(ends[row], end); j >= row; j--) {
      const kept = entries[p + j];
      entries[p + j] = entries[q + j];
      entries[q + j] = kept;
    }
    ends[other] = ends[row];
    ends[row] = end;
  }

  /** Replaces the matrix by its factors. False if a pivot is 0. */
  factorise(): boolean {
    const { size, reach, entries, ends, pivots } = this;
    for (let k = 0; k < size; k++) {
      const lastRow = Math.min(size - 1, k + reach);
      let best = k;
      for (let i = k + 1; i <= lastRow; i++)
        if (Math.abs(entries[this.start(i) + k]) > Math.abs(entries[this.start(best) + k]))
          best = i;
      pivots[k] = best;
      if (best !== k) this.swap(k, best);
      const top = this.start(k);
      const end = ends[k];
      if (entries[top + k] === 0) return false;
      for (let i = k + 1; i <= lastRow; i++) {
        const row = this.start(i);
        if (entries[row + k] === 0) continue;
        const multiplier = (entries[row + k] /= entries[top + k]);
        for (let j = k + 1; j <= end; j++) entries[row + j] -= multiplier * entries[top + j];
        if (end > ends[i]) ends[i] = end;
      }
    }
    return true;
  }

  /** After `factorise`: replaces a right side by the solution. */
  solve(values: Float64Array): void {
    const { size, reach, entries, ends, pivots } = this;
    for (let k = 0; k < size; k++) {
      const value = values[pivots[k]];
      values[pivots[k]] = values[k];
      values[k] = value;
      for (let i = Math.min(size - 1, k + reach); i > k; i--)
        values[i] -= entries[this.start(i) + k] * value;
    }
    for (let k = size - 1; k >= 0; k--) {
      const row = this.start(k);
      let rest = values[k];
      for (let j = ends[k]; j > k; j--) rest -= entries[row + j] * values[j];
      values[k] = rest / entries[row + k];
    }
  }
}
