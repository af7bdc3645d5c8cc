/** From softened equations to the stated ones: the width falls until it no longer matters to the solution. */
import { rule as working } from '../../../../../generated/adaptive/working.js';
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
// For each element, so that one step that has gone astray does not use up all the effort.
const STEP_EFFORT = 400;
// The most accuracy that is asked of a step. A width near it is lost among the errors.
const FINEST = 1e-13;
// The last width, as a share of the error allowed: the aim, and what will do if Newton's method gets no further.
const [NARROWEST, NARROW] = [1e-4, 0.1];
// The factors by which the width falls. The last fall is large, so that it bounds the rest.
const [LEAST_FALL, TELLING_FALL, LARGEST_FALL] = [1.02, 4, 1000];

const widthOf = ({ value, span }: Threshold, share: number): number =>
  Math.max(share * span, 300 * Number.EPSILON * Math.abs(value));

/** In widths. Even just past an edge a high root is not quite 0, which shifts the line. One rounding is far more, away from 0. */
const leewayOf = ({ value, isEdge }: Threshold): number =>
  !isEdge ? 0 : value === 0 ? 0.005 : 0.5;

export const softenerOf =
  (thresholds: readonly Threshold[], share: number): Sharpened['soften'] =>
  (problem) =>
    softened(
      problem,
      thresholds,
      thresholds.map((threshold) => widthOf(threshold, share)),
    );

interface Extent {
  /** The largest size of a threshold's term. */
  readonly size: number;
  /** Its mean distance on the wrong side, and where most of that lies. Ripples within an element cancel. */
  readonly beyond: number;
  readonly x: number;
  /** The largest such distance that is even over an element: what is left past a step then pushes on, however gently. */
  readonly leak: number;
}

function extentOf(
  { terms, from, to }: BoundProblem,
  curves: Curves,
  { term, value, side }: Threshold,
): Extent {
  const { unknown, order } = terms[term];
  const curve = curves[unknown];
  const { mesh } = curve;
  let [size, beyond, most, x, leak] = [0, 0, 0, NaN, 0];
  for (let k = 0; k < curve.elements; k++) {
    const values = [...working.nodes].map((t) => curve.within(k, t, order));
    const mean = values.reduce(
      (total, own, i) => total + (working.weights[i] / 2) * side * (value - own),
      0,
    );
    const part =
      (Math.max(mean - 100 * Number.EPSILON * Math.abs(value), 0) * (mesh[k + 1] - mesh[k])) /
      (to - from);
    [size, beyond] = [Math.max(size, ...values.map(Math.abs)), beyond + part];
    if (part > 0 && values.every((own) => Math.abs(side * (value - own) - mean) < mean / 4))
      leak = Math.max(leak, mean);
    if (part > most) [most, x] = [part, mesh[k] / 2 + mesh[k + 1] / 2];
  }
  return { size, beyond, x, leak };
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
  const crossed = thresholds.find(
    (one, n) => !one.isEdge && extents[n].beyond > 0.1 * widthOf(one, WIDEST),
  );
  if (crossed) return crossed;
  while (task.budget > 0 && fall > LEAST_FALL) {
    // The solution may be far smaller than the starts were.
    const scale = Math.min(1, ...extents.map(({ size }, n) => size / thresholds[n].span || 1));
    const next = share / fall;
    const soften = softenerOf(thresholds, next);
    const budget = STEP_EFFORT * (curves[0].elements + 10) * task.problem.orders.length ** 2;
    const own = { ...task, problem: soften(task.problem), budget };
    const accuracy = Math.max(FINEST, Math.min(1e-6, (0.01 * next) / scale));
    const result = unlessRefused(() =>
      newton(own, curves, accuracy, { ...ONE_STEP, reach: Math.max(next / scale, 100 * accuracy) }),
    );
    result?.system.release();
    task.budget -= budget - own.budget + 1;
    if (!result) {
      if (best) return best;
      fall = Math.sqrt(fall);
      continue;
    }
    extents = thresholds.map((threshold) => extentOf(task.problem, result.curves, threshold));
    // The line beyond a threshold holds a solution back, which the stated equations would not.
    const allowed = next > 1e-3 || accuracy === FINEST ? Infinity : next > 1e-6 ? 0.01 : 1e-4;
    const passed = extents.findIndex(({ beyond, leak }, n) => {
      const [threshold, width] = [thresholds[n], widthOf(thresholds[n], next)];
      const isLeaking = !threshold.isEdge && allowed < Infinity && leak > 1e-12 * width;
      return isLeaking || beyond > Math.max(allowed, leewayOf(threshold)) * width;
    });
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
