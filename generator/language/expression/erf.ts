/** The error function, to a few units in the last place. */
export function erf(x: number): number {
  const size = Math.abs(x);
  // 1 - erf(6) is 2e-17, below the spacing of doubles.
  if (!(size < 6)) return Math.sign(x);
  const square = x * x;
  const weight = Math.exp(-square) / Math.sqrt(Math.PI);
  if (size < 2) {
    // Every term of this series is positive, so nothing cancels.
    let total = 1;
    for (let k = 34; k > 0; k--) total = 1 + (total * 2 * square) / (2 * k + 1);
    return 2 * x * weight * total;
  }
  // Laplace's continued fraction for 1 - erf, which converges faster the larger x is.
  let tail = size;
  for (let k = Math.ceil(8 + 220 / square); k > 0; k--) tail = size + k / 2 / tail;
  return Math.sign(x) * (1 - weight / tail);
}
