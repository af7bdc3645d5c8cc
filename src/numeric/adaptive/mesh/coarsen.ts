import { curvesOn, type Curve, type Curves } from '../problem/piecewise-polynomial.js';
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
 * The curves on a mesh without the points that they no longer need, such as those that a layer has
 * left behind. `threshold` is relative to the size of each. The points of the seed stay.
 */
export function coarsened(
  { curves, sizes }: { readonly curves: Curves; readonly sizes: readonly number[] },
  seed: Seed,
  threshold: number,
): Curves {
  const [{ mesh }] = curves;
  const fixed = new Set(seed.mesh);
  const kept = [mesh[0]];
  for (let k = 0; k < mesh.length - 1; k++) {
    if (
      !fixed.has(mesh[k + 1]) &&
      curves.every((curve, j) => canJoin(curve, k, threshold * sizes[j]))
    )
      k++;
    kept.push(mesh[k + 1]);
  }
  return kept.length === mesh.length ? curves : curvesOn(curves, kept);
}
