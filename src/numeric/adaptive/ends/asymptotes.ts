/** Beyond a cut-off each unknown goes on as a polynomial: a constant, or a line as Blasius' f does. */
import { rule as working } from '../../../../generated/adaptive/working.js';
import type { Envelope } from '../problem/kernel.js';
import { Curve, type Curves, type Mesh } from '../problem/piecewise-polynomial.js';

const HIGHEST_DEGREE = 4;
// The part that is shown ends where the unknowns are this near their asymptotes, or for a slow decay at a multiple of where they are near.
const [SETTLED, NEAR, BEYOND_NEAR] = [1e-4, 0.03, 4];
const ROUND_NUMBERS = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];

/** The polynomial through a curve at points near a cut-off. */
class Asymptote {
  readonly degree: number;
  private readonly nodes: number[];
  private readonly differences: number[];

  /** Changes under `faint` count as none. */
  constructor(curve: Curve, centre: number, cutOff: number, faint: number, highest: number) {
    const valueAt = (share: number): number =>
      curve.at(cutOff - (1 - share) * (cutOff - centre), 0, 0);
    const [outer, inner] = [valueAt(1) - valueAt(1 / 2), valueAt(1 / 2) - valueAt(1 / 4)];
    const power = Math.round(Math.log2(outer / inner));
    const degree = (this.degree =
      Math.abs(inner) > faint && power > 0 && power <= HIGHEST_DEGREE
        ? Math.min(power, highest)
        : 0);
    const shares = Array.from({ length: degree + 1 }, (_, i) => 1 - i / 8);
    const nodes = (this.nodes = shares.map((share) => cutOff - (1 - share) * (cutOff - centre)));
    const differences = (this.differences = shares.map(valueAt));
    // Rounding must not take a limit of 0 to where a root of the unknown is undefined.
    if (Math.abs(differences[0]) < 4 * Number.EPSILON * curve.height()) differences[0] = 0;
    for (let k = 1; k <= degree; k++)
      for (let j = degree; j >= k; j--)
        differences[j] = (differences[j] - differences[j - 1]) / (nodes[j] - nodes[j - k]);
  }

  at(base: number, offset: number, order: number): number {
    const { degree, nodes, differences } = this;
    if (order > degree) return 0;
    // Horner's rule, with the derivatives carried along.
    const jet = [differences[degree]];
    for (let j = degree - 1; j >= 0; j--) {
      const distance = base - nodes[j] + offset;
      for (let d = jet.length; d >= 0; d--)
        jet[d] =
          (d < jet.length ? jet[d] * distance : 0) + (d > 0 ? d * jet[d - 1] : differences[j]);
    }
    return jet[order];
  }
}

/** Points that show a curve: the ends and the quarters of its elements. */
export const samplesOf = (mesh: Mesh): number[] => [
  mesh[0],
  ...mesh
    .slice(1)
    .flatMap((to, k) => [0.75, 0.5, 0.25, 0].map((share) => to - share * (to - mesh[k]))),
];

function roundedUp(distance: number): number {
  const unit = 10 ** Math.floor(Math.log10(distance));
  const round = ROUND_NUMBERS.find((factor) => factor * unit >= distance) ?? 10;
  return Number((round * unit).toPrecision(2));
}

interface Frame {
  readonly centre: number;
  /** The first `functions` curves decide what is shown, which is at least `least` to each infinite side. */
  readonly functions: number;
  readonly least: number;
  readonly tol: number;
  /** By side, then by unknown: the highest degree of its asymptote. */
  readonly highest: readonly (readonly number[])[];
}

/** A solution between cut-offs, continued to infinity. */
export class FarField {
  readonly curves: Curves;
  readonly domain: readonly number[];
  /** The mesh over the part where the solution changes. */
  readonly shownMesh: Mesh;
  /** By unknown: its largest size on that part, and how it grows beyond. */
  readonly sizes: readonly number[];
  readonly envelopes: readonly (Envelope | undefined)[];
  /** By side, then by unknown. A finite end has none. */
  private readonly asymptotes: readonly (readonly Asymptote[])[];

  constructor(
    curves: Curves,
    isInfinite: readonly boolean[],
    { centre, least, functions, tol, highest }: Frame,
  ) {
    const [{ mesh }] = curves;
    const ends = [mesh[0], mesh[mesh.length - 1]];
    const samples = samplesOf(mesh);
    this.curves = curves;
    this.domain = ends.map((x, side) => (isInfinite[side] ? (2 * side - 1) * Infinity : x));
    this.asymptotes = ends.map((cutOff, side) =>
      isInfinite[side]
        ? curves.map(
            (curve, j) =>
              new Asymptote(curve, centre, cutOff, (tol * curve.height()) / 10, highest[side][j]),
          )
        : [],
    );
    const [low, high] = ends.map((cutOff, side) => {
      if (!isInfinite[side]) return cutOff;
      const [way, reach] = [2 * side - 1, Math.abs(cutOff - centre)];
      const needs = curves.slice(0, functions).map((curve, j) => {
        const own = samples.filter((x) => way * (x - centre) >= 0);
        const gaps = own.map((x) =>
          Math.abs(curve.at(x, 0, 0) - this.asymptotes[side][j].at(x, 0, 0)),
        );
        const largest = gaps.reduce((p, q) => Math.max(p, q));
        const lastAbove = (share: number): number =>
          own.reduce(
            (most, x, i) => (gaps[i] > share * largest ? Math.max(most, way * (x - centre)) : most),
            0,
          );
        return largest > 100 * tol * curve.height()
          ? Math.min(lastAbove(SETTLED), BEYOND_NEAR * lastAbove(NEAR))
          : 0;
      });
      return centre + way * Math.min(reach, roundedUp(Math.max(least, ...needs) || reach / 16));
    });
    const isInner = (x: number): boolean =>
      x - low > (isInfinite[0] ? 1e-6 * (high - low) : 0) &&
      high - x > (isInfinite[1] ? 1e-6 * (high - low) : 0);
    this.shownMesh = [low, ...mesh.filter(isInner), high];
    const shown = samplesOf(this.shownMesh);
    this.sizes = curves.map((curve) =>
      shown.reduce((most, x) => Math.max(most, Math.abs(curve.at(x, 0, 0))), 0),
    );
    this.envelopes = this.sizes.map((size, j) => {
      if (size === 0 || this.asymptotes.every((own) => !own[j]?.degree)) return undefined;
      return (x) =>
        x >= low && x <= high
          ? 1
          : Math.max(1, Math.abs(this.asymptotes[Number(x > high)][j]?.at(x, 0, 0) ?? 0) / size);
    });
  }

  /** The degree of each asymptote. */
  get degrees(): number[] {
    return this.asymptotes.flat().map(({ degree }) => degree);
  }

  /** A derivative of an unknown past a cut-off; undefined between them. */
  beyond(unknown: number, base: number, offset: number, order: number): number | undefined {
    const [{ mesh }] = this.curves;
    const side = base + offset < mesh[0] ? 0 : base + offset > mesh[mesh.length - 1] ? 1 : -1;
    return this.asymptotes[side]?.[unknown]?.at(base, offset, order);
  }

  at(unknown: number, base: number, offset = 0): number {
    return this.beyond(unknown, base, offset, 0) ?? this.curves[unknown].at(base, offset, 0);
  }

  /** The curves on a mesh that may reach past the cut-offs. */
  on(mesh: Mesh): Curves {
    return this.curves.map((_, j) =>
      Curve.fit((base, offset) => this.at(j, base, offset), mesh, working.points),
    );
  }
}
