/** The fixed point of quasilinearisation. */
import { SolveError } from '../failure.js';
import { largestSize } from './system.js';

const MOST_STEPS = 200;
// As shares of the solution's size: what counts as settled, and where rounding may stop progress.
const SETTLED = 1e-13;
const NOISE = 1e-9;

const difference = (p: Float64Array, q: Float64Array): Float64Array =>
  p.map((value, i) => value - q[i]);
const dot = (p: Float64Array, q: Float64Array): number =>
  p.reduce((sum, value, i) => sum + value * q[i], 0);

export function hasSettled(change: number, previous: number, size: number): boolean {
  return change <= SETTLED * size || (change <= NOISE * size && change >= previous);
}

export const unsettled = (n: number): SolveError =>
  new SolveError(
    'no-convergence',
    `the scheme's nonlinear equations did not settle at n = ${n}, though the problem has a solution: the mesh is too coarse for it. Raise n, or use a layer-adapted mesh or the adaptive solver`,
  );

/**
 * Finds y = step(y). The step is Newton's only where a row is linear in the coefficients: it does
 * not see how a fitting factor moves with y. The secant correction (Aitken's relaxation, in the
 * form of Irons and Tuck, 1969) makes up for that.
 */
export function fixedPoint(
  step: (y: Float64Array) => Float64Array,
  start: Float64Array,
): Float64Array {
  let y = start;
  let relaxation = 1;
  let previous: Float64Array | undefined;
  for (let count = 0; count < MOST_STEPS; count++) {
    const next = step(y);
    const change = difference(next, y);
    const before = previous ? largestSize(previous) : Infinity;
    if (hasSettled(largestSize(change), before, largestSize(next))) return next;
    if (previous && largestSize(change) > before / 10) {
      const turn = difference(change, previous);
      relaxation = Math.min(
        Math.max((-relaxation * dot(previous, turn)) / dot(turn, turn) || 1, 0.05),
        2,
      );
    } else relaxation = 1;
    y = y.map((value, i) => value + relaxation * change[i]);
    previous = change;
  }
  throw unsettled(start.length - 1);
}
