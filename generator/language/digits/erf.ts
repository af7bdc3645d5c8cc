/** The functions that `Math` lacks. Standalone solvers hold a copy. */

/** exp(-x^2)/sqrt(pi). The square is split, since its rounding would cost x^2 units in the last place. */
function gaussian(x: number): number {
  const high = Math.fround(x);
  return (Math.exp(-high * high) * Math.exp((high - x) * (high + x))) / Math.sqrt(Math.PI);
}

/** Laplace's continued fraction, which converges faster the larger x is. */
function laplace(x: number): number {
  let tail = x;
  for (let k = Math.ceil(8 + 220 / (x * x)); k > 0; k--) tail = x + k / 2 / tail;
  return tail;
}

/** The error function, to a few units in the last place. */
export function erf(x: number): number {
  const size = Math.abs(x);
  // 1 - erf(6) is 2e-17, below the spacing of doubles.
  if (!(size < 6)) return Math.sign(x);
  const square = x * x;
  const weight = Math.exp(-square) / Math.sqrt(Math.PI);
  if (size >= 2) return Math.sign(x) * (1 - weight / laplace(size));
  // Every term of this series is positive, so nothing cancels.
  let total = 1;
  for (let k = 34; k > 0; k--) total = 1 + (total * 2 * square) / (2 * k + 1);
  return 2 * x * weight * total;
}

/** 1 - erf(x), with all its digits in the tail. */
export function erfc(x: number): number {
  if (!(x > 1)) return 1 - erf(x);
  return x > 28 ? 0 : gaussian(x) / laplace(x);
}

/** An overflow of exp gives 0, as it should. Its derivative is a product of two such, and so is safe too. */
export const logistic = (x: number): number => 1 / (1 + Math.exp(-x));

/** By the names under which printed code calls them. */
export const OWN_FUNCTIONS: Readonly<Record<string, (x: number) => number>> = {
  erf,
  erfc,
  logistic,
};

/** A function of `Math`, or one of these. */
export const primitive = (name: string): ((x: number) => number) =>
  OWN_FUNCTIONS[name] ?? Math[name as 'exp'];
