/** A sparse matrix as groups of rows, each dense over a few blocks of unknowns. */
import { workArray } from './work-arrays.js';

/** Row i of the group starts at `entries[start + i*stride]`, and goes on block by block. */
export interface Rows {
  readonly ids: number[];
  readonly blocks: readonly number[];
  readonly entries: Float64Array;
  readonly start: number;
  readonly stride: number;
}

/** Hands out zeroed entries from large arrays, since making a small one costs more than filling it. */
export class Store {
  private entries = workArray(0);
  private used = 0;
  private readonly expected: number;

  constructor(expected: number) {
    this.expected = expected;
  }

  rows(ids: number[], blocks: readonly number[], size: number): Rows {
    const stride = blocks.length * size;
    const length = ids.length * stride;
    if (this.used + length > this.entries.length) {
      this.entries = workArray(Math.max(length, this.expected));
      this.used = 0;
    }
    const start = this.used;
    this.used += length;
    return { ids, blocks, entries: this.entries, start, stride };
  }
}

/** Copies the blocks that both groups hold, to the rows of `to` from `first` on. */
export function copyRows(from: Rows, to: Rows, first: number, size: number): void {
  const [source, target] = [from.entries, to.entries];
  for (let b = 0; b < from.blocks.length; b++) {
    const column = size * to.blocks.indexOf(from.blocks[b]);
    for (let i = 0; i < from.ids.length && column >= 0; i++) {
      const read = from.start + i * from.stride + b * size;
      const write = to.start + (first + i) * to.stride + column;
      for (let j = 0; j < size; j++) target[write + j] = source[read + j];
    }
  }
}

/** Row i times the unknowns. Blocks are of an even size. */
export function rowTimes(rows: Rows, i: number, size: number, unknowns: Float64Array): number {
  const { entries, blocks } = rows;
  let even = 0;
  let odd = 0;
  let at = rows.start + i * rows.stride;
  for (let b = 0; b < blocks.length; b++) {
    for (let j = blocks[b] * size, end = j + size; j < end; j += 2, at += 2) {
      even += entries[at] * unknowns[j];
      odd += entries[at + 1] * unknowns[j + 1];
    }
  }
  return even + odd;
}

export function multiply(
  groups: readonly Rows[],
  size: number,
  unknowns: Float64Array,
  out: Float64Array,
): void {
  for (const rows of groups)
    for (let i = 0; i < rows.ids.length; i++) out[rows.ids[i]] = rowTimes(rows, i, size, unknowns);
}

/** Scales each row so that its terms add up to 1 for unknowns of these sizes, and gives the factors. */
export function equilibrate(
  groups: readonly Rows[],
  size: number,
  typical: Float64Array,
): Float64Array {
  const scales = workArray(typical.length);
  for (const { ids, blocks, entries, start, stride } of groups) {
    for (let i = 0, row = start; i < ids.length; i++, row += stride) {
      let total = 0;
      for (let b = 0, at = row; b < blocks.length; b++)
        for (let j = blocks[b] * size, end = j + size; j < end; j++)
          total += Math.abs(entries[at++]) * typical[j];
      const scale = (scales[ids[i]] = 1 / total);
      for (let j = row; j < row + stride; j++) entries[j] *= scale;
    }
  }
  return scales;
}
