/** The routes to a rough solution, in the order in which they are tried. */
import { unlessRefused } from '../../../attempt.js';
import type { Curves } from '../../problem/piecewise-polynomial.js';
import { NOWHERE, type Stall } from '../failure.js';
import { isBarred, newton, type Patience, type Task } from '../newton.js';
import type { Threshold } from '../thresholds.js';
import { followed } from './arclength.js';
import { continueFrom, easedPath, type Found } from './continuation.js';
import { homotopyFrom, restingAt } from './homotopy.js';
import { settled } from './pseudo-transient.js';

const FROM_AFAR: Patience = { steps: 40, leastDamping: 1e-3, growth: 10 };
/** The effort for each route: under half a second. */
export const BUDGET = 100_000;
/** A rough solution only has to start the next step. */
export const ROUGH = 1e-6;
// A thin shock or corner can need a finer one.
const FINE = 1e-11;

export type Route = () => Found | Stall;

export function byNewton(task: Task, start: Curves): Found {
  const result = newton(task, start, ROUGH, FROM_AFAR);
  result.system.release();
  return result;
}

const directly = (task: Task, start: Curves | undefined): Found | Stall =>
  (start && unlessRefused(() => byNewton(task, start))) ?? NOWHERE;

const withBudget =
  (task: Task, budget: number, route: Route): Route =>
  () => {
    task.budget = budget;
    return route();
  };

/** Newton's method, and then continuation in the highest derivatives. */
export function shortRoutes(task: Task, start: Curves, isMain: boolean): Route[] {
  if (isBarred(task, start)) return [];
  const routes: Route[] = [
    () => directly(task, start),
    ...(isMain ? [ROUGH, FINE] : [ROUGH]).map(
      (accuracy) => () => continueFrom(task, start, accuracy),
    ),
  ];
  return routes.map((route) => withBudget(task, BUDGET, route));
}

/** Newton's method from where a path has ended. */
const along = (task: Task, path: () => Curves | undefined): Route =>
  withBudget(task, BUDGET, () => {
    const end = unlessRefused(path);
    task.budget = BUDGET / 10;
    return directly(task, end);
  });

/** Paths on which a step in an unknown steepens by degrees. */
export const steepeningRoutes = (
  task: Task,
  start: Curves,
  thresholds: readonly Threshold[],
): Route[] =>
  thresholds
    .filter(({ term, side }) => side === 0 && task.problem.terms[term].order === 0)
    .slice(0, 2)
    .map((threshold) =>
      along(task, () =>
        followed(task, homotopyFrom(task.problem, restingAt(task.problem, start, threshold))),
      ),
    );

/** Pseudo-time comes first, since it ends at a stable solution. Then paths that pass folds. */
export function longRoutes(task: Task, start: Curves): Route[] {
  if (isBarred(task, start)) return [];
  return [
    along(task, () => settled(task, start)),
    along(task, () => {
      const path = easedPath(task, start);
      return path && followed(task, path);
    }),
    along(task, () => followed(task, homotopyFrom(task.problem, start))),
  ];
}
