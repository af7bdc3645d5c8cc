/** What two cut-offs that agree can both have missed: a slower process, or a change in the equation further out. */
import { failed, unlessRefused } from '../../attempt.js';
import { zerosOf } from '../mesh/interval-zeros.js';
import { residualsAt } from '../nonlinear/linearisation.js';
import type { FarField } from './asymptotes.js';
import type { CutOffs } from './first-cut-off.js';
import { changesOf, shareOf, type Stage, type Stages } from './stages.js';

// A slow process shows, and does not yet overwhelm the solve, over a wider range of cut-offs than one leap.
const [LEAP, LEAST_LEAP, MOST_LEAPS, FURTHEST] = [1e4, 50, 9, 1e19];
// Where rounding rules out the tolerance, a solve to this one still shows a gross change.
const ROUGHLY = 5e-5;
// The equation is tested at distances that grow by 4, up to 1e12 times the cut-off.
const [STEPS, STEPS_PER_SEARCH] = [20, 5];
const MOST_LANDMARKS = 64;

/** Past the cut-off: the zeros and extremes of each function's argument, and points beside and between them. */
function farLandmarks(
  cutOffs: CutOffs,
  distances: readonly number[],
  parameters: Float64Array,
): number[] {
  const lines = cutOffs.family.guards.flatMap(({ region, argument, slope }) =>
    region === 'domain' ? [argument, slope ?? []].flat() : [],
  );
  const points: number[] = [];
  for (let k = STEPS_PER_SEARCH; k < distances.length; k += STEPS_PER_SEARCH) {
    const outer = cutOffs.pointsAt([distances[k]]);
    cutOffs.pointsAt([distances[k - STEPS_PER_SEARCH]]).forEach((inner, side) => {
      const [low, high] = [Math.min(inner, outer[side]), Math.max(inner, outer[side])];
      const zeros = lines
        .flatMap((line) => zerosOf(line, low, high, parameters).slice(0, MOST_LANDMARKS))
        .sort((p, q) => p - q);
      zeros.forEach((x, i) =>
        points.push(x, x * (1 - 1e-13), x * (1 + 1e-13), x / 2 + (zeros[i + 1] ?? high) / 2),
      );
    });
  }
  return points;
}

/**
 * The least distance past the cut-off at which the asymptotes miss an equation by more than `allowed` of
 * its terms, each at the size of its unknown. Undefined if there is none.
 */
function firstDeparture(
  cutOffs: CutOffs,
  field: FarField,
  reach: number,
  allowed: number,
): number | undefined {
  const { centre, family } = cutOffs;
  const distances = Array.from({ length: STEPS + 1 }, (_, k) => reach * 4 ** k);
  const parameters = cutOffs.at(4 * distances[STEPS]);
  const problem = family.bind(parameters);
  const { entries, terms, orders, remote } = problem;
  // An integral adds up the error of an asymptote without bound.
  if (remote.some(({ integral }) => integral)) return undefined;
  const outer = cutOffs.pointsAt([...distances.slice(1), 4 * distances[STEPS]]);
  const sample = residualsAt(
    problem,
    field.on([...field.curves[0].mesh, ...outer].sort((p, q) => p - q)),
  );
  const departs = (x: number): boolean => {
    const { residuals, fields, state } = sample(x, 0);
    const room = orders.map(() => 0);
    entries.forEach(({ equation, term }, i) => {
      const { unknown, order } = terms[term];
      const size =
        Math.max(field.sizes[unknown], Math.abs(field.at(unknown, x))) /
        Math.abs(x - centre) ** order;
      room[equation] += Math.abs(fields[i]) * (allowed * size + 1e-14 * Math.abs(state[term]));
    });
    // Where a coefficient overflows, nothing can be told.
    return residuals.some(
      (residual, j) => Math.abs(residual) > room[j] && Number.isFinite(residual),
    );
  };
  const points = [
    ...cutOffs.pointsAt(distances.map((distance) => 2.6 * distance)),
    ...farLandmarks(cutOffs, distances, parameters),
  ];
  const first = points
    .sort((p, q) => Math.abs(p - centre) - Math.abs(q - centre))
    .find((x) => unlessRefused(() => departs(x)));
  return first === undefined ? undefined : Math.abs(first - centre);
}

/** How far a solution was confirmed, and by how much it changed on the way; or else how far out it departs. */
export interface Confirmation {
  readonly furthest: Stage;
  readonly changes: readonly number[];
  readonly departure?: number;
}

/**
 * After a fast transient a slow process can pass for a limit, and an echo can lie far out. So the problem
 * is solved again at cut-offs that are far greater, for as long as doubles allow. Past the last of those,
 * the asymptotes are put into the equations.
 */
export function confirmedFarOut(stages: Stages, stage: Stage, tol: number): Confirmation {
  let [furthest, leap, accuracy] = [stage, LEAP, tol];
  let changes = stage.instance.problem.names.map(() => 0);
  for (
    let solves = 0;
    solves < MOST_LEAPS && leap >= LEAST_LEAP && furthest.reach < FURTHEST * stage.reach;
    solves++
  ) {
    const next = stages.solveAt(leap * furthest.reach, accuracy, furthest);
    if (failed(next)) {
      if (next.code === 'ill-conditioned' && accuracy < ROUGHLY) accuracy = ROUGHLY;
      else leap = Math.sqrt(leap);
      continue;
    }
    const own = changesOf(stage, next);
    if (shareOf(own, next, accuracy) > accuracy)
      return { furthest, changes, departure: next.reach };
    if (accuracy === tol) changes = own;
    furthest = next;
  }
  const departure = firstDeparture(stages.cutOffs, furthest.farField, furthest.reach, 4 * accuracy);
  return { furthest, changes, departure: departure && 4 * departure };
}
