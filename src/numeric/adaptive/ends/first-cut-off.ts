/** Where an infinite domain is first cut off: past all that the problem names, and some decay lengths out. */
import { rule as working } from '../../../../generated/adaptive/working.js';
import { unlessRefused } from '../../attempt.js';
import type { StartingSolution } from '../../solution.js';
import { GeneralElement } from '../elements/general/element.js';
import { frozenAt } from '../elements/general/modes.js';
import { ofSystem } from '../elements/measured-system.js';
import type { Family } from '../instance.js';
import { zerosOf } from '../mesh/interval-zeros.js';
import { statedStart } from '../nonlinear/initial-guess.js';
import { tangentAt } from '../nonlinear/linearisation.js';
import { reachesOf } from '../problem/arguments.js';
import { spacingAt } from '../problem/doubles.js';
import { linearEquation } from '../problem/equation.js';
import { areFinite } from '../problem/piecewise-polynomial.js';
import { singularitiesOf, withSingularEnds } from './singular-ends.js';

const FAR = 1e60;
// The fastest mode has this many decay lengths before the first cut-off. A guess or an eigenvalue needs
// room for its shape; without one, a short domain leads Newton's method to the plainest solution.
const [ROOMY, SHORT] = [8, 2];

/** The problem between cut-offs at any distance from a centre. */
export class CutOffs {
  readonly family: Family;
  readonly isInfinite: readonly boolean[];
  /** The finite end, or else the middle of what the problem names. */
  readonly centre: number;
  /** How far from the centre the conditions name points, and the coefficients have plain features. */
  readonly named: number;
  readonly featured: number;
  private readonly parameters: Float64Array;
  /** True if a guess or an eigenvalue says which solution is meant. */
  private readonly hasShape: boolean;

  constructor(family: Family, parameters: Float64Array) {
    this.family = family;
    this.parameters = parameters;
    this.isInfinite = family.kernel.isInfinite ?? [];
    const widest = Float64Array.of(...parameters, -FAR, FAR);
    const {
      from,
      to,
      conditions,
      isEigenproblem,
      guess = [],
      functions,
      shifts,
      remote,
    } = family.bind(widest);
    this.hasShape = isEigenproblem === true || guess.slice(0, functions).some(Boolean);
    const isNear = (x: number): boolean => Math.abs(x) < FAR / 1e6;
    const points = conditions.flatMap(({ readings }) => readings.map(({ x }) => x)).filter(isNear);
    const features = family.guards
      .flatMap(({ region, argument, slope }) => (region === 'domain' ? [argument, slope] : []))
      .flatMap((line) => (line?.straight ? zerosOf(line, from, to, widest) : []))
      .filter(isNear);
    const middleOf = (all: readonly number[]): number | undefined =>
      all.length > 0 ? Math.min(...all) / 2 + Math.max(...all) / 2 : undefined;
    this.centre = [from, to].find(isNear) ?? middleOf(points) ?? middleOf(features) ?? 0;
    // Where a term reads the centre, and what it reads there.
    const lines = [
      ...shifts.map(({ by }) => [1, by]),
      ...remote
        .flatMap(reachesOf)
        .flatMap(({ slope, rest, isStraight }) => (isStraight ? [[slope, rest(0, 0)]] : [])),
    ];
    const copies = lines.flatMap(([slope, rest]) => [
      (this.centre - rest) / slope,
      slope * this.centre + rest,
    ]);
    [this.named, this.featured] = [points, [...features, ...copies.filter(isNear)]].map((all) =>
      Math.max(0, ...all.map((x) => Math.abs(x - this.centre))),
    );
  }

  /** The kernel's parameters, for cut-offs this far out. */
  at(reach: number): Float64Array {
    return Float64Array.of(...this.parameters, this.centre - reach, this.centre + reach);
  }

  /** The points at these distances from the centre, on each infinite side. */
  pointsAt(distances: readonly number[]): number[] {
    return [-1, 1].flatMap((way, side) =>
      this.isInfinite[side] ? distances.map((distance) => this.centre + way * distance) : [],
    );
  }

  /** The decay lengths in `reach` of the fastest mode half way out: at the guess, or one step from a plain start. */
  private decayLengths(reach: number): number {
    const { family, centre, isInfinite } = this;
    const parameters = this.at(reach);
    const bound = family.bind(parameters);
    const problem = withSingularEnds(
      bound,
      singularitiesOf(bound, family.poles, parameters, isInfinite),
    );
    const mesh = [centre, ...this.pointsAt([reach / 4, 0.75 * reach, reach])].sort((p, q) => p - q);
    let equation = linearEquation(problem);
    if (!family.kernel.linear) {
      equation = tangentAt(problem, statedStart(problem, mesh));
      const stepped = this.hasShape
        ? undefined
        : ofSystem(equation, mesh, (system) => system.solve());
      if (stepped && areFinite(stepped)) equation = tangentAt(problem, stepped);
    }
    const element = new GeneralElement(working);
    return Math.min(
      ...this.pointsAt([reach / 2]).map((middle) => {
        element.place(equation, middle - reach / 4, middle + reach / 4);
        return (
          4 *
          Math.max(
            ...frozenAt(problem, element, working.points / 2).roots.map(({ re }) => Math.abs(re)),
          )
        );
      }),
    );
  }

  firstReach(earlier?: StartingSolution): number {
    const least = Math.max(2 * this.named, 2 * this.featured, 1e6 * spacingAt(this.centre), 1e-80);
    if (earlier) {
      const extent = [earlier.x[0], earlier.x[earlier.x.length - 1]].map((x) =>
        Math.abs(x - this.centre),
      );
      return Math.max(least, ...extent);
    }
    // A coefficient that overflows has left its own scale far behind.
    const lengthsIn = (reach: number): number =>
      unlessRefused(() => this.decayLengths(reach)) ?? Infinity;
    const enough = this.family.kernel.linear || this.hasShape ? ROOMY : SHORT;
    const unit = Math.max(1, least);
    let [reach, lengths] = [unit, lengthsIn(unit)];
    while (lengths < enough) {
      // An equation such as Laplace's has no scale of its own.
      if ((reach *= 2) > 1e15 * unit) return Math.max(unit, Math.abs(this.centre));
      lengths = lengthsIn(reach);
      if (lengths >= enough) return lengths < Infinity ? reach : Math.max(unit, reach / 16);
    }
    while (reach / 2 >= least) {
      const fewer = lengthsIn(reach / 2);
      if (fewer < enough || (fewer < Infinity && fewer > 0.9 * lengths)) return reach;
      [reach, lengths] = [reach / 2, fewer];
    }
    return lengths < Infinity ? reach : unit;
  }
}
