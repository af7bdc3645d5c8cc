/** The adaptive solver as the judge of a kernel on plain functions. */
import { solvePlainEquation } from '../numeric/adaptive/plain-functions.js';
import type { AdaptiveSolver } from '../numeric/adaptive/solve.js';
import type { LinearEquation } from '../numeric/equation.js';
import { breakPoints } from '../numeric/fixed-mesh/mesh/break-points.js';
import { largestSize } from '../numeric/linear/vectors.js';

const MOST_SAMPLES = 8192;
/** An element this many samples wide has nodes between every two of them. */
const STRETCH = 8;
/** A fourth difference of this share of a coefficient's size: a wave of 100 samples, or sharper. */
const ROUGH = 1e-5;

/** Functions cannot be searched, but the reference must see what the scheme's n steps do. */
function roughPlaces({ a, b, f, shifted, from, to }: LinearEquation, n: number): Set<number> {
  const count = Math.min(n, MOST_SAMPLES);
  const pointAt = (i: number): number => (i >= count ? to : from + ((to - from) * i) / count);
  const places = new Set<number>();
  const v = new Float64Array(count - 1);
  for (const g of [a, b, f, ...shifted.map(({ coefficient }) => coefficient)]) {
    for (let i = 0; i < v.length; i++) v[i] = g(pointAt(i + 1));
    const least = ROUGH * largestSize(v);
    for (let i = 2; i < v.length - 2; i++)
      if (Math.abs(v[i - 2] - 4 * v[i - 1] + 6 * v[i] - 4 * v[i + 1] + v[i + 2]) > least)
        places.add(pointAt(i - (i % STRETCH))).add(pointAt(i - (i % STRETCH) + STRETCH));
  }
  return places;
}

export function referenceSolver(equation: LinearEquation, n: number): AdaptiveSolver {
  const [corners, through] = [breakPoints(equation), roughPlaces(equation, n)];
  return (_, request) => solvePlainEquation(equation, corners, { ...request, through });
}
