/** What two cut-offs that agree can both have missed: a change in the equation further out, or an unmet condition. */
import { unlessRefused } from '../../attempt.js';
import { ofSystem } from '../elements/measured-system.js';
import type { System } from '../elements/system.js';
import { zerosOf } from '../mesh/interval-zeros.js';
import { residualsAt } from '../nonlinear/linearisation.js';
import type { Equation } from '../problem/equation.js';
import type { BoundProblem, Reading } from '../problem/kernel.js';
import type { Curve } from '../problem/piecewise-polynomial.js';
import type { FarField } from './asymptotes.js';
import { readingsOf } from './readings.js';
import type { CutOffs } from './first-cut-off.js';

// The equation is tested at distances that grow by 4, up to 3e23 times the cut-off.
const [STEPS, STEPS_PER_SEARCH] = [40, 5];
const MOST_LANDMARKS = 64;
// A derivative that is off by this share of its scale, half way to the cut-off, is not on its way to the condition.
const UNMET = 1e-3;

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
export function firstDeparture(
  cutOffs: CutOffs,
  field: FarField,
  reach: number,
  allowed: number,
): number | undefined {
  const { centre, family } = cutOffs;
  const distances = Array.from({ length: STEPS + 1 }, (_, k) => reach * 4 ** k);
  const parameters = cutOffs.at(4 * distances[STEPS]);
  const problem = family.bind(parameters);
  const { entries, terms, orders } = problem;
  const outer = cutOffs.pointsAt([...distances.slice(1), 4 * distances[STEPS]]);
  const sample = residualsAt(
    problem,
    field.on([...field.curves[0].mesh, ...outer].sort((p, q) => p - q)),
  );
  const departs = (x: number): boolean => {
    const { residuals, fields, state } = sample(x, 0);
    const room = orders.map(() => 0);
    entries.forEach(({ equation, term }, i) => {
      const { unknown, order, integral } = terms[term];
      const size =
        Math.max(field.sizes[unknown], Math.abs(field.at(unknown, x))) /
        Math.abs(x - centre) ** order;
      room[equation] +=
        Math.abs(fields[i]) *
        (allowed * (integral ? Math.abs(state[term]) : size) + 1e-14 * Math.abs(state[term]));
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

/** A condition at a cut-off may be met by a layer there alone. If one is, a reading of it, and its value half way out. */
export function unmetAtInfinity(
  { centre, isInfinite }: CutOffs,
  problem: BoundProblem,
  { curves, sizes, shownMesh }: FarField,
): [Reading, number] | undefined {
  const { conditions, from, to } = problem;
  const length = shownMesh[shownMesh.length - 1] - shownMesh[0];
  const isFar = ({ x }: Reading): boolean =>
    (x === from && isInfinite[0]) || (x === to && isInfinite[1]);
  for (const condition of conditions) {
    const readings = readingsOf(problem, condition);
    const values = readings.map((reading) =>
      curves[reading.unknown].at(
        isFar(reading) ? reading.x / 2 + centre / 2 : reading.x,
        0,
        reading.order,
      ),
    );
    const weights = condition.tangent(values);
    const far = readings.findIndex((reading, r) => isFar(reading) && weights[r] !== 0);
    if (far < 0) continue;
    let [residual, scale] = [-weights[values.length], Math.abs(weights[values.length])];
    readings.forEach(({ unknown, order }, r) => {
      residual += weights[r] * values[r];
      scale += (Math.abs(weights[r]) * sizes[unknown]) / length ** order;
    });
    if (Math.abs(residual) > UNMET * scale)
      return [readings[far], Math.abs(weights[far] * values[far]) < 1e-9 * scale ? 0 : values[far]];
  }
  return undefined;
}

/**
 * How many times a change in the conditions at the cut-offs is magnified on the part that is shown.
 * If that grows with the cut-off, they fix a mode that decays, and so at infinity they would leave it free.
 */
export function farSensitivity(
  cutOffs: CutOffs,
  equation: Equation,
  { curves, sizes, shownMesh }: FarField,
  reach: number,
): number {
  const { conditions, from, to, functions } = equation.problem;
  const { isInfinite } = cutOffs;
  const isFar = ({ x }: Reading): boolean =>
    (x === from && isInfinite[0]) || (x === to && isInfinite[1]);
  const changes = conditions.map((condition, c) =>
    readingsOf(equation.problem, condition).reduce((total, reading, r) => {
      const { unknown, order } = reading;
      const isCounted =
        isFar(reading) &&
        unknown < functions &&
        !equation.problem.namedSlopes?.some(({ condition: own }) => own === c);
      return (
        total +
        (isCounted ? (Math.abs(equation.conditions[c][r]) * sizes[unknown]) / reach ** order : 0)
      );
    }, 0),
  );
  if (changes.every((change) => change === 0)) return 0;
  const measure = (system: System): number => {
    const source = new Float64Array(system.source.length);
    // Unequal, so that the two ends of a symmetric problem cannot cancel.
    changes.forEach(
      (change, c) => (source[source.length - conditions.length + c] = change / (1 + c)),
    );
    const response = system.respond(source).slice(0, functions);
    const largest = (sizeOf: (curve: Curve) => number[]): number =>
      Math.max(
        ...response.map(
          (curve, j) => Math.max(...sizeOf(curve).map(Math.abs)) / (sizes[j] || Infinity),
        ),
      );
    const [halfWay, cuts] = [reach / 2, reach].map((distance) => cutOffs.pointsAt([distance]));
    // A neutral mode is magnified too, but it grows on its way out.
    const outer = largest((curve) =>
      cuts.map((x, i) => curve.at(x, 0, 0) - curve.at(halfWay[i], 0, 0)),
    );
    return largest((curve) => shownMesh.map((x) => curve.at(x, 0, 0))) / Math.max(1, outer);
  };
  return ofSystem(equation, curves[0].mesh, measure) ?? Infinity;
}
