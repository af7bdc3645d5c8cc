/**
 * Sparse elimination with row pivoting, a block of unknowns at a time. All rows that hold the block
 * form a dense front, and those left over go on as one group. The block with the narrowest front
 * goes next, which keeps the fill small whether shifts reach near or far.
 */
import { SolveError } from '../failure.js';

/** Rows that hold the same blocks. Row i starts at `entries[start + i*stride]`, block by block. */
export interface Rows {
  readonly ids: readonly number[];
  readonly blocks: readonly number[];
  readonly entries: Float64Array;
  readonly start: number;
  readonly stride: number;
}

// 400 MB.
const MOST_ENTRIES = 5e7;

/** Scales each row to a largest entry of 1, and gives the factors. */
function equilibrate(groups: readonly Rows[], count: number): Float64Array {
  const scales = new Float64Array(count);
  for (const { ids, entries, stride } of groups) {
    for (let i = 0; i < ids.length; i++) {
      let largest = 0;
      for (let j = i * stride; j < (i + 1) * stride; j++)
        largest = Math.max(largest, Math.abs(entries[j]));
      const scale = (scales[ids[i]] = 1 / largest);
      for (let j = i * stride; j < (i + 1) * stride; j++) entries[j] *= scale;
    }
  }
  return scales;
}

/** The blocks that share a row with this one, itself first. */
function neighbours(block: number, groups: readonly Rows[]): number[] {
  const blocks = [block];
  for (const group of groups)
    for (const other of group.blocks) if (!blocks.includes(other)) blocks.push(other);
  return blocks;
}

function gather(groups: readonly Rows[], blocks: number[], size: number): Rows & { ids: number[] } {
  const ids: number[] = [];
  for (const group of groups) for (const id of group.ids) ids.push(id);
  const stride = blocks.length * size;
  const entries = new Float64Array(ids.length * stride);
  let row = 0;
  for (const group of groups) {
    const own = group.entries;
    for (let b = 0; b < group.blocks.length; b++) {
      const column = size * blocks.indexOf(group.blocks[b]);
      for (let i = 0; i < group.ids.length; i++) {
        const from = group.start + i * group.stride + b * size;
        const to = (row + i) * stride + column;
        for (let j = 0; j < size; j++) entries[to + j] = own[from + j];
      }
    }
    row += group.ids.length;
  }
  return { ids, blocks, entries, start: 0, stride };
}

/** Eliminates the first block in place, keeping the multipliers where the zeros would be. */
function eliminate({ ids, entries, stride }: Rows & { ids: number[] }, size: number): void {
  const end = ids.length * stride;
  for (let k = 0; k < size; k++) {
    const top = k * stride;
    let best = top;
    for (let row = top + stride; row < end; row += stride)
      if (Math.abs(entries[row + k]) > Math.abs(entries[best + k])) best = row;
    if (best !== top) {
      [ids[k], ids[best / stride]] = [ids[best / stride], ids[k]];
      for (let j = 0; j < stride; j++) {
        const kept = entries[top + j];
        entries[top + j] = entries[best + j];
        entries[best + j] = kept;
      }
    }
    const inverse = 1 / entries[top + k];
    for (let row = top + stride; row < end; row += stride) {
      const multiplier = (entries[row + k] *= inverse);
      if (multiplier === 0) continue;
      for (let j = k + 1; j < stride; j++) entries[row + j] -= multiplier * entries[top + j];
    }
  }
}

function frontsOf(groups: readonly Rows[], count: number, size: number): Rows[] {
  const holding: Rows[][] = Array.from({ length: count }, () => []);
  for (const group of groups) for (const block of group.blocks) holding[block].push(group);
  // A block is listed again whenever its width changes; only the listing under `widths` counts.
  const widths = new Int32Array(count);
  const byWidth: number[][] = [];
  const list = (block: number): void => {
    widths[block] = neighbours(block, holding[block]).length;
    (byWidth[widths[block]] ??= []).push(block);
  };
  for (let block = count - 1; block >= 0; block--) list(block);

  const fronts: Rows[] = [];
  let stored = 0;
  while (fronts.length < count) {
    const width = byWidth.findIndex((blocks) => blocks?.length > 0);
    const block = byWidth[width].pop() as number;
    if (widths[block] !== width) continue;
    widths[block] = 0;
    const used = holding[block];
    const front = gather(used, neighbours(block, used), size);
    if ((stored += front.entries.length) > MOST_ENTRIES)
      throw new SolveError('mesh-limit', `the shifts couple ${count} elements, too many to solve`);
    eliminate(front, size);
    fronts.push(front);
    const { ids, blocks, entries, stride } = front;
    const start = size * stride + size;
    const rest = { ids: ids.slice(size), blocks: blocks.slice(1), entries, start, stride };
    for (const other of rest.blocks) {
      holding[other] = holding[other].filter((group) => !used.includes(group));
      holding[other].push(rest);
      list(other);
    }
  }
  return fronts;
}

/** Adds the solution for `values`, which it overwrites, to `total`. */
function addSolution(
  fronts: readonly Rows[],
  size: number,
  values: Float64Array,
  total: Float64Array,
): void {
  const known = new Float64Array(size);
  for (const { ids, entries, stride } of fronts) {
    for (let i = 0; i < ids.length; i++) {
      let value = values[ids[i]];
      const last = Math.min(i, size);
      for (let k = 0; k < last; k++) value -= entries[i * stride + k] * known[k];
      values[ids[i]] = value;
      if (i < size) known[i] = value;
    }
  }
  const unknowns = new Float64Array(total.length);
  for (let f = fronts.length - 1; f >= 0; f--) {
    const { ids, blocks, entries, stride } = fronts[f];
    const own = blocks[0] * size;
    for (let k = size - 1; k >= 0; k--) {
      const value = values[ids[k]] - rowTimes(entries, k * stride, blocks, size, unknowns);
      total[own + k] += unknowns[own + k] = value / entries[k * stride + k];
    }
  }
}

function rowTimes(
  entries: Float64Array,
  row: number,
  blocks: readonly number[],
  size: number,
  unknowns: Float64Array,
): number {
  let total = 0;
  for (let b = 0; b < blocks.length; b++) {
    const from = row + b * size;
    const at = blocks[b] * size;
    for (let j = 0; j < size; j++) total += entries[from + j] * unknowns[at + j];
  }
  return total;
}

/** Factorises `count` blocks of `size` unknowns. Rows past the end of a right side have 0 there. */
export function factoriseBlocks(
  groups: readonly Rows[],
  count: number,
  size: number,
): (source: Float64Array) => Float64Array {
  const scales = equilibrate(groups, count * size);
  const fronts = frontsOf(groups, count, size);
  return (source) => {
    const unknowns = new Float64Array(count * size);
    const residual = new Float64Array(count * size);
    // A second pass on the residual makes up for rows whose scales say little about their terms.
    for (let pass = 0; pass < 2; pass++) {
      for (const { ids, blocks, entries, stride } of groups) {
        for (let i = 0; i < ids.length; i++) {
          const given = ids[i] < source.length ? source[ids[i]] * scales[ids[i]] : 0;
          residual[ids[i]] =
            pass === 0 ? given : given - rowTimes(entries, i * stride, blocks, size, unknowns);
        }
      }
      addSolution(fronts, size, residual, unknowns);
    }
    return unknowns;
  };
}
