/**
 * Along a path a shock narrows and drifts. Its place is so sensitive that Newton's method can follow
 * only tiny changes of its shape, so the mesh is stretched to make the change beforehand.
 */
import { rule as working } from '../../../../../generated/adaptive/working.js';
import { Curve, locate, type Curves, type Mesh } from '../../problem/piecewise-polynomial.js';

// In units of the spread of y'^4, which is a third of the width of tanh.
const REACH = 30;

export interface Shock {
  readonly centre: number;
  /** The distance beyond which nothing is left of it. */
  readonly reach: number;
}

/** The steepest place of a curve, from the moments of y'^4, if that is a lone shock. */
function shockIn(curve: Curve, fixed: Mesh): Shock | undefined {
  const { mesh } = curve;
  const places: number[] = [];
  const masses: number[] = [];
  for (let k = 0; k < curve.elements; k++) {
    const radius = (mesh[k + 1] - mesh[k]) / 2;
    working.nodes.forEach((t, i) => {
      const square = curve.within(k, t, 1) ** 2;
      places.push(mesh[k] + radius * (1 + t));
      masses.push(radius * working.weights[i] * square * square);
    });
  }
  const total = masses.reduce((sum, mass) => sum + mass);
  const mean = (of: (x: number) => number): number =>
    places.reduce((sum, x, i) => sum + (masses[i] / total) * of(x), 0);
  const centre = mean((x) => x);
  const reach = REACH * mean((x) => Math.abs(x - centre));
  const k = locate(fixed, centre, 0);
  return Math.min(centre - fixed[k], fixed[k + 1] - centre) > 3 * reach
    ? { centre, reach }
    : undefined;
}

/** That of the first unknown which has one. */
export function shockOf(curves: Curves, fixed: Mesh): Shock | undefined {
  let shock: Shock | undefined;
  for (const curve of curves) shock ??= shockIn(curve, fixed);
  return shock;
}

/** The curves with the shock moved and made `ratio` times as wide, if it stays near. Fixed mesh points stay. */
export function reshaped(
  curves: Curves,
  fixed: Mesh,
  { centre, reach }: Shock,
  move: number,
  ratio: number,
): Curves | undefined {
  if (!(Math.abs(move) < reach)) return undefined;
  const k = locate(fixed, centre, 0);
  const mesh = curves[0].mesh.map((x) => {
    const distance = Math.abs(x - centre);
    const room = x < centre ? centre - fixed[k] : fixed[k + 1] - centre;
    const share = Math.min(1, (room - distance) / (room - reach));
    const pull = (ratio - 1) * Math.sign(x - centre) * Math.min(distance, reach);
    return share > 0 ? x + share * (move + pull) : x;
  });
  return curves.map(({ degree, coefficients }) => new Curve(mesh, degree, coefficients));
}
