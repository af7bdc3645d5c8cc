/** What the last Legendre coefficients say about an element's error. */
import type { Curve } from './curve.js';
import type { Element } from './element.js';

/**
 * About the error of element k. Where its modes are slow that is the first coefficient left out,
 * which the last unknown gives; where they are fast it is as large as the last coefficient.
 */
export function tailOf(element: Element, { coefficients, degree }: Curve, k: number): number {
  const top = coefficients[k * (degree + 2) + degree];
  const excess = coefficients[k * (degree + 2) + degree + 1];
  const weight = Math.min(1, element.excessScale - 0.9);
  return weight * Math.abs(top) + Math.abs(excess) / degree;
}

/** A tail under this is rounding, which no refinement removes. */
export const noiseOf = (curve: Curve, k: number): number =>
  4 * Number.EPSILON * curve.mass(k, 0, curve.degree);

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
