/** The limits of doubles, as they bear on points of a mesh. */

/** Between one and two spacings of the doubles near x. Near 0, the least width worth having. */
export const spacingAt = (x: number): number => Math.max(Number.EPSILON * Math.abs(x), 1e-100);

/** True if there is room to halve the interval. */
export const isDivisible = (from: number, to: number): boolean => to - from > 8 * spacingAt(from);

/** What rounding took from `p + q`. */
export function sumError(p: number, q: number): number {
  const total = p + q;
  const share = total - p;
  return p - (total - share) + (q - share);
}

const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `p*q` (Dekker's product). */
export function productError(p: number, q: number): number {
  const [pHigh, qHigh] = [SPLITTER * p - (SPLITTER * p - p), SPLITTER * q - (SPLITTER * q - q)];
  const [pLow, qLow] = [p - pHigh, q - qHigh];
  return pHigh * qHigh - p * q + pHigh * qLow + pLow * qHigh + pLow * qLow;
}
