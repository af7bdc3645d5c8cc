/** The fast path: generated code eliminates each row as it forms it, from both ends at once. */
import type { LinearEquation, RowAt } from '../equation.js';
import { endRow } from './ends.js';
import { assembleRows } from './solve-rows.js';
import { LARGEST_MULTIPLIER, solveDominant } from './tridiagonal.js';

/**
 * Eliminates `count` rows from each end. Each node is left with the relation
 * `y = (1 - decay)*y[next node inwards] + offset`; those of the two ends are given.
 */
export type Sweep = (
  x: Float64Array,
  decays: Float64Array,
  offsets: Float64Array,
  count: number,
) => void;

// Fresh memory costs more than the arithmetic, so the work array stays until it is collected.
let spare: WeakRef<Float64Array> | undefined;

function workArray(size: number): Float64Array {
  let work = spare?.deref();
  if (!work || work.length < size) spare = new WeakRef((work = new Float64Array(size)));
  return work;
}

/** Works outwards from the known values, replacing offsets. False if the rows needed pivoting. */
function substitute(decays: Float64Array, y: Float64Array, count: number): boolean {
  const n = y.length - 1;
  let left = y[count + 1];
  let right = y[n - count - 1];
  for (let i = count, j = n - count; i >= 0; i--, j++) {
    const leftDecay = decays[i];
    const rightDecay = decays[j];
    if (
      Math.abs(1 - leftDecay) > LARGEST_MULTIPLIER ||
      Math.abs(1 - rightDecay) > LARGEST_MULTIPLIER
    )
      return false;
    y[i] = left += y[i] - leftDecay * left;
    y[j] = right += y[j] - rightDecay * right;
  }
  return Number.isFinite(left + right);
}

/** The nodal values, or undefined if the rows are not dominant or not finite. */
export function solveFused(
  equation: LinearEquation,
  rowAt: RowAt,
  sweep: Sweep,
  x: Float64Array,
): Float64Array | undefined {
  const n = x.length - 1;
  const y = new Float64Array(n + 1);
  const decays = workArray(n + 1);
  const ends = [endRow(equation, x, 1), endRow(equation, x, -1)];
  ends.forEach(({ inward, sum, source }, side) => {
    decays[side * n] = sum / (sum - inward);
    y[side * n] = source / (sum - inward);
  });
  const count = Math.floor(n / 2) - 1;
  sweep(x, decays, y, count);

  // One or two rows remain, between the relations that the two sweeps have reached.
  const middle = assembleRows(rowAt, x.subarray(count, n - count + 1));
  const last = n - 2 * count;
  middle.upper[0] = decays[count] - 1;
  middle.sum[0] = decays[count];
  middle.source[0] = y[count];
  middle.lower[last] = decays[n - count] - 1;
  middle.sum[last] = decays[n - count];
  middle.source[last] = y[n - count];
  const values = solveDominant(middle);
  if (!values) return undefined;
  y.set(values.subarray(1, last), count + 1);
  if (!substitute(decays, y, count)) return undefined;
  ends.forEach(({ inward, sum, source }, side) => {
    if (inward === 0) y[side * n] = source / sum;
  });
  return y;
}
