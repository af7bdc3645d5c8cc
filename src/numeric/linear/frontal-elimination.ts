/** Sparse elimination with row pivoting, front by front. */
import type { EliminationOrder } from './elimination-order.js';
import { copyRows, rowTimes, Store, type Rows } from './block-rows.js';

/** Brings the largest entry of column k to row k, and leaves the multipliers below it. */
function pivot({ ids, entries, start, stride }: Rows, k: number): void {
  const top = start + k * stride;
  const end = start + ids.length * stride;
  let best = k;
  let largest = 0;
  for (let i = k, at = top + k; at < end; i++, at += stride) {
    const size = Math.abs(entries[at]);
    if (size > largest) {
      largest = size;
      best = i;
    }
  }
  if (best !== k) {
    const id = ids[k];
    ids[k] = ids[best];
    ids[best] = id;
    for (let at = top, other = start + best * stride; at < top + stride; at++, other++) {
      const kept = entries[at];
      entries[at] = entries[other];
      entries[other] = kept;
    }
  }
  const inverse = 1 / entries[top + k];
  for (let at = top + stride + k; at < end; at += stride) entries[at] *= inverse;
}

/** Eliminates the first block in place. Two columns go at once, which halves the passes over memory. */
function eliminate(front: Rows, size: number): void {
  const { ids, entries, start, stride } = front;
  const end = start + ids.length * stride;
  for (let k = 0; k < size; k += 2) {
    const first = start + k * stride;
    const second = first + stride;
    pivot(front, k);
    for (let row = second; row < end; row += stride)
      entries[row + k + 1] -= entries[row + k] * entries[first + k + 1];
    pivot(front, k + 1);
    const link = entries[second + k];
    for (let j = k + 2; j < stride; j++) entries[second + j] -= link * entries[first + j];
    for (let row = second + stride; row < end; row += stride) {
      const p = entries[row + k];
      const q = entries[row + k + 1];
      if (p === 0 && q === 0) continue;
      for (let j = k + 2; j < stride; j += 2) {
        entries[row + j] -= p * entries[first + j] + q * entries[second + j];
        entries[row + j + 1] -= p * entries[first + j + 1] + q * entries[second + j + 1];
      }
    }
  }
}

/** Writes the solution for `values`, which it spoils, to `out`. */
export type Inverse = (values: Float64Array, out: Float64Array) => void;

export function factorise(
  given: readonly Rows[],
  { steps, entries }: EliminationOrder,
  size: number,
): Inverse {
  const groups = [...given];
  const store = new Store(entries);
  const fronts = steps.map((step) => {
    const ids: number[] = [];
    for (const group of step.groups) for (const id of groups[group].ids) ids.push(id);
    const front = store.rows(ids, step.blocks, size);
    let filled = 0;
    for (const group of step.groups) {
      copyRows(groups[group], front, filled, size);
      filled += groups[group].ids.length;
    }
    eliminate(front, size);
    const { blocks, entries, stride } = front;
    const start = front.start + size * stride + size;
    groups.push({ ids: ids.slice(size), blocks: blocks.slice(1), entries, start, stride });
    return front;
  });

  const known = new Float64Array(size);
  return (values, out) => {
    for (const { ids, entries, start, stride } of fronts) {
      for (let i = 0, row = start; i < ids.length; i++, row += stride) {
        let value = values[ids[i]];
        const last = Math.min(i, size);
        for (let k = 0; k < last; k++) value -= entries[row + k] * known[k];
        values[ids[i]] = value;
        if (i < size) known[i] = value;
      }
    }
    out.fill(0);
    for (let f = fronts.length - 1; f >= 0; f--) {
      const front = fronts[f];
      const own = front.blocks[0] * size;
      for (let k = size - 1; k >= 0; k--) {
        const value = values[front.ids[k]] - rowTimes(front, k, size, out);
        out[own + k] = value / front.entries[front.start + k * front.stride + k];
      }
    }
  };
}
