/** What two cut-offs that agree can both have missed: a slower process, or a change in the equation further out. */
import { rule as checking } from '../../../../generated/adaptive/checking.js';
import { unlessRefused } from '../../attempt.js';
import { roughRounding } from '../accuracy/rounding-error.js';
import { SamplingError } from '../accuracy/sampling-error.js';
import { ofSystem } from '../elements/measured-system.js';
import { System } from '../elements/system.js';
import { zerosOf } from '../mesh/interval-zeros.js';
import { crossesPole, crossings } from '../nonlinear/crossings.js';
import { residualsAt } from '../nonlinear/linearisation.js';
import { areFinite, type Curves } from '../problem/piecewise-polynomial.js';
import { samplesOf, type FarField } from './asymptotes.js';
import type { CutOffs } from './first-cut-off.js';
import { equationOf } from './interval.js';
import type { Stage, Stages, View } from './stages.js';

// A slow process shows, and does not yet overwhelm the solve, over a wider range of cut-offs than one leap.
// Where one is lost, shorter ones are tried.
const [LEAP, LEAST_LEAP, FURTHEST] = [1e4, 10, 1e19];
// One draw of the rounding may be small by luck. Once it is this share of an unknown, nothing more can be told.
const [ROUNDING_MARGIN, LOST] = [100, 1e-3];
// The equation is tested at distances that grow by 4, up to 1e12 times the cut-off.
const [STEPS, STEPS_PER_SEARCH] = [20, 5];
// Once an unknown has grown by this factor, its rounding alone crosses thresholds.
const GROWN = 1e9;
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

/** `lost` is where rounding has taken over. */
type Verdict = 'same' | 'changed' | 'lost';

/** One step of Newton's method from the asymptotes, on a mesh that is not refined. */
function glanceAt(stages: Stages, stage: Stage, reach: number, tol: number): [Verdict, View] {
  const { farField, result } = stage;
  const { instance, curves: start } = stages.extendedTo(reach, stage);
  const [{ mesh }] = start;
  const { problem } = instance;
  // The tangent does not show a pole or a threshold in the unknown, which a growing asymptote may run into.
  const isBeyond = (x: number): boolean =>
    Math.abs(x - stages.cutOffs.centre) > stage.reach &&
    farField.envelopes.every((envelope) => !envelope || envelope(x) < GROWN);
  const meetsFeature =
    farField.degrees.some(Boolean) &&
    ((crossesPole(problem, start) && !crossesPole(stage.instance.problem, stage.curves)) ||
      [...crossings(problem, start, 0).values()].flat().some(isBeyond));
  if (meetsFeature) return ['changed', { instance, curves: start, reach }];
  const equation = equationOf(instance, () => start);
  const system = new System(equation, checking, mesh);
  const curves = system.solve();
  const view = { instance, curves: areFinite(curves) ? curves : start, reach };
  const roundings = roughRounding(system, curves);
  const { errors } = new SamplingError(system, curves, farField.sizes, Infinity).checkShifts();
  system.release();
  const samples = samplesOf(mesh);
  let [verdict, second]: [Verdict, Curves | undefined] = ['same', undefined];
  for (const j of instance.problem.names.keys()) {
    const gapFrom = (other: (x: number) => number): number =>
      samples.reduce(
        (most, x) =>
          Math.max(
            most,
            Math.abs(curves[j].at(x, 0, 0) - other(x)) / (farField.envelopes[j]?.(x) ?? 1),
          ),
        0,
      );
    const size = Math.max(farField.sizes[j], result.errorEstimates[j] / tol);
    const allowed = 2 * tol * size + ROUNDING_MARGIN * roundings[j];
    const change = gapFrom((x) => farField.at(j, x));
    const missed = mesh
      .slice(1)
      .reduce(
        (most, _, k) => Math.max(most, errors[k * curves.length + j] / curves[j].envelopeOn(k)),
        0,
      );
    if (missed > allowed + ROUNDING_MARGIN * change) return ['changed', view];
    if (change > allowed) {
      // On elements of 1e16 decay lengths the solve itself breaks down. What is real shows at other nodes too.
      const other = (second ??= ofSystem(equation, mesh, (own) => own.solve()))?.[j];
      if (other && gapFrom((x) => other.at(x, 0, 0)) < change / 2) return ['changed', view];
    }
    if (!(change <= allowed && roundings[j] <= LOST * size)) verdict = 'lost';
  }
  return [verdict, view];
}

/**
 * After a fast transient a slow process can pass for a limit, and an echo can lie far out. So the problem
 * is looked at between cut-offs that are far greater, until rounding takes over. Past the last of those,
 * the asymptotes are put into the equations. `departure` is a cut-off at which the solution is another.
 */
export function lookFarOut(
  stages: Stages,
  stage: Stage,
  tol: number,
): { views: View[]; lost?: View; departure?: number } {
  const views: View[] = [];
  let lost: View | undefined;
  for (
    let leap = LEAP, reach = stage.reach;
    leap >= LEAST_LEAP && reach < FURTHEST * stage.reach;
  ) {
    const [verdict, view] = unlessRefused(() => glanceAt(stages, stage, leap * reach, tol)) ?? [];
    if (verdict === 'changed') return { views, departure: leap * reach };
    if (verdict === 'same' && view) {
      views.push(view);
      reach = view.reach;
    } else [lost, leap] = [lost ?? view, Math.sqrt(leap)];
  }
  const departure = firstDeparture(
    stages.cutOffs,
    stage.farField,
    (views.at(-1) ?? stage).reach,
    4 * tol,
  );
  return { views, lost, departure: departure && 4 * departure };
}
