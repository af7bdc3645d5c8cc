import { LayerfitError } from '../../../../generator/errors.js';
import { largestSize } from '../../linear/vectors.js';
import { solveWithPivoting } from './pivoting.js';
import { type Tridiagonal } from './system.js';

/**
 * Elimination leaves `y[i] = (1 - decay)*y[i+1] + offset`. Dominant rows keep the multiplier
 * `1 - decay` within [-1, 1], and it needs no pivoting while it stays near that range.
 */
export const LARGEST_MULTIPLIER = 1.0625;

/** The last pivot is a sum; below this share of its terms, the system may be singular. */
const SMALLEST_PIVOT_SHARE = 1e-3;

/** Thomas's algorithm, carrying the row sum. Undefined if the rows need pivoting. */
export function solveDominant({
  lower,
  upper,
  skew,
  sum,
  source,
}: Tridiagonal): Float64Array | undefined {
  const last = sum.length - 1;
  const y = new Float64Array(last + 1);
  const decays = new Float64Array(last + 1);
  let decay = 0;
  let offset = 0;
  for (let i = 0; i < last; i++) {
    const excess = lower[i] * decay - (skew[i] * decay + sum[i]);
    const pivot = upper[i] + (skew[i] + excess);
    decays[i] = decay = excess / pivot;
    y[i] = offset = (lower[i] * offset - (skew[i] * offset + source[i])) / pivot;
    if (!(Math.abs(1 - decay) <= LARGEST_MULTIPLIER)) return undefined;
  }
  const pivot = lower[last] * decay - sum[last];
  if (!(Math.abs(pivot) > SMALLEST_PIVOT_SHARE * Math.abs(sum[last]))) return undefined;
  let value = (y[last] = (lower[last] * offset - source[last]) / pivot);
  // Where y is nearly straight every change rounds the same way, so the loss is carried (Kahan).
  for (let i = last - 1, lost = 0; i >= 0; i--) {
    const change = y[i] + lost - decays[i] * value;
    lost = change - (value + change - value);
    y[i] = value += change;
  }
  // NaN and Infinity spread to the end of the substitution.
  return Number.isFinite(value) ? y : undefined;
}

/** Solves the system, with pivoting where it is needed. Throws if it is singular. */
export function solveTridiagonal(system: Tridiagonal): Float64Array {
  const { lower, upper, skew, sum, source } = system;
  const y = solveDominant(system);
  if (y) return y;
  if (![lower, upper, skew, sum, source].map(largestSize).every(Number.isFinite))
    throw new LayerfitError('not-finite', 'the system has an entry that is not finite');
  return solveWithPivoting(system);
}
