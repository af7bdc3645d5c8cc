/** Legendre series on [-1, 1], and interpolation through a rule's nodes. */
import type { Rule } from '../../../../generated/adaptive/rule.js';

const LARGEST_DEGREE = 32;
const RECIPROCALS = Float64Array.from({ length: LARGEST_DEGREE + 3 }, (_, j) => 1 / j);

/** The first Legendre polynomial whose derivative of each order is not 0 has this one: (2*order - 1)!!. */
const LEADING = [1, 1, 3, 15, 105, 945, 10395];
export const HIGHEST_ORDER = LEADING.length - 1;

/** Writes derivative `order` of the polynomials of degree 0 to `degree` at t. */
export function basisAt(out: Float64Array, degree: number, t: number, order: number): void {
  let before = 0;
  let value = LEADING[order];
  for (let n = 0; n < order; n++) out[n] = 0;
  for (let n = 0; n + order <= degree; n++) {
    out[n + order] = value;
    const next =
      ((2 * (n + order) + 1) * t * value - (n + 2 * order) * before) * RECIPROCALS[n + 1];
    before = value;
    value = next;
  }
}

/**
 * Derivative `order` of the series at `coefficients[at]`, by Clenshaw's recurrence. The derivatives
 * of Legendre polynomials are Gegenbauer polynomials, of index `order + 1/2`.
 */
export function seriesAt(
  coefficients: Float64Array,
  at: number,
  degree: number,
  t: number,
  order: number,
): number {
  let next = 0;
  let after = 0;
  for (let n = degree - order; n >= 0; n--) {
    const rise = (2 * (n + order) + 1) * RECIPROCALS[n + 1] * t;
    const fall = (n + 2 * order + 1) * RECIPROCALS[n + 2];
    const value = coefficients[at + n + order] - fall * after + rise * next;
    after = next;
    next = value;
  }
  return LEADING[order] * next;
}

/** Writes the series and its first two derivatives. One pass gives all three in the time of one. */
export function jetAt(
  out: Float64Array,
  coefficients: Float64Array,
  at: number,
  degree: number,
  t: number,
): void {
  let value = 0;
  let slope = 0;
  let curvature = 0;
  let valueAfter = 0;
  let slopeAfter = 0;
  let curvatureAfter = 0;
  for (let n = degree; n >= 0; n--) {
    const rise = (2 * n + 1) * RECIPROCALS[n + 1];
    const fall = (n + 1) * RECIPROCALS[n + 2];
    const newCurvature = 2 * rise * slope - fall * curvatureAfter + rise * t * curvature;
    const newSlope = rise * value - fall * slopeAfter + rise * t * slope;
    const newValue = coefficients[at + n] - fall * valueAfter + rise * t * value;
    valueAfter = value;
    slopeAfter = slope;
    curvatureAfter = curvature;
    value = newValue;
    slope = newSlope;
    curvature = newCurvature;
  }
  out[0] = value;
  out[1] = slope;
  out[2] = curvature;
}

/** Writes the weight of each node in the value at t of the polynomial through the nodes. */
export function interpolationWeights(out: Float64Array, rule: Rule, t: number): void {
  const { points, nodes, barycentric } = rule;
  let total = 0;
  for (let i = 0; i < points; i++) total += out[i] = barycentric[i] / (t - nodes[i] || 1e-100);
  const scale = 1 / total;
  for (let i = 0; i < points; i++) out[i] *= scale;
}
