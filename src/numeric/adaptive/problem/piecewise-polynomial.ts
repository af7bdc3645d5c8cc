import { rule as checking } from '../../../../generated/adaptive/checking.js';
import type { Envelope, SplitFunction } from './kernel.js';
import { seriesAt } from './legendre.js';

/** The increasing ends of the elements. */
export type Mesh = readonly number[];

/** The element that holds `base + offset`, or the nearest. At a mesh point, the one to its right. */
export function locate(mesh: Mesh, base: number, offset: number): number {
  let low = 0;
  let high = mesh.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (base - mesh[middle] + offset >= 0) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Where `base + offset` lies in element k, from -1 to 1. */
export const positionIn = (mesh: Mesh, k: number, base: number, offset: number): number =>
  (2 * (base - mesh[k] + offset)) / (mesh[k + 1] - mesh[k]) - 1;

/**
 * A piecewise polynomial. Each element has `degree + 2` numbers: its Legendre coefficients, and one
 * that the scalar element keeps, by which its collocated y' differs from their derivative.
 */
export class Curve {
  readonly mesh: Mesh;
  readonly degree: number;
  readonly coefficients: Float64Array;
  /** Its height, its bound and its distance from another are taken relative to this. */
  readonly envelope: Envelope | undefined;

  constructor(mesh: Mesh, degree: number, coefficients: Float64Array, envelope?: Envelope) {
    this.envelope = envelope;
    this.mesh = mesh;
    this.degree = degree;
    this.coefficients = coefficients;
  }

  /** The nearest polynomials to a function, in the mean square. */
  static fit(source: SplitFunction, mesh: Mesh, degree: number): Curve {
    const curve = new Curve(mesh, degree, new Float64Array((mesh.length - 1) * (degree + 2)));
    for (let k = 0; k < mesh.length - 1; k++) curve.fitElement(source, k);
    return curve;
  }

  private fitElement(source: SplitFunction, k: number): void {
    const { points, nodes, weights, values } = checking;
    const { mesh, degree, coefficients } = this;
    const at = k * (degree + 2);
    const radius = (mesh[k + 1] - mesh[k]) / 2;
    // Fitting the departure from one value keeps the slope on a short element free of rounding.
    const level = source(mesh[k], radius * (1 + nodes[0]));
    coefficients[at] = level;
    for (let i = 1; i < points; i++) {
      const weighted = weights[i] * (source(mesh[k], radius * (1 + nodes[i])) - level);
      for (let j = 0; j <= degree; j++)
        coefficients[at + j] += (j + 0.5) * weighted * values[j * points + i];
    }
    // There rounding in the last terms would still swamp the high derivatives.
    const noise = 8 * Number.EPSILON * Math.abs(level);
    for (let j = degree; j > 0 && Math.abs(coefficients[at + j]) <= noise; j--)
      coefficients[at + j] = 0;
  }

  get elements(): number {
    return this.mesh.length - 1;
  }

  envelopeOn(k: number): number {
    return this.envelope ? this.envelope(this.mesh[k] / 2 + this.mesh[k + 1] / 2) : 1;
  }

  /** Derivative `order` at position t of element k. */
  within(k: number, t: number, order: number): number {
    let value = seriesAt(this.coefficients, k * (this.degree + 2), this.degree, t, order);
    for (let d = 0; d < order; d++) value *= 2 / (this.mesh[k + 1] - this.mesh[k]);
    return value;
  }

  at(base: number, offset: number, order: number): number {
    const k = locate(this.mesh, base, offset);
    return this.within(k, positionIn(this.mesh, k, base, offset), order);
  }

  /** The sum of the sizes of element k's coefficients from `first` to `last`. */
  mass(k: number, first: number, last: number): number {
    const at = k * (this.degree + 2);
    let total = 0;
    for (let j = first; j <= last; j++) total += Math.abs(this.coefficients[at + j]);
    return total;
  }

  /** The largest |y|, or a little less: from the ends of the elements, and from their coefficients. */
  height(): number {
    const { coefficients, degree } = this;
    let height = 0;
    for (let k = 0, at = 0; at < coefficients.length; k++, at += degree + 2) {
      let even = coefficients[at];
      let odd = 0;
      let largest = 0;
      for (let j = 1; j < degree; j += 2) {
        odd += coefficients[at + j];
        even += coefficients[at + j + 1];
        const pair = Math.abs(coefficients[at + j]) + Math.abs(coefficients[at + j + 1]);
        if (pair > largest) largest = pair;
      }
      // No two coefficients of a function within 1 of 0 add up to more than 8 at these degrees.
      const own = Math.max(Math.abs(even) + Math.abs(odd), Math.abs(coefficients[at]), largest / 8);
      height = Math.max(height, own / this.envelopeOn(k));
    }
    return height;
  }

  /** A bound on |y|. */
  bound(): number {
    let bound = 0;
    for (let k = 0; k < this.elements; k++)
      bound = Math.max(bound, this.mass(k, 0, this.degree) / this.envelopeOn(k));
    return bound;
  }

  /** A bound on the distance from a curve on the same mesh, of this degree or lower. */
  distance(other: Curve, lastCounted = this.degree): number {
    const [own, theirs] = [this.coefficients, other.coefficients];
    const shared = Math.min(other.degree, lastCounted);
    let largest = 0;
    for (let k = 0; k < this.elements; k++) {
      const at = k * (this.degree + 2);
      const otherAt = k * (other.degree + 2);
      let total = this.mass(k, shared + 1, lastCounted);
      for (let j = 0; j <= shared; j++) total += Math.abs(own[at + j] - theirs[otherAt + j]);
      largest = Math.max(largest, total / this.envelopeOn(k));
    }
    return largest;
  }

  /** The same function on a finer mesh, or the nearest to it on any other. */
  on(mesh: Mesh): Curve {
    if (mesh === this.mesh) return this;
    const { degree, coefficients } = this;
    const curve = new Curve(
      mesh,
      degree,
      new Float64Array((mesh.length - 1) * (degree + 2)),
      this.envelope,
    );
    const source: SplitFunction = (base, offset) => this.at(base, offset, 0);
    for (let k = 0; k < curve.elements; k++) {
      const own = locate(this.mesh, mesh[k], 0);
      if (this.mesh[own] !== mesh[k] || this.mesh[own + 1] !== mesh[k + 1])
        curve.fitElement(source, k);
      else
        for (let j = 0; j <= degree; j++)
          curve.coefficients[k * (degree + 2) + j] = coefficients[own * (degree + 2) + j];
    }
    return curve;
  }

  /** This fraction of the way to a curve of the same mesh and degree. */
  towards(other: Curve, fraction: number): Curve {
    if (fraction === 1) return other;
    const blend = this.coefficients.map((own, j) => own + fraction * (other.coefficients[j] - own));
    return new Curve(this.mesh, this.degree, blend, other.envelope);
  }
}

/** A curve for each unknown, all on one mesh. */
export type Curves = readonly Curve[];

export const curvesOn = (curves: Curves, mesh: Mesh): Curves =>
  mesh === curves[0].mesh ? curves : curves.map((curve) => curve.on(mesh));

export const areFinite = (curves: Curves): boolean =>
  curves.every((curve) => Number.isFinite(curve.bound()));

/** The element and its end, -1 or 1, that stand for a point of the mesh. */
export function endAt(mesh: Mesh, x: number): [k: number, end: number] {
  const k = locate(mesh, x, 0);
  return [k, positionIn(mesh, k, x, 0) > 0 ? 1 : -1];
}
