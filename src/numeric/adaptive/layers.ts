/** Where a solution's layers are, read from the peaks of its derivatives at the mesh points. */
import type { Layer } from '../solution.js';
import type { Curve } from './curve.js';

// A layer is at most this part of the domain wide, and this many widths away it has fallen by 4.
const [WIDEST, APRON] = [0.125, 4];

/** |y'| or |y''| at each mesh point, from the shorter element beside it, which knows it better. */
function profile(curve: Curve, order: number): number[] {
  const { mesh, elements } = curve;
  return mesh.map((x, j) => {
    const fromRight = j === 0 || (j < elements && mesh[j + 1] - x < x - mesh[j - 1]);
    return Math.abs(fromRight ? curve.within(j, -1, order) : curve.within(j - 1, 1, order));
  });
}

/** The top of the peak near mesh point j, by golden section. */
function summit(size: (x: number) => number, low: number, high: number): number {
  for (let step = 0; step < 14; step++) {
    const part = 0.382 * (high - low);
    if (size(low + part) < size(high - part)) low += part;
    else high -= part;
  }
  return low / 2 + high / 2;
}

/** How far from x, going one way, the size has fallen by e for good. Infinity if it does not. */
function fallDistance(
  size: (x: number) => number,
  { mesh }: Curve,
  sizes: readonly number[],
  [j, x, peak]: readonly [number, number, number],
  way: number,
): number {
  const level = peak / Math.E;
  let i = j;
  while (i in mesh && (sizes[i] > level || (mesh[i] - x) * way <= 0)) i += way;
  if (!(i in mesh)) return Infinity;
  // Secant steps on the logarithm, which is straight for an exponential layer.
  let width = Math.abs(mesh[i] - x);
  for (let step = 0, near = 0, far = width; step < 4; step++) {
    const fall = Math.log(peak / size(x + way * width));
    if (Math.abs(fall - 1) < 0.02) break;
    [near, far] = fall > 1 ? [near, width] : [width, far];
    const secant = width / fall ** (step === 0 ? 1 : 0.7);
    width = secant > near && secant < far ? secant : (near + far) / 2;
  }
  for (const widths of [APRON, 1.3 * APRON, 1.7 * APRON]) {
    const beyond = x + way * widths * width;
    if (beyond > mesh[0] && beyond < mesh[mesh.length - 1] && size(beyond) > peak / 4)
      return Infinity;
  }
  return width;
}

/** `noise` is the error of y: a layer must stand well above it. */
export function layersOf(curve: Curve, noise: number): Layer[] {
  const { mesh, elements } = curve;
  const length = mesh[elements] - mesh[0];
  const layers: Layer[] = [];
  // A step shows in y'. A corner, or a layer in y' alone, shows only in y''.
  for (let order = 1; order <= 2; order++) {
    const sizes = profile(curve, order);
    const size = (x: number): number => Math.abs(curve.at(x, 0, order));
    for (let j = 0; j <= elements; j++) {
      if (sizes[j] <= (sizes[j - 1] ?? 0) || sizes[j] < (sizes[j + 1] ?? 0)) continue;
      const isKnown = ({ x, width }: Layer): boolean => Math.abs(x - mesh[j]) < 2 * APRON * width;
      const isEnd = j === 0 || j === elements;
      const span = mesh[Math.min(j + 1, elements)] - mesh[Math.max(j - 1, 0)];
      if (sizes[j] * span ** order < 100 * noise || layers.some(isKnown)) continue;
      const top = isEnd ? mesh[j] : summit(size, mesh[j - 1], mesh[j + 1]);
      const [x, peak] = size(top) > sizes[j] ? [top, size(top)] : [mesh[j], sizes[j]];
      const ways = isEnd ? [j === 0 ? 1 : -1] : [-1, 1];
      const width = Math.max(
        ...ways.map((way) => fallDistance(size, curve, sizes, [j, x, peak], way)),
      );
      if (!(width < WIDEST * length && peak * width ** order > 100 * noise)) continue;
      layers.push({ kind: isEnd ? (j === 0 ? 'left' : 'right') : 'interior', x, width });
    }
  }
  return layers.sort((p, q) => p.x - q.x);
}
