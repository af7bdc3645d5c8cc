/** The second derivative of a scheme's solution, whose curve is smooth within each cell. */
import type { LinearEquation } from '../equation.js';
import { intervalAt } from './mesh/interval-search.js';
import { roundingOf } from './mesh/layers.js';
import { fastestRate } from './three-point/cell-solve.js';
import { taylorCoefficients } from './three-point/nodal-polynomials.js';
import type { Values } from './warnings/method.js';

/** The step of the differences, as a share of the length over which the curve changes. */
const NUDGE = 2e-3;

/**
 * From slopes just inside the cell. The equation would give it too, but in a coarse cell it would
 * magnify the error of the nodal values by 1/eps.
 */
export function curvatureAt(
  { x, slopeAt }: Values,
  equation: LinearEquation,
  point: number,
): number {
  const i = intervalAt(x, point);
  const length = x[i + 1] - x[i];
  // A cell at an end may hold a whole layer.
  const toEnd = Math.min(point - equation.from, equation.to - point);
  const scale = Math.min(length, Math.max(toEnd, 1 / fastestRate(equation, x[i], x[i + 1])));
  const step = Math.min(length / 8, Math.max(NUDGE * scale, point && 2 * roundingOf(equation)));
  const inwards = point - x[i] < length / 2 ? 1 : -1;
  const points = [1, 2, 3, 4].map((k) => point + inwards * k * step);
  return taylorCoefficients(
    points,
    points.map((near) => slopeAt(near)),
    point,
  )[1];
}
