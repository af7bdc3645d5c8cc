/** What the last Legendre coefficients say about an element's error. */
import type { Curve } from '../problem/piecewise-polynomial.js';

/** A tail under this is rounding. One that has stopped falling may be a formula's, which is larger. */
export function noiseOf(curve: Curve, k: number): number {
  const { degree } = curve;
  const isFlat = curve.mass(k, degree - 1, degree) > 0.05 * curve.mass(k, degree - 5, degree - 4);
  return (isFlat ? 200 : 4) * Number.EPSILON * curve.mass(k, 0, degree);
}

/** The share of the coefficients from `first` on that add up at one end, -1 or 1. */
export function endSum(
  { coefficients, degree }: Curve,
  k: number,
  first: number,
  end: number,
): number {
  let total = 0;
  for (let j = degree; j >= first; j--) total = total * end + coefficients[k * (degree + 2) + j];
  return Math.abs(total);
}

/**
 * The largest root, in terms of t, whose mode an element resolves to `ratio` of its amplitude.
 * Coefficient m of exp(root*t) is about root^m / (2m - 1)!!, and the last factorial is near (2m/e)^m.
 */
export const resolvedRoot = (degree: number, ratio: number): number =>
  ((2 * degree) / Math.E) * ratio ** (1 / degree);
