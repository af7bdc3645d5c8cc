/** From softened equations to the stated ones: the width falls until it no longer matters to the solution. */
import { LayerfitError } from '../../../../../generator/errors.js';
import { unlessRefused } from '../../../attempt.js';
import { rough } from '../../../wording.js';
import type { Softening } from '../../accuracy/error-control.js';
import { coarsened } from '../../mesh/coarsen.js';
import type { BoundProblem } from '../../problem/kernel.js';
import { curvesOn, type Curves } from '../../problem/piecewise-polynomial.js';
import { combined } from '../distance.js';
import { newton, type Patience, type Task } from '../newton.js';
import { softened } from '../softening.js';
import type { Threshold } from '../thresholds.js';

export interface Sharpened extends Softening {
  readonly curves: Curves;
}

/** As a share of each threshold's span. */
export const WIDEST = 0.1;

const ONE_STEP: Patience = { steps: 15, leastDamping: 0.02, growth: 6 };
// The last width, as a share of the error allowed: the aim, and what will do if Newton's method gets no further.
const [NARROWEST, NARROW] = [1e-4, 0.1];
// The factors by which the width falls. The last fall is large, so that it bounds the rest.
const [LEAST_FALL, TELLING_FALL, LARGEST_FALL] = [1.2, 4, 1000];

export const softenerOf =
  (thresholds: readonly Threshold[], share: number): Sharpened['soften'] =>
  (problem) =>
    softened(
      problem,
      thresholds,
      thresholds.map(({ value, span }) =>
        Math.max(share * span, 300 * Number.EPSILON * Math.abs(value)),
      ),
    );

/** The least and the largest value of a threshold's term, roughly, and where the least distance past it lies. */
function extentOf(
  problem: BoundProblem,
  curves: Curves,
  { term, value, side }: Threshold,
): { size: number; beyond: number; x: number } {
  const { unknown, order } = problem.terms[term];
  const curve = curves[unknown];
  const extent = { size: 0, beyond: 0, x: NaN };
  for (let k = 0; k < curve.elements; k++)
    for (let t = -1; t <= 1; t += 0.25) {
      const own = curve.within(k, t, order);
      extent.size = Math.max(extent.size, Math.abs(own));
      if (side * (value - own) <= extent.beyond) continue;
      extent.beyond = side * (value - own);
      extent.x = curve.mesh[k] + ((1 + t) / 2) * (curve.mesh[k + 1] - curve.mesh[k]);
    }
  return extent;
}

function leavesRange(
  { terms, names }: BoundProblem,
  { term, value, side }: Threshold,
  x: number,
): LayerfitError {
  const { unknown, order } = terms[term];
  const name = `${names[unknown] ?? 'a flux'}${"'".repeat(order)}`;
  return new LayerfitError(
    'no-convergence',
    `no solution was found in the range where the equation is defined: near ${rough(x, 3)}, ${name} would have to ` +
      `${side > 0 ? 'fall below' : 'rise above'} ${rough(value, 6)}`,
  );
}

/**
 * `start` solves the equations softened by `WIDEST`. A threshold is returned if the solution
 * passes through it after all.
 */
export function sharpened(
  task: Task,
  thresholds: readonly Threshold[],
  start: Curves,
  tol: number,
): Sharpened | Threshold | undefined {
  let [curves, share, fall] = [start, WIDEST, TELLING_FALL];
  let best: Sharpened | undefined;
  let extents = thresholds.map((threshold) => extentOf(task.problem, curves, threshold));
  while (task.budget > 0 && fall > LEAST_FALL) {
    // The solution may be far smaller than the starts were.
    const scale = Math.min(1, ...extents.map(({ size }, n) => size / thresholds[n].span || 1));
    const next = share / fall;
    const soften = softenerOf(thresholds, next);
    const own = { ...task, problem: soften(task.problem) };
    const accuracy = Math.max(1e-13, Math.min(1e-6, (0.01 * next) / scale));
    const result = unlessRefused(() => newton(own, curves, accuracy, ONE_STEP));
    result?.system.release();
    task.budget = own.budget - 1;
    if (!result) {
      if (best) return best;
      fall = Math.sqrt(fall);
      continue;
    }
    extents = thresholds.map((threshold) => extentOf(task.problem, result.curves, threshold));
    const allowed = extents.map(
      ({ size }, n) => 100 * next * thresholds[n].span + 0.1 * tol * size,
    );
    const passed = extents.findIndex(({ beyond }, n) => beyond > allowed[n]);
    if (passed >= 0 && !thresholds[passed].isEdge) return thresholds[passed];
    if (passed >= 0) throw leavesRange(task.problem, thresholds[passed], extents[passed].x);
    const residue = combined(result.curves, -1, curvesOn(curves, result.system.mesh));
    const isSettled = residue.every((curve, j) => curve.bound() <= 0.2 * tol * result.sizes[j]);
    [curves, share] = [coarsened(result, task.seed, accuracy), next];
    if (isSettled && fall >= TELLING_FALL && share <= NARROW * tol * scale) {
      best = { curves: result.curves, soften, residue };
      if (share <= NARROWEST * tol * scale) return best;
    }
    fall = Math.min(LARGEST_FALL, fall ** (result.steps <= 3 ? 1.5 : result.steps <= 6 ? 1.15 : 1));
  }
  return best;
}
