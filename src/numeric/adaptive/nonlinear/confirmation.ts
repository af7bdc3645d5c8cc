/** From a rough solution to one that the check confirms. */
import { certify, type Certified } from '../accuracy/error-control.js';
import { curvesOn, type Curves } from '../problem/piecewise-polynomial.js';
import { checkSpikesResolved } from './narrow-features.js';
import { newton, type Patience, type Task } from './newton.js';

const FROM_NEARBY: Patience = { steps: 30, leastDamping: 1e-2, growth: 1000 };
export const CONFIRMING_BUDGET = 400_000;

export function confirmed(
  task: Task,
  start: Curves,
  tol: number,
  budget = CONFIRMING_BUDGET,
): Certified {
  task.budget = budget;
  const result = certify(
    (mesh, threshold, previous) => {
      previous?.system.release();
      return newton(task, curvesOn(previous?.curves ?? start, mesh), threshold, FROM_NEARBY);
    },
    task.seed,
    start[0].mesh,
    tol,
  );
  checkSpikesResolved(task.problem, result.curves);
  return result;
}
