/** Whether the conditions at the cut-offs would also hold at infinity, and choose one solution there. */
import { ofSystem } from '../elements/measured-system.js';
import type { System } from '../elements/system.js';
import type { Reading } from '../problem/kernel.js';
import type { Curve } from '../problem/piecewise-polynomial.js';
import type { FarField } from './asymptotes.js';
import type { CutOffs } from './first-cut-off.js';
import { equationOf } from './interval.js';
import { isAtCutOff, readingsOf } from './readings.js';
import type { View } from './stages.js';

/**
 * A condition at a cut-off may be met by a layer there alone. If one is off by more than `allowed` of its
 * scale half way out, this gives a reading of it, and its value there.
 */
export function unmetAtInfinity(
  { centre, isInfinite }: CutOffs,
  { instance: { problem }, curves, reach }: View,
  { sizes }: FarField,
  allowed: number,
): [Reading, number] | undefined {
  const isFar = (reading: Reading): boolean => isAtCutOff(problem, isInfinite, reading);
  const placeOf = (reading: Reading): number =>
    isFar(reading) ? reading.x / 2 + centre / 2 : reading.x;
  for (const condition of problem.conditions) {
    const readings = readingsOf(problem, condition);
    const values = readings.map((reading) =>
      curves[reading.unknown].at(placeOf(reading), 0, reading.order),
    );
    const weights = condition.tangent(values);
    const far = readings.findIndex((reading, r) => isFar(reading) && weights[r] !== 0);
    if (far < 0) continue;
    let [residual, scale] = [-weights[values.length], Math.abs(weights[values.length])];
    readings.forEach((reading, r) => {
      const { unknown, order } = reading;
      const size = Math.max(sizes[unknown], Math.abs(curves[unknown].at(placeOf(reading), 0, 0)));
      residual += weights[r] * values[r];
      scale += (Math.abs(weights[r]) * size) / reach ** order;
    });
    if (Math.abs(residual) > allowed * scale)
      return [
        readings[far],
        Math.abs(weights[far] * values[far]) < 1e-12 * scale ? 0 : values[far],
      ];
  }
  return undefined;
}

/** How many times a change in the conditions at the cut-offs is magnified on the part that is shown. */
function farSensitivity(
  cutOffs: CutOffs,
  { instance, curves, reach }: View,
  farField: FarField,
): number {
  const { shownMesh } = farField;
  const { problem } = instance;
  const { conditions, functions, namedSlopes = [] } = problem;
  const sizes = farField.sizes.map((size) => size || Math.max(...farField.sizes) || 1);
  const equation = equationOf(instance, () => curves);
  const changes = conditions.map((condition, c) =>
    readingsOf(problem, condition).reduce((total, reading, r) => {
      const { unknown, order } = reading;
      if (!isAtCutOff(problem, cutOffs.isInfinite, reading) || unknown >= functions) return total;
      return total + (Math.abs(equation.conditions[c][r]) * sizes[unknown]) / reach ** order;
    }, 0),
  );
  for (const { condition } of namedSlopes) changes[condition] = 0;
  if (!changes.some(Boolean)) return 0;
  const measure = (system: System): number => {
    const source = new Float64Array(system.source.length);
    // Unequal, so that the two ends of a symmetric problem cannot cancel.
    changes.forEach(
      (change, c) => (source[source.length - conditions.length + c] = change / (1 + c)),
    );
    const response = system.respond(source).slice(0, functions);
    const largest = (valuesOf: (curve: Curve) => number[]): number =>
      Math.max(
        ...response.map((curve, j) => Math.max(...valuesOf(curve).map(Math.abs)) / sizes[j]),
      );
    const [halfWay, cuts] = [reach / 2, reach].map((distance) => cutOffs.pointsAt([distance]));
    // A neutral mode is magnified too, but it grows on its way out.
    const outer = largest((curve) =>
      cuts.map((x, i) => curve.at(x, 0, 0) - curve.at(halfWay[i], 0, 0)),
    );
    return largest((curve) => shownMesh.map((x) => curve.at(x, 0, 0))) / Math.max(1, outer);
  };
  return ofSystem(equation, curves[0].mesh, measure) ?? NaN;
}

// A mode that decays more slowly than this power, as in the retarded flows of Falkner and Skan, is customarily left out.
const FREE_POWER = 0.5;
// Past this a sensitivity no longer grows, since a wide element lets some of any mode through.
const SATURATED = 1e6;

/** If the sensitivity grows with the cut-off, the conditions there fix a mode that decays, which at infinity they leave free. */
export function freedomWarnings(
  cutOffs: CutOffs,
  views: readonly View[],
  farField: FarField,
): string[] {
  const sensitivities = views.map((view) => farSensitivity(cutOffs, view, farField));
  const isFree = views.slice(1).some(({ reach }, k) => {
    const [inner, outer, step] = [sensitivities[k], sensitivities[k + 1], reach / views[k].reach];
    return (
      outer > 3 && (outer > inner * step ** FREE_POWER || (outer > SATURATED && outer >= inner))
    );
  });
  return isFree
    ? [
        'the conditions at infinity do not choose one solution, since a mode that decays there is left free; this is the solution that settles fastest',
      ]
    : [];
}
