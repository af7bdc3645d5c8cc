/** Decides from a problem's expressions whether samples of its coefficients can be trusted. */
import { compileBounds } from '../../generator/language/expression/bounds.js';
import { enclosedGuards } from '../numeric/adaptive/mesh/guards.js';
import type { Enclosure, Guard } from '../numeric/adaptive/problem/kernel.js';
import { landmarksOf } from '../numeric/adaptive/mesh/landmarks.js';
import type { SchemeKernel } from '../numeric/fixed-mesh/kernel.js';

const ENCLOSED = new WeakMap<SchemeKernel, Guard<Enclosure>[]>();

/** True if a coefficient or a history has a corner, or a feature that is narrow beside the domain. */
export function hasNarrowFeature(kernel: SchemeKernel, parameters: Float64Array): boolean {
  if (!kernel.features) return false;
  const guards = ENCLOSED.get(kernel) ?? enclosedGuards(kernel.features, compileBounds);
  ENCLOSED.set(kernel, guards);
  const { from, to, shifted } = kernel.equation(parameters);
  const shifts = [0, ...shifted.map(({ by }) => by)];
  const regions = {
    domain: [from, to],
    left: [from + Math.min(...shifts), from],
    right: [to, to + Math.max(...shifts)],
  };
  return guards.some((guard) => {
    const [low, high] = regions[guard.region];
    return low < high && landmarksOf(guard, low, high, parameters).length > 0;
  });
}
