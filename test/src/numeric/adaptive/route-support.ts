/** Nonlinear problems whose solutions are known in closed form, or by one quadrature. */
const { abs, exp, log1p, max, sqrt } = Math;

export const PELLET = "y'(0) = 0; y(1) = 1";

/** The solution of y'' = k*y^p in such a pellet, if it has a dead core. */
export function deadCore(k: number, p: number) {
  const power = 2 / (1 - p);
  const depth = sqrt((power * (power - 1)) / k);
  return (x: number) => max(0, 1 - (1 - x) / depth) ** power;
}

/** The integral of tanh((y - centre)/width). */
export function rampOf(y: number, centre: number, width: number) {
  const u = abs(y - centre) / width;
  return width * (u + log1p(exp(-2 * u)));
}

/** The solution of (k(y)*y')' = -source between two values, from the integral of k: Kirchhoff's transform. */
export const kirchhoff =
  (integral: (y: number) => number, left: number, right: number, source = 0) =>
  (x: number) => {
    const goal = (1 - x) * integral(left) + x * integral(right) + (source * x * (1 - x)) / 2;
    let [low, high] = [-1e3, 1e3];
    for (let step = 0; step < 80; step++) {
      const middle = (low + high) / 2;
      if (integral(middle) < goal) low = middle;
      else high = middle;
    }
    return low;
  };

/** The slope at the wall of y'' = f(y), if y is 0 at the centre: the first integral, by Simpson's rule. */
export function wallSlopeOf(f: (y: number) => number) {
  const n = 20_000;
  let total = f(0) + f(1);
  for (let i = 1; i < n; i++) total += (i % 2 ? 4 : 2) * f(i / n);
  return sqrt((2 * total) / (3 * n));
}
