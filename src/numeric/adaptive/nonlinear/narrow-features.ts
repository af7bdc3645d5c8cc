/**
 * Within a feature that is narrower in y than the tolerance, every step of Newton's method is small,
 * however far the curves are from a solution. A spike there, as in k'(y)*y'^2, needs tests of its own.
 */
import { LayerfitError } from '../../../../generator/errors.js';
import { rough } from '../../wording.js';
import type { BoundProblem } from '../problem/kernel.js';
import type { Curves } from '../problem/piecewise-polynomial.js';
import { crossesFeature } from './crossings.js';
import { genericStart } from './initial-guess.js';
import { thresholdsOf } from './thresholds.js';

// Within a spike that is narrower than this share of y, rounding hides a change in the slope of a percent.
const NARROWEST = 3e-10;

/** True if `isFaulty` holds on an element that crosses a feature, and is steep but rises by less than this share of its unknown. */
function inNarrowFeature(
  problem: BoundProblem,
  curves: Curves,
  share: number,
  isFaulty: (unknown: number, k: number, rise: number) => boolean,
): boolean {
  const { watch, from, to } = problem;
  if (!watch?.kinds.includes('feature')) return false;
  return curves.some((curve, j) => {
    const [{ mesh }, height] = [curve, curve.height()];
    for (let k = 0; k < curve.elements; k++) {
      const rise = curve.mass(k, 1, 1);
      const isSteep = rise > (1e-3 * height * (mesh[k + 1] - mesh[k])) / (to - from);
      if (
        isSteep &&
        rise < share * height &&
        isFaulty(j, k, rise) &&
        crossesFeature(problem, watch, curves, k)
      )
        return true;
    }
    return false;
  });
}

/** True if a step that is under the threshold still changes a slope there. */
export const turnsInFeature = (
  problem: BoundProblem,
  last: Curves,
  next: Curves,
  threshold: number,
): boolean =>
  inNarrowFeature(problem, last, 1e3 * threshold, (j, k, rise) => {
    const at = k * (last[j].degree + 2);
    let turn = 0;
    for (let d = 1; d <= 3; d++)
      turn += Math.abs(next[j].coefficients[at + d] - last[j].coefficients[at + d]);
    return turn > Math.max(10 * threshold * rise, 30 * Number.EPSILON * last[j].mass(k, 0, 0));
  });

export function checkSpikesResolved(problem: BoundProblem, curves: Curves): void {
  let unknown = -1;
  if (!inNarrowFeature(problem, curves, NARROWEST, (j) => (unknown = j) >= 0)) return;
  const spike = thresholdsOf(
    problem,
    curves,
    genericStart(problem, [problem.from, problem.to]),
  ).find(
    ({ term, isEdge, isBounded }) =>
      problem.terms[term].unknown === unknown && !isEdge && !isBounded,
  );
  if (!spike) return;
  const name = problem.names[unknown] ?? 'a flux';
  throw new LayerfitError(
    'layer-too-thin',
    `a term has a spike at ${name} = ${rough(spike.value, 6)} that is too narrow for doubles to resolve; widen it, ` +
      "or if it is the derivative of a step, keep that step inside a bracket, as in (k*y')'",
  );
}
