import { eliminate, substituteBack } from './dense-elimination.js';
import type { Complex } from './eigenvalues.js';

const MOST_STEPS = 40;
// The next step squares this distance from 1 or -1.
const CLOSE = 1e-5;

/**
 * The matrix sign function of `matrix - shift`: 1 on each mode whose eigenvalue lies right of the
 * shift, and -1 on the others. It is Newton's iteration for a square root of the identity, which
 * needs no eigenvectors, so a defective matrix does no harm. The known eigenvalues scale each step.
 */
export function matrixSign(
  matrix: Float64Array,
  n: number,
  eigenvalues: readonly Complex[],
  shift: number,
): Float64Array {
  const right = eigenvalues.filter(({ re }) => re > shift).length;
  const isOneSided = right === 0 || right === n;
  const sign = isOneSided ? new Float64Array(n * n) : matrix.slice();
  for (let i = 0; i < n; i++) sign[i * n + i] += isOneSided ? (right > 0 ? 1 : -1) : -shift;
  if (isOneSided) return sign;

  const pair = new Float64Array(2 * n * n);
  let images = eigenvalues.map(({ re, im }) => ({ re: re - shift, im }));
  for (let step = 0, isClose = false; !isClose && step < MOST_STEPS; step++) {
    isClose = images.every(({ re, im }) => Math.abs(Math.abs(re) - 1) + Math.abs(im) < CLOSE);
    const sizes = images.map(({ re, im }) => Math.hypot(re, im));
    const scale = 1 / (Math.sqrt(Math.min(...sizes)) * Math.sqrt(Math.max(...sizes)));
    images = images.map(({ re, im }, k) => {
      const inverse = 1 / (scale * sizes[k] * sizes[k]);
      return { re: (re * (scale + inverse)) / 2, im: (im * (scale - inverse)) / 2 };
    });
    pair.fill(0);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) pair[2 * i * n + j] = sign[i * n + j] *= scale;
      pair[2 * i * n + n + i] = 1;
    }
    if (!eliminate(pair, 2 * n, n)) return sign.fill(NaN);
    substituteBack(pair, 2 * n, n);
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n; j++) sign[i * n + j] = (sign[i * n + j] + pair[2 * i * n + n + j]) / 2;
  }
  return sign;
}
