/**
 * A mesh point is a double, and the edge of a piece need not be. The sliver between them gets the
 * wrong piece, which matters if the piece itself is not much wider. Both solves of the check miss it alike.
 */
import { rule as checking } from '../../../generated/adaptive/checking.js';
import { rough } from '../wording.js';
import { System } from './elements/system.js';
import type { Instance } from './instance.js';
import { stateAt, tangentAt } from './nonlinear/linearisation.js';
import { spacingAt } from './problem/doubles.js';
import { linearEquation } from './problem/equation.js';
import type { AdaptiveKernel, BoundProblem } from './problem/kernel.js';
import { locate, type Curves } from './problem/piecewise-polynomial.js';

type Exact = NonNullable<AdaptiveKernel['exact']>;

// A mesh point lies within this many spacings of the edges that it stands for.
const WINDOW = 16;

/** The mesh points of the corners and ends that have another so near that rounding may show. */
function crowded({ problem, seed }: Instance, curves: Curves, tol: number): Set<number> {
  const { mesh } = curves[0];
  const places = [problem.from, ...seed.corners, problem.to].sort((p, q) => p - q);
  const isCrowded = (x: number, i: number): boolean =>
    Math.min(x - (places[i - 1] ?? -Infinity), (places[i + 1] ?? Infinity) - x) * tol <
    10 * spacingAt(x);
  return new Set(
    places.filter(isCrowded).map((x) => {
      const k = locate(mesh, x, 0);
      return x - mesh[k] < mesh[k + 1] - x ? k : k + 1;
    }),
  );
}

/** The offsets from x at which any of `places` changes sign, among those given. Each is straight between the zeros of those before it. */
function edgesBeside(places: (offset: number) => number[], given: readonly number[]): number[] {
  const known = given.map((offset) => ({ offset, values: places(offset) }));
  for (let k = 0; k < known[0].values.length; k++)
    for (let i = known.length - 1; i > 0; i--) {
      const [low, high] = [known[i - 1], known[i]];
      if (!(Math.sign(low.values[k]) * high.values[k] < 0)) continue;
      // From the nearer side, so that a zero very close to it keeps its digits.
      const [near, far] =
        Math.abs(low.values[k]) < Math.abs(high.values[k]) ? [low, high] : [high, low];
      const offset =
        near.offset +
        ((far.offset - near.offset) * near.values[k]) / (near.values[k] - far.values[k]);
      known.splice(i, 0, { offset, values: places(offset) });
    }
  return known.map(({ offset }) => offset);
}

/** By equation: how much more the derivative below the highest should rise at mesh point k. */
function missedRises(
  problem: BoundProblem,
  curves: Curves,
  k: number,
  exact: Exact,
  inputs: Float64Array,
): number[] {
  const { entries, rows, terms, orders } = problem;
  const { mesh } = curves[0];
  const x = mesh[k];
  const reaches = [-1, 1].map(
    (way) => way * Math.min(WINDOW * spacingAt(x), Math.abs((mesh[k + way] ?? Infinity) - x) / 2),
  );
  const places = (offset: number): number[] => exact.places(inputs, x, offset);
  const offsets = edgesBeside(places, [reaches[0], 0, reaches[1]]);
  const rises = orders.map(() => 0);
  if (offsets.length === 3) return rises;

  /** The highest derivatives that the piece at this offset asks for. */
  const highest = (offset: number, state: Float64Array): number[] => {
    const fields = exact.fields(inputs, x, offset, state);
    return orders.map((_, j) => {
      let rest = fields[entries.length + j];
      for (let field = rows[j] + 1; field < rows[j + 1]; field++)
        rest -= fields[field] * state[entries[field].term];
      return rest / fields[rows[j]];
    });
  };
  reaches.forEach((reach, side) => {
    const isMeshed = mesh[k + 2 * side - 1] !== undefined;
    const state = new Float64Array(terms.length);
    stateAt(state, problem, curves, 1, x, Float64Array.of(isMeshed ? reach : reaches[1 - side]));
    const taken = isMeshed ? highest(reach, state) : undefined;
    for (let i = 1; i < offsets.length; i++) {
      const [low, high] = [offsets[i - 1], offsets[i]];
      const middle = low / 2 + high / 2;
      if (!(middle * reach > 0) || low === reach || high === reach) continue;
      const [afterStart, afterEnd] = places(middle);
      const asked = afterStart > 0 && afterEnd < 0 ? highest(middle, state) : undefined;
      orders.forEach(
        (_, j) => (rises[j] += (high - low) * ((asked?.[j] ?? 0) - (taken?.[j] ?? 0)) || 0),
      );
    }
  });
  return rises;
}

export function edgeWarnings(
  { exact, isInfinite }: AdaptiveKernel,
  parameters: Float64Array,
  instance: Instance,
  curves: Curves,
  tol: number,
): string[] {
  if (!exact) return [];
  const { problem, linear } = instance;
  const { from, to, orders, rows, names } = problem;
  const { mesh } = curves[0];
  const inputs = isInfinite?.includes(true) ? Float64Array.of(...parameters, from, to) : parameters;
  const missed = [...crowded(instance, curves, tol)]
    .map((k) => ({ k, rises: missedRises(problem, curves, k, exact, inputs) }))
    .filter(({ rises }) => rises.some((rise) => rise !== 0));
  if (missed.length === 0) return [];

  const system = new System(
    linear ? linearEquation(problem) : tangentAt(problem, curves),
    checking,
    mesh,
  );
  const { points, weights } = checking;
  const source = new Float64Array(system.source.length);
  for (const { k, rises } of missed) {
    // In the narrower element the impulse is nearest to its place.
    const isBefore =
      (system.elements[k - 1]?.radius ?? Infinity) < (system.elements[k]?.radius ?? Infinity);
    const [at, i] = isBefore ? [k - 1, points - 1] : [k, 0];
    const { samples, size, radius } = system.elements[at];
    rises.forEach((rise, j) => {
      source[(at * orders.length + j) * points + i] +=
        (rise * samples[rows[j] * size + i]) / (weights[i] * radius);
    });
  }
  const response = system.respond(source);
  system.release();
  // Within a narrow piece no answer can be better than the rounding of x itself.
  const errors = names.map((_, j) => {
    let error = 0;
    for (let k = 0; k + 1 < mesh.length; k++)
      if (
        (mesh[k + 1] - mesh[k]) * tol > spacingAt(mesh[k]) ||
        64 * (mesh[k + 1] - mesh[k]) > to - from
      )
        for (const t of [-0.9, 0, 0.9])
          error = Math.max(error, Math.abs(response[j].within(k, t, 0)));
    return error;
  });
  const j = errors.findIndex((error, own) => error > 0.9 * tol * curves[own].height());
  if (j < 0) return [];
  const largest = ({ rises }: (typeof missed)[number]): number => Math.max(...rises.map(Math.abs));
  const { k } = missed.reduce((worst, one) => (largest(one) > largest(worst) ? one : worst));
  return [
    `${names[j]} misses the tolerance by an error of about ${rough(errors[j], 1)}, which the estimate leaves out: ` +
      `near ${rough(mesh[k], 10)} a piece is so narrow that rounding its edges to doubles changes its width. ` +
      'Move its place to 0, where doubles are finer, or widen it',
  ];
}
