/** The curves from which a nonlinear problem starts. */
import { rule as working } from '../../../../generated/adaptive/working.js';
import type { StartingSolution } from '../../solution.js';
import { Curve, type Curves, type Mesh } from '../problem/piecewise-polynomial.js';
import { spacingAt } from '../problem/doubles.js';
import type { BoundProblem, Condition, SplitFunction } from '../problem/kernel.js';
import { residualsAt } from './linearisation.js';
import { subdivided } from '../mesh/refine.js';
import { meshWith } from '../mesh/initial-mesh.js';

const GUESS_ACCURACY = 1e-5;
const MOST_GUESS_ELEMENTS = 400;

/** By unknown, where one is given. */
type Guesses = readonly (SplitFunction | undefined)[];

/** The value of reading r that meets a condition, by Newton's method. NaN if none is found. */
function levelOf({ tangent }: Condition, values: number[], r: number): number {
  for (values[r] of [0, 1, -1]) {
    for (let step = 0; step < 60 && Number.isFinite(values[r]); step++) {
      const weights = tangent(values);
      const rest = values.reduce(
        (total, value, other) =>
          other === r || value === 0 ? total : total - weights[other] * value,
        weights[values.length],
      );
      const next = rest / weights[r];
      if (Math.abs(next - values[r]) <= 1e-12 * Math.abs(values[r])) return next;
      values[r] = next;
    }
  }
  return NaN;
}

/** The values that the conditions suggest for an unknown if all slopes are 0, by share of the domain. */
function levelsOf(problem: BoundProblem, guesses: Guesses, unknown: number): Map<number, number> {
  const { from, to, conditions, aliases = [] } = problem;
  const isSlope = (j: number): boolean =>
    j !== unknown && aliases.some((alias) => alias.unknown === j);
  const levels = new Map<number, number>();
  for (const condition of conditions) {
    const { readings } = condition;
    if (readings[0]?.isTail) continue;
    const open = readings.filter(
      ({ unknown: j, order }) => order === 0 && !guesses[j] && !isSlope(j),
    );
    if (open.length !== 1 || open[0].unknown !== unknown) continue;
    const values = readings.map(
      ({ unknown: j, order, x }) => (order === 0 && guesses[j]?.(x, 0)) || 0,
    );
    const [share, level] = [
      (open[0].x - from) / (to - from),
      levelOf(condition, values, readings.indexOf(open[0])),
    ];
    if (Number.isFinite(level) && !levels.has(share)) levels.set(share, level);
  }
  return levels;
}

/** The polynomial through those values, which for two ends is a line, bent by this many times their size. */
function plainShape(
  { from, to }: BoundProblem,
  levels: Map<number, number>,
  bend: number,
): SplitFunction {
  const [shares, differences] = [[...levels.keys()], [...levels.values()]];
  const size = Math.max(0, ...differences.map(Math.abs)) || 1;
  for (let k = 1; k < shares.length; k++)
    for (let j = shares.length - 1; j >= k; j--)
      differences[j] = (differences[j] - differences[j - 1]) / (shares[j] - shares[j - k]);
  return (base, offset) => {
    const s = (base - from + offset) / (to - from);
    const through = differences.reduceRight(
      (rest, difference, j) => difference + rest * (s - shares[j]),
      0,
    );
    // An end that suggests no value is lifted with the middle.
    const bump = shares.reduce((product, at) => product * 2 * (at < 1 ? s - at : 1 - s), 1);
    return through + bend * size * bump;
  };
}

/** The curves with each unknown that is another's derivative made so, but for those that are `kept`. */
export function withAliases(
  { aliases = [], orders }: BoundProblem,
  curves: Curves,
  kept: Guesses = [],
): Curves {
  const all = [...curves];
  for (const { unknown, of, factor } of aliases) {
    if (kept[unknown]) continue;
    const { mesh, degree } = all[of];
    all[unknown] = Curve.fit(
      (base, offset) => factor * all[of].at(base, offset, orders[of]),
      mesh,
      degree,
    );
  }
  return all;
}

/** The curves with each flux made what its bracket holds. The equation that defines it is `value - flux = 0`. */
function withFluxes(problem: BoundProblem, curves: Curves): Curves {
  const { fluxes = [] } = problem;
  return fluxes.reduceRight((all, { flux, of }, i) => {
    const equation = fluxes.slice(i + 1).find((next) => next.of === of)?.flux ?? of;
    const sample = residualsAt(
      { ...problem, sample: problem.sampleAsStated ?? problem.sample },
      all,
    );
    const value: SplitFunction = (base, offset) =>
      all[flux].at(base, offset, 0) + (sample(base, offset).residuals[equation] || 0);
    return all.map((curve, j) =>
      j === flux ? Curve.fit(value, curve.mesh, working.points) : curve,
    );
  }, curves);
}

function startOn(problem: BoundProblem, mesh: Mesh, guesses: Guesses, bend: number): Curves {
  const curves = problem.orders.map((_, j) => {
    const shape = guesses[j] ?? plainShape(problem, levelsOf(problem, guesses, j), bend);
    return Curve.fit(shape, mesh, working.points);
  });
  return withFluxes(problem, withAliases(problem, curves, guesses));
}

export const plainStart = (problem: BoundProblem, mesh: Mesh): Curves =>
  startOn(problem, mesh, [], 0);

/** From what the problem states, on this very mesh. */
export const statedStart = (problem: BoundProblem, mesh: Mesh): Curves =>
  startOn(problem, mesh, problem.guess ?? [], 0);

/** The same, bent where no guess is stated, so that no unknown is 0 throughout. */
export const genericStart = (problem: BoundProblem, mesh: Mesh): Curves =>
  startOn(problem, mesh, problem.guess ?? [], 0.3);

/** A mesh fine enough to keep the shape of each guess. */
function meshFor(guesses: Guesses, start: Mesh): Mesh {
  const degree = working.points;
  for (let mesh = start; ;) {
    const coarse = mesh;
    const curves = guesses.flatMap((guess) => (guess ? [Curve.fit(guess, coarse, degree)] : []));
    const allowed = curves.map((curve) => GUESS_ACCURACY * curve.height());
    mesh = subdivided(coarse, (k, cuts) => {
      const [from, to] = [coarse[k], coarse[k + 1]];
      const isWide =
        to - from > Math.max(1e3 * spacingAt(from), 1e-14 * (start[start.length - 1] - start[0]));
      if (isWide && curves.some((curve, j) => curve.mass(k, degree - 1, degree) > allowed[j]))
        cuts.push(from / 2 + to / 2);
    });
    if (mesh === coarse || mesh.length > MOST_GUESS_ELEMENTS + start.length) return coarse;
  }
}

/** An earlier solution as guesses. Its own mesh shows where its layers are. */
function fromEarlier(
  { to, functions, guess = [], orders }: BoundProblem,
  earlier: StartingSolution,
  seeded: Mesh,
): [Mesh, Guesses] {
  const { x, components = [earlier], found = [] } = earlier;
  const every = Math.ceil(x.length / MOST_GUESS_ELEMENTS);
  const points = x.filter((_, j) => j % every === 0);
  const guesses = orders.map((_, j): SplitFunction | undefined => {
    const [component, constant] =
      j < functions ? [components[j]] : [undefined, found[j - functions]];
    if (component) return (base, offset) => component.at(Math.min(base + offset, to));
    return constant === undefined ? guess[j] : () => constant;
  });
  return [meshWith(seeded, points), guesses];
}

/** The user's start, if there is one; then the plainest curves that meet the conditions, and bent ones. */
export function startsOf(
  problem: BoundProblem,
  seeded: Mesh,
  earlier?: StartingSolution,
): { readonly guess?: Curves; readonly plain: readonly Curves[] } {
  const { functions, guess: stated = [] } = problem;
  const constants = stated.map((guess, j) => (j < functions ? undefined : guess));
  const plain = [0, 1, -1].map((bend) => startOn(problem, seeded, constants, bend));
  if (!earlier && !stated.slice(0, functions).some(Boolean)) return { plain };
  const [mesh, guesses] = earlier
    ? fromEarlier(problem, earlier, seeded)
    : [meshFor(stated, seeded), stated];
  return { guess: startOn(problem, mesh, guesses, 0), plain };
}
