/** Where a solution's layers are, read from the peaks of its derivatives. */
import type { Layer } from '../solution.js';
import type { Curve } from './problem/piecewise-polynomial.js';

// A layer is at most this part of the domain wide.
const WIDEST = 0.125;
// At these many widths from a layer its derivative has fallen by 4. That of a wave would be back.
const APRON = [3.6, 4.3, 5.2, 6.3, 7.9];

/** The size of one derivative of a curve, and its peaks. */
class Profile {
  /** At each mesh point, from the shorter element beside it, which knows it better. */
  readonly sizes: number[] = [];
  private readonly curve: Curve;
  private readonly order: number;

  constructor(curve: Curve, order: number) {
    const { mesh, elements } = curve;
    this.curve = curve;
    this.order = order;
    for (let j = 0; j <= elements; j++) {
      const fromRight = j === 0 || (j < elements && mesh[j + 1] - mesh[j] < mesh[j] - mesh[j - 1]);
      this.sizes.push(
        Math.abs(fromRight ? curve.within(j, -1, order) : curve.within(j - 1, 1, order)),
      );
    }
  }

  /** It is 0 outside the domain. */
  at(x: number): number {
    const { mesh, elements } = this.curve;
    return x < mesh[0] || x > mesh[elements] ? 0 : Math.abs(this.curve.at(x, 0, this.order));
  }

  isPeak(j: number): boolean {
    const { sizes } = this;
    return (
      (j === 0 || sizes[j] > sizes[j - 1]) && (j + 1 === sizes.length || sizes[j] >= sizes[j + 1])
    );
  }

  /** The top of the peak at inner mesh point j: steps to either side, each half as long as the last. */
  summit(j: number): number {
    const { mesh } = this.curve;
    let x = mesh[j];
    let top = this.sizes[j];
    for (let step = Math.min(mesh[j + 1] - x, x - mesh[j - 1]) / 2, count = 0; count < 7; count++) {
      const [left, right] = [this.at(x - step), this.at(x + step)];
      if (left > top || right > top) x += left > right ? -step : step;
      top = Math.max(top, left, right);
      step /= 2;
    }
    return x;
  }

  /** How far from x, near mesh point j, the peak has fallen by e. Infinity if it does not stay down. */
  fall(j: number, x: number, peak: number, way: number): number {
    const { mesh } = this.curve;
    let i = j;
    while (i >= 0 && i < mesh.length && (this.sizes[i] > peak / Math.E || (mesh[i] - x) * way <= 0))
      i += way;
    if (i < 0 || i >= mesh.length) return Infinity;
    // Secant steps on the logarithm, which is straight for an exponential layer.
    let width = Math.abs(mesh[i] - x);
    for (let step = 0, near = 0, far = width; step < 8; step++) {
      const drop = Math.log(peak / this.at(x + way * width));
      if (Math.abs(drop - 1) < 0.02) break;
      if (drop > 1) far = width;
      else near = width;
      const secant = width / (step === 0 ? drop : drop ** 0.7);
      width = secant > near && secant < far ? secant : (near + far) / 2;
    }
    return APRON.some((widths) => this.at(x + way * widths * width) > peak / 4) ? Infinity : width;
  }
}

/** The layer whose peak is at mesh point j, if it is one. */
function layerAt({ mesh, elements }: Curve, profile: Profile, j: number): Layer | undefined {
  const kind = j === 0 ? 'left' : j === elements ? 'right' : 'interior';
  const x = kind === 'interior' ? profile.summit(j) : mesh[j];
  const peak = Math.max(profile.sizes[j], profile.at(x));
  const before = kind === 'left' ? 0 : profile.fall(j, x, peak, -1);
  const after = kind === 'right' || before === Infinity ? 0 : profile.fall(j, x, peak, 1);
  const width = kind === 'interior' ? (before + after) / 2 : before + after;
  return width < WIDEST * (mesh[elements] - mesh[0]) ? { kind, x, width } : undefined;
}

/** A spike has a peak of y' on each flank. If the peak at inner mesh point j is the first, the spike. */
function spikeAt(curve: Curve, profile: Profile, j: number): Layer | undefined {
  const { mesh, elements } = curve;
  const slope = curve.at(mesh[j], 0, 1);
  const turn = (x: number): number => curve.at(x, 0, 1) / slope;
  let next = j + 1;
  while (next < elements && !profile.isPeak(next)) next++;
  const back = next < elements ? turn(mesh[next]) : 0;
  if (!(back < -0.3 && back > -3)) return undefined;
  const [first, second] = [profile.summit(j), profile.summit(next)];
  // The flanks of exp(-x^2) lie 0.71 of its width from its top.
  const [x, width] = [first / 2 + second / 2, Math.SQRT1_2 * (second - first)];
  const isAlone = APRON.every(
    (widths) =>
      profile.at(x - widths * width) + profile.at(x + widths * width) < Math.abs(slope) / 3,
  );
  return isAlone && 2 * width < WIDEST * (mesh[elements] - mesh[0])
    ? { kind: 'interior', x, width }
    : undefined;
}

/** `noise` is the error of y: a layer must stand well above it. */
export function layersOf(curve: Curve, noise: number): Layer[] {
  const { mesh, elements } = curve;
  const layers: Layer[] = [];
  const isKnown = (at: number): boolean =>
    layers.some(({ x, width }) => Math.abs(x - at) < 8 * width);
  // A step shows in y'. A corner, or a layer in y' alone, shows only in y''.
  for (let order = 1; order <= 2; order++) {
    const profile = new Profile(curve, order);
    for (let j = 0; j <= elements; j++) {
      if (!profile.isPeak(j) || isKnown(mesh[j])) continue;
      const standsOut = (width: number): boolean => profile.sizes[j] * width ** order > 100 * noise;
      if (!standsOut(mesh[Math.min(j + 1, elements)] - mesh[Math.max(j - 1, 0)])) continue;
      const mayBeSpike = order === 1 && j > 0 && j < elements;
      const layer = (mayBeSpike && spikeAt(curve, profile, j)) || layerAt(curve, profile, j);
      if (layer && standsOut(layer.width)) layers.push(layer);
    }
  }
  return layers.sort((p, q) => p.x - q.x);
}
