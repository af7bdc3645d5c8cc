/** Functions known by their values on a mesh. */
import type { LinearEquation } from '../../equation.js';
import { intervalAt } from '../mesh/interval-search.js';
import type { NumericSolution } from '../../solution.js';

export type Curve = Pick<NumericSolution, 'at' | 'slopeAt'>;

/** Replaces the values at `points` by the divided differences of Newton's form. */
function divideDifferences(points: ArrayLike<number>, values: number[]): number[] {
  for (let k = 1; k < values.length; k++)
    for (let j = values.length - 1; j >= k; j--)
      values[j] = (values[j] - values[j - 1]) / (points[j] - points[j - k]);
  return values;
}

/** Replaces the values at `points` by the coefficients of their polynomial, in powers of x - centre. */
export function taylorCoefficients(
  points: ArrayLike<number>,
  values: number[],
  centre: number,
): number[] {
  divideDifferences(points, values);
  for (let k = values.length - 2; k >= 0; k--)
    for (let j = k; j < values.length - 1; j++) values[j] += (centre - points[k]) * values[j + 1];
  return values;
}

const STENCIL = 6;

/**
 * Polynomials whose stencils grow from the cell towards the smoother side, so that they keep away
 * from an unresolved layer (Harten, Engquist, Osher and Chakravarthy, 1987).
 */
export function smoothCurve(x: Float64Array, y: Float64Array): Curve {
  const stencil = (first: number, end: number): [Float64Array, number[]] => [
    x.subarray(first, end),
    Array.from(y.subarray(first, end)),
  ];
  const roughness = (first: number, end: number): number =>
    first < 0 || end > x.length
      ? Infinity
      : Math.abs(divideDifferences(...stencil(first, end))[end - first - 1]);
  const expand = (point: number): number[] => {
    let first = intervalAt(x, point);
    let end = first + 2;
    while (end - first < Math.min(STENCIL, x.length)) {
      if (end === x.length || roughness(first - 1, end) < roughness(first, end + 1)) first--;
      else end++;
    }
    return taylorCoefficients(...stencil(first, end), point);
  };
  return { at: (point) => expand(point)[0], slopeAt: (point) => expand(point)[1] };
}

/** The curve continued past the ends by the history, or by its value there if there is none. */
export function withHistory(curve: Curve, { from, to, left, right }: LinearEquation): Curve {
  const continued = (inside: Curve['at'], derivative: 0 | 1) => (x: number) => {
    if (x >= from && x <= to) return inside(x);
    const { history } = x < from ? left : right;
    return history ? history[derivative](x) : inside(x < from ? from : to);
  };
  return { at: continued((x) => curve.at(x), 0), slopeAt: continued((x) => curve.slopeAt(x), 1) };
}
