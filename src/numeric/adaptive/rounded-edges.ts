/**
 * A mesh point is a double, and the edge of a piece need not be. The sliver between them gets the
 * wrong piece, which matters if the piece itself is not much wider. Both solves of the check miss it alike.
 */
import { rule as checking } from '../../../generated/adaptive/checking.js';
import { unlessRefused } from '../attempt.js';
import { rough } from '../wording.js';
import { System } from './elements/system.js';
import type { Instance } from './instance.js';
import { stateAt, tangentAt } from './nonlinear/linearisation.js';
import { spacingAt } from './problem/doubles.js';
import { linearEquation } from './problem/equation.js';
import type { AdaptiveKernel, BoundProblem, Entry } from './problem/kernel.js';
import { locate, type Curves, type Mesh } from './problem/piecewise-polynomial.js';

type Exact = NonNullable<AdaptiveKernel['exact']>;

// A mesh point lies within this many spacings of the edges that it stands for.
const WINDOW = 16;
// Or, if their formula cancels, within this share of an element, where no node sees them.
const UNSEEN = 1e-5;
// Each takes about a millisecond.
const MOST_ELEMENTS = 300;

/** The places that have another so near that rounding may show in their distance. */
function crowded(given: readonly number[], tol: number): number[] {
  const places = [...given].sort((p, q) => p - q);
  return places.filter(
    (x, i) =>
      Math.min(x - (places[i - 1] ?? -Infinity), (places[i + 1] ?? Infinity) - x) * tol <
      10 * spacingAt(x),
  );
}

function nearestPoint(mesh: Mesh, x: number): number {
  const k = locate(mesh, x, 0);
  return x - mesh[k] < mesh[k + 1] - x ? k : k + 1;
}

/** The offsets from x at which any of `places` changes sign, among those given. Each is monotone between the zeros of those before it. */
function edgesBeside(places: (offset: number) => number[], given: readonly number[]): number[] {
  const known = given.map((offset) => ({ offset, values: places(offset) }));
  for (let k = 0; k < known[0].values.length; k++)
    for (let i = known.length - 1; i > 0; i--) {
      const [low, high] = [known[i - 1], known[i]];
      if (!(Math.sign(low.values[k]) * high.values[k] < 0)) continue;
      // From the nearer side, so that a zero very close to it keeps its digits.
      const [near, far] =
        Math.abs(low.values[k]) < Math.abs(high.values[k]) ? [low, high] : [high, low];
      const valueAt = (share: number): number =>
        places(near.offset + share * (far.offset - near.offset))[k] / near.values[k];
      let share = near.values[k] / (near.values[k] - far.values[k]);
      // From an extreme the zero is further off than a line says, by any number of powers of ten.
      if (valueAt(share) > 1e-6)
        for (let most = 1; share > 0 && most > 1.000001 * share;) {
          const middle = Math.sqrt(share * most);
          if (valueAt(middle) > 0) share = middle;
          else most = middle;
        }
      const offset = near.offset + share * (far.offset - near.offset);
      known.splice(i, 0, { offset, values: places(offset) });
    }
  return known.map(({ offset }) => offset);
}

/** The piece that holds from `edge` to `reach`, carried on past that edge: as a line, if it is nearly level. */
function continued(
  valuesAt: (offset: number) => number[],
  edge: number,
  reach: number,
): (offset: number) => number[] {
  const far = valuesAt(reach);
  if (!(edge / reach > 0 && edge / reach < 1 / 3)) return () => far;
  const [first, second] = [1.25, 1.5].map((share) => valuesAt(share * edge));
  return (offset) =>
    far.map((value, j) =>
      Math.abs(first[j] - value) < Math.abs(value) / 2
        ? first[j] + (second[j] - first[j]) * (4 * (offset / edge) - 5)
        : value,
    );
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
  const reaches = [-1, 1].map((way) => {
    const width = Math.abs((mesh[k + way] ?? x) - x);
    return way * Math.min(Math.max(WINDOW * spacingAt(x), UNSEEN * width), width / 2 || Infinity);
  });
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
    const edge = side === 0 ? offsets[1] : offsets[offsets.length - 2];
    const takenAt = isMeshed
      ? continued((offset) => highest(offset, state), edge, reach)
      : undefined;
    for (let i = 1; i < offsets.length; i++) {
      const [low, high] = [offsets[i - 1], offsets[i]];
      const middle = low / 2 + high / 2;
      if (!(middle * reach > 0) || low === reach || high === reach) continue;
      const [afterStart, afterEnd] = places(middle);
      const asked = afterStart > 0 && afterEnd < 0 ? highest(middle, state) : undefined;
      const taken = takenAt?.(middle);
      orders.forEach(
        (_, j) => (rises[j] += (high - low) * ((asked?.[j] ?? 0) - (taken?.[j] ?? 0)) || 0),
      );
    }
  });
  return rises;
}

/** Adds what the equations on element k would gain if no constant in them were rounded. */
function addRoundedConstants(
  source: Float64Array,
  system: System,
  curves: Curves,
  k: number,
  exact: Exact,
  inputs: Float64Array,
): void {
  const { problem } = system.equation;
  const { entries, terms, orders } = problem;
  const { from, offsets, samples, size } = system.elements[k];
  const state = new Float64Array(terms.length);
  for (let i = 0; i < checking.points; i++) {
    stateAt(state, problem, curves, 1, from, offsets.subarray(i));
    exact.fields(inputs, from, offsets[i], state).forEach((value, field) => {
      const entry = entries[field] as Entry | undefined;
      const own = entry?.equation ?? field - entries.length;
      const gain = (value - samples[field * size + i]) * (entry ? -state[entry.term] : 1);
      source[(k * orders.length + own) * checking.points + i] += gain || 0;
    });
  }
}

export function edgeWarnings(
  { exact, isInfinite }: AdaptiveKernel,
  parameters: Float64Array,
  instance: Instance,
  curves: Curves,
  tol: number,
): string[] {
  if (!exact) return [];
  const { problem, linear, seed } = instance;
  const { from, to, orders, rows, names } = problem;
  const { mesh } = curves[0];
  const inputs = isInfinite?.includes(true) ? Float64Array.of(...parameters, from, to) : parameters;
  // A smooth edge, or a sloping one, is moved by rounding as well.
  const points = [from, to, ...seed.corners, ...seed.centres].map(
    (x) => mesh[nearestPoint(mesh, x)],
  );
  const places = crowded([...new Set(points)], tol);
  // A pulse that starts at a corner moves with it, so the two roundings must be counted together.
  const corners = [
    ...crowded([from, ...seed.corners, to], tol),
    ...seed.corners.filter((x) => places.includes(mesh[nearestPoint(mesh, x)])),
  ];
  const missed = [...new Set(corners.map((x) => nearestPoint(mesh, x)))]
    .map((k) => ({ k, rises: missedRises(problem, curves, k, exact, inputs) }))
    .filter(({ rises }) => rises.some((rise) => rise !== 0));
  if (missed.length + places.length === 0) return [];

  const equation = linear ? linearEquation(problem) : tangentAt(problem, curves);
  const system = unlessRefused(() => new System(equation, checking, mesh));
  if (!system) return [];
  const { points: nodes, weights } = checking;
  const source = new Float64Array(system.source.length);
  for (const { k, rises } of missed) {
    // In the narrower element the impulse is nearest to its place.
    const isBefore =
      (system.elements[k - 1]?.radius ?? Infinity) < (system.elements[k]?.radius ?? Infinity);
    const [at, i] = isBefore ? [k - 1, nodes - 1] : [k, 0];
    const { samples, size, radius } = system.elements[at];
    rises.forEach((rise, j) => {
      source[(at * orders.length + j) * nodes + i] +=
        (rise * samples[rows[j] * size + i]) / (weights[i] * radius);
    });
  }
  const isNear = (k: number, x: number): boolean =>
    Math.max(mesh[k + 1] - x, x - mesh[k]) * tol < 100 * spacingAt(x);
  const moved = [...places, ...missed.map(({ k }) => mesh[k])];
  const narrow = [...system.elements.keys()].filter((k) => moved.some((x) => isNear(k, x)));
  for (const k of narrow.slice(0, MOST_ELEMENTS))
    addRoundedConstants(source, system, curves, k, exact, inputs);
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
  const place = missed.length > 0 ? mesh[missed[0].k] : places[0];
  return [
    `${names[j]} misses the tolerance by an error of about ${rough(errors[j], 1)}, which the estimate leaves out: ` +
      `near ${rough(place, 10)} a term is so narrow that rounding its edges to doubles changes its width. ` +
      'Move its place to 0, where doubles are finer, or widen it',
  ];
}
