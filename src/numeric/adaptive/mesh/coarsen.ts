import type { Curve } from '../problem/piecewise-polynomial.js';
import type { Seed } from './initial-mesh.js';

/** True if one polynomial follows the curve over elements k and k + 1, to within `allowed`. */
function canJoin(curve: Curve, k: number, allowed: number): boolean {
  const { mesh, degree } = curve;
  const joined = curve.on([mesh[k], mesh[k + 2]]);
  if (joined.mass(0, degree - 2, degree) > allowed) return false;
  // The shorter element may lie between the nodes of the joined one.
  return mesh
    .slice(k, k + 3)
    .every((x) => Math.abs(joined.at(x, 0, 0) - curve.at(x, 0, 0)) <= allowed);
}

/**
 * The curve on a mesh without the points that it no longer needs, such as those that a layer has
 * left behind. `threshold` is relative to the largest |y|. The points of the seed stay.
 */
export function coarsened(curve: Curve, seed: Seed, threshold: number): Curve {
  const { mesh } = curve;
  const allowed = threshold * curve.height();
  const fixed = new Set(seed.mesh);
  const kept = [mesh[0]];
  for (let k = 0; k < curve.elements; k++) {
    if (!fixed.has(mesh[k + 1]) && canJoin(curve, k, allowed)) k++;
    kept.push(mesh[k + 1]);
  }
  return kept.length === mesh.length ? curve : curve.on(kept);
}
