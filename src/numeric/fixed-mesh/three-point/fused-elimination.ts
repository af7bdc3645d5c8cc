/** The fast path: generated code eliminates each row as it forms it, from both ends at once. */
import type { LinearEquation, RowAt } from '../../equation.js';
import { endRow } from './end-rows.js';
import { resultArray } from './result-arrays.js';
import { assembleRows } from './solve-rows.js';
import { LARGEST_MULTIPLIER, solveDominant } from './tridiagonal.js';

/**
 * Eliminates `count` rows from each end. Each node is left with the relation
 * `y = (1 - decay)*y[next node inwards] + offset`; those of the two ends are given.
 * A sweep for equal steps works its nodes out, and does not read `x`. False if it declines.
 */
export type Sweep = (
  x: Float64Array,
  decays: Float64Array,
  offsets: Float64Array,
  count: number,
) => boolean;

type Nodes = Record<'x' | 'y', Float64Array>;

/** A layer's tail would otherwise stick among the subnormal numbers, which some processors crawl through. */
const flushed = (value: number): number => value * Number(Math.abs(value) >= 2 ** -1022);

/**
 * Works outwards from the known values, replacing offsets by values, and decays by the nodes of
 * equal steps on [from, to]. False if the rows needed pivoting.
 */
function substitute(
  decays: Float64Array,
  y: Float64Array,
  count: number,
  from: number,
  to: number,
): boolean {
  const n = y.length - 1;
  const length = to - from;
  let left = y[count + 1];
  let right = y[n - count - 1];
  // What each addition rounds away, as in `solveDominant`.
  let leftLost = 0;
  let rightLost = 0;
  for (let i = count, j = n - count; i >= 0;) {
    for (const last = Math.max(0, i - 1023); i >= last; i--, j++) {
      const leftDecay = decays[i];
      const rightDecay = decays[j];
      if (
        Math.abs(1 - leftDecay) > LARGEST_MULTIPLIER ||
        Math.abs(1 - rightDecay) > LARGEST_MULTIPLIER
      )
        return false;
      decays[i] = from + (length * i) / n;
      decays[j] = from + (length * j) / n;
      const leftChange = y[i] + leftLost - leftDecay * left;
      const rightChange = y[j] + rightLost - rightDecay * right;
      leftLost = leftChange - (left + leftChange - left);
      rightLost = rightChange - (right + rightChange - right);
      y[i] = left += leftChange;
      y[j] = right += rightChange;
    }
    left = flushed(left);
    right = flushed(right);
    leftLost = flushed(leftLost);
    rightLost = flushed(rightLost);
  }
  return Number.isFinite(left + right);
}

/**
 * Solves on a mesh, or on n equal steps. Undefined if the rows are not dominant or not finite.
 * Fresh memory costs more than the arithmetic, so on equal steps the two arrays of the result are
 * all that is used: the mesh holds the decays until they have served.
 */
export function solveFused(
  equation: LinearEquation,
  rowAt: RowAt,
  sweep: Sweep,
  n: number,
  mesh?: Float64Array,
): Nodes | undefined {
  const { from, to } = equation;
  const nodeAt = (i: number): number => mesh?.[i] ?? (i === n ? to : from + ((to - from) * i) / n);
  const y = resultArray(n + 1);
  const decays = resultArray(n + 1);
  const x = mesh ?? decays;
  // Among rows on exact steps, one on its rounded steps would put a kink into the solution.
  const step = mesh ? undefined : (to - from) / n;
  const ends = [
    endRow(equation, step ?? x[1] - from, 1),
    endRow(equation, step ?? to - x[n - 1], -1),
  ];
  ends.forEach(({ inward, sum, source }, side) => {
    decays[side * n] = sum / (sum - inward);
    y[side * n] = source / (sum - inward);
  });
  const count = Math.floor(n / 2) - 1;
  if (!sweep(x, decays, y, count)) return undefined;

  // One or two rows remain, between the relations that the two sweeps have reached.
  const last = n - 2 * count;
  const nodes = new Float64Array(last + 1).map((_, k) => nodeAt(count + k));
  const middle = assembleRows(rowAt, nodes, step);
  middle.upper[0] = decays[count] - 1;
  middle.sum[0] = decays[count];
  middle.source[0] = y[count];
  middle.lower[last] = decays[n - count] - 1;
  middle.sum[last] = decays[n - count];
  middle.source[last] = y[n - count];
  const values = solveDominant(middle);
  if (!values) return undefined;
  y.set(values.subarray(1, last), count + 1);
  if (!substitute(decays, y, count, from, to)) return undefined;
  x.set(nodes, count);
  x[n] = to;
  ends.forEach(({ inward, sum, source }, side) => {
    if (inward === 0) y[side * n] = source / sum;
  });
  return { x, y };
}
