/** Elements that shrink in proportion towards a singular end. */
import { spacingAt } from '../problem/doubles.js';
import type { Mesh } from '../problem/piecewise-polynomial.js';

/** Of an element at a singular end at 0. */
export const LEAST_WIDTH = 1e-96;

/** The width of the element at an end. */
export const endWidth = (mesh: Mesh, x: number): number =>
  x === mesh[0] ? mesh[1] - x : x - mesh[mesh.length - 2];

/** The mesh outside `outer` of an end, and inside it elements that shrink by 4 down to `inner`. */
export function gradedTowards(mesh: Mesh, x: number, outer: number, inner: number): Mesh {
  const points = mesh.filter((point) => point === x || Math.abs(point - x) > 0.9 * outer);
  for (let distance = outer / 4; distance >= inner; distance /= 4)
    points.push(x === mesh[0] ? x + distance : x - distance);
  return points.sort((p, q) => p - q);
}

/** The mesh with the element at each of `ends` shrunk to `share` of its width, as far as doubles allow. */
export const shrunkAt = (mesh: Mesh, ends: readonly number[], share: number): Mesh =>
  ends.reduce((points, x) => {
    const width = endWidth(points, x);
    return gradedTowards(
      points,
      x,
      width,
      Math.max(0.9 * share * width, 1e3 * spacingAt(x), LEAST_WIDTH),
    );
  }, mesh);

const [WIDEST_RATIO, RATIO] = [64, 8];

/** An element that starts far nearer to a singular end than it is wide would miss the powers of that distance. */
export function cutBesideSingularEnds(
  cuts: number[],
  { from, to }: { from: number; to: number },
  ends: readonly number[],
): void {
  for (const end of ends) {
    const [near, far] = [from, to].map((x) => Math.abs(x - end)).sort((p, q) => p - q);
    if (near === 0 || far < WIDEST_RATIO * near) continue;
    for (let distance = RATIO * near; 2 * distance < far; distance *= RATIO)
      cuts.push(end + Math.sign(from - end) * distance);
  }
}
