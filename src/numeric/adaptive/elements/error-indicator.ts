/** What the last Legendre coefficients say about an element's error. */
import type { Curve } from '../problem/piecewise-polynomial.js';

// One draw of the rounding may be small by luck.
const NOISE_MARGIN = 10;

/**
 * A tail under this is rounding: the curve's own, or what other unknowns leave in it, of which `drawn`
 * is a sample. One that has stopped falling may be a formula's, which is larger.
 */
export function noiseOf(curve: Curve, k: number, drawn?: Curve): number {
  const { degree } = curve;
  const isFlat = curve.mass(k, degree - 1, degree) > 0.05 * curve.mass(k, degree - 5, degree - 4);
  const own = (isFlat ? 200 : 4) * Number.EPSILON * curve.mass(k, 0, degree);
  return drawn ? Math.max(own, NOISE_MARGIN * drawn.mass(k, degree - 3, degree)) : own;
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
