/** A solution by way of softened equations, for dead cores, steep kinetics and terms that are undefined past an edge. */
import { unlessRefused } from '../../../attempt.js';
import type { Certified } from '../../accuracy/error-control.js';
import type { Curves } from '../../problem/piecewise-polynomial.js';
import { confirmed } from '../confirmation.js';
import { crossesPole } from '../crossings.js';
import type { Task } from '../newton.js';
import type { Threshold } from '../thresholds.js';
import { march } from './marching.js';
import { BUDGET, byNewton, longRoutes, shortRoutes } from './routes.js';
import { sharpened, softenerOf, WIDEST } from './sharpening.js';

function roughly(task: Task, start: Curves, direction: number): Curves | undefined {
  if (direction !== 0) return unlessRefused(() => march(task, direction));
  for (const route of [...shortRoutes(task, start), ...longRoutes(task, start)]) {
    const found = route();
    if ('curves' in found) return found.curves;
  }
  return undefined;
}

/** `direction` is that in which the problem is marched, or 0. Refused if the solution leaves the range of the equations. */
export function bySoftening(
  stated: Task,
  all: readonly Threshold[],
  start: Curves,
  direction: number,
  tol: number,
): Certified | undefined {
  const thresholds = all.filter(({ isBounded }) => isBounded);
  if (thresholds.length === 0) return undefined;
  const problem = softenerOf(thresholds, WIDEST)(stated.problem);
  const task: Task = {
    ...stated,
    problem,
    shunsPoles: !crossesPole(problem, start),
    budget: BUDGET,
  };
  const first = roughly(task, start, direction);
  const sharpenedTo = (accuracy: number): ReturnType<typeof sharpened> =>
    first &&
    sharpened({ ...task, problem: stated.problem, budget: BUDGET }, thresholds, first, accuracy);
  // A solution that only passes through its thresholds needs no more than a near start on the stated equations.
  const near = thresholds.every(({ side }) => side === 0) ? sharpenedTo(1) : undefined;
  const exact =
    near &&
    'curves' in near &&
    unlessRefused(() => {
      const own = { ...stated, budget: BUDGET / 10 };
      return confirmed(own, byNewton(own, near.curves).curves, tol, BUDGET / 10);
    });
  if (exact) return exact;
  const last = sharpenedTo(tol);
  if (!last) return undefined;
  if ('term' in last) {
    const others = thresholds.map((own) =>
      own.term === last.term && !own.isEdge ? { ...own, side: 0 } : own,
    );
    return bySoftening(stated, others, start, direction, tol);
  }
  const { curves, soften, residue } = last;
  const result = unlessRefused(() =>
    confirmed({ ...task, problem: soften(stated.problem) }, curves, 0.8 * tol, BUDGET / 4),
  );
  if (!result) return undefined;
  const errorEstimates = result.errorEstimates.map((error, j) => error + residue[j].bound());
  return { ...result, errorEstimates, softening: { soften, residue } };
}
