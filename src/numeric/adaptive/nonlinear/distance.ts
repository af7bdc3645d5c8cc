/** Lengths and angles of changes in curves. Each element counts alike, so that thin layers count as well. */
import { Curve, type Curves } from '../problem/piecewise-polynomial.js';

/** The mean of the product of two sets of curves on one mesh, each unknown relative to its size. */
export function productOf(ps: Curves, qs: Curves, sizes: readonly number[]): number {
  let total = 0;
  ps.forEach(({ coefficients: p, degree }, unknown) => {
    const [q, weight] = [qs[unknown].coefficients, 1 / (sizes[unknown] || Infinity)];
    for (let at = 0; at < p.length; at += degree + 2)
      for (let j = 0; j <= degree; j++)
        total += (weight * p[at + j] * (weight * q[at + j])) / (2 * j + 1);
  });
  return total / ps[0].elements;
}

export const lengthOf = (curves: Curves, sizes: readonly number[]): number =>
  Math.sqrt(productOf(curves, curves, sizes));

/** `ps + factor*qs`. */
export const combined = (ps: Curves, factor: number, qs: Curves): Curves =>
  ps.map(
    ({ mesh, degree, coefficients, envelope }, j) =>
      new Curve(
        mesh,
        degree,
        coefficients.map((own, at) => own + factor * qs[j].coefficients[at]),
        envelope,
      ),
  );

export const scaled = (factor: number, curves: Curves): Curves =>
  curves.map(
    ({ mesh, degree, coefficients, envelope }) =>
      new Curve(
        mesh,
        degree,
        coefficients.map((own) => factor * own),
        envelope,
      ),
  );
