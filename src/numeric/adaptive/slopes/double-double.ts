/** Numbers as the sum of two doubles, which holds about 32 digits. */
import { productError, sumError } from '../problem/doubles.js';

export type Pair = readonly [high: number, low: number];

const normalised = (high: number, low: number): Pair => [high + low, sumError(high, low)];

export const plus = ([p, pLow]: Pair, [q, qLow]: Pair): Pair =>
  normalised(p + q, sumError(p, q) + pLow + qLow);

export const times = ([p, low]: Pair, factor: number): Pair =>
  normalised(p * factor, productError(p, factor) + low * factor);

export function over([p, pLow]: Pair, [q, qLow]: Pair): Pair {
  const ratio = p / q;
  return normalised(ratio, (p - ratio * q - productError(ratio, q) + pLow - ratio * qLow) / q);
}

/** The sum of each weight times its double, from `values[at]` on. */
export function dot(weights: readonly Pair[], values: Float64Array, at: number): Pair {
  let [high, low] = [0, 0];
  for (let j = weights.length - 1; j >= 0; j--) {
    const value = values[at + j];
    const product = weights[j][0] * value;
    low += productError(weights[j][0], value) + weights[j][1] * value + sumError(high, product);
    high += product;
  }
  return normalised(high, low);
}
