/** A sparse matrix that is written row by row, for blocks whose own zeros are worth keeping. */

const [FIRST_CHUNK, LARGEST_CHUNK] = [2 ** 11, 2 ** 19];

/** Row r has its entries from `starts[r]` to `ends[r]` of `columns[r]` and `values[r]`. */
export class SparseRows {
  readonly columns: Int32Array[] = [];
  readonly values: Float64Array[] = [];
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** The entries of all rows. */
  count = 0;
  // Rows share chunks, since one array that doubled as it grew would need three times the memory.
  private chunkColumns = new Int32Array(0);
  private chunkValues = new Float64Array(0);
  private used = 0;

  /** Adds a row with the entries of `dense` in the first `count` of `columns`, and clears them there. */
  take(dense: Float64Array, columns: Int32Array, count: number): void {
    if (this.used + count > this.chunkValues.length) {
      const length = Math.max(count, Math.min(LARGEST_CHUNK, FIRST_CHUNK + this.count));
      this.chunkColumns = new Int32Array(length);
      this.chunkValues = new Float64Array(length);
      this.used = 0;
    }
    const { chunkColumns, chunkValues, used: start } = this;
    let end = start;
    for (let k = 0; k < count; k++) {
      const column = columns[k];
      if (dense[column] === 0) continue;
      chunkColumns[end] = column;
      chunkValues[end++] = dense[column];
      dense[column] = 0;
    }
    this.columns.push(chunkColumns);
    this.values.push(chunkValues);
    this.starts.push(start);
    this.ends.push((this.used = end));
    this.count += end - start;
  }

  /** Takes a multiple of row r from a vector, and gives the number of its entries. */
  subtract(r: number, factor: number, vector: Float64Array): number {
    const columns = this.columns[r];
    const values = this.values[r];
    const end = this.ends[r];
    let at = this.starts[r];
    for (; at + 1 < end; at += 2) {
      vector[columns[at]] -= factor * values[at];
      vector[columns[at + 1]] -= factor * values[at + 1];
    }
    if (at < end) vector[columns[at]] -= factor * values[at];
    return end - this.starts[r];
  }

  /** Row r times a vector. */
  times(r: number, vector: Float64Array): number {
    const columns = this.columns[r];
    const values = this.values[r];
    let total = 0;
    for (let at = this.ends[r] - 1, start = this.starts[r]; at >= start; at--)
      total += values[at] * vector[columns[at]];
    return total;
  }
}

/** Sums terms into one row. */
export class RowSum {
  private readonly dense: Float64Array;
  private readonly columns: Int32Array;
  private readonly marks: Int32Array;
  private count = 0;
  private row = 1;

  constructor(width: number) {
    this.dense = new Float64Array(width);
    this.columns = new Int32Array(width);
    this.marks = new Int32Array(width);
  }

  add(column: number, value: number): void {
    if (this.marks[column] !== this.row) {
      this.marks[column] = this.row;
      this.columns[this.count++] = column;
    }
    this.dense[column] += value;
  }

  /** Ends the row, and starts an empty one. */
  moveTo(rows: SparseRows): void {
    rows.take(this.dense, this.columns, this.count);
    this.count = 0;
    this.row++;
  }
}
