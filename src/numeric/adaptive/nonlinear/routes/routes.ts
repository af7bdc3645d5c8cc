/** The routes to a rough solution, in the order in which they are tried. */
import { unlessRefused } from '../../../attempt.js';
import type { Curves } from '../../problem/piecewise-polynomial.js';
import { NOWHERE, type Stall } from '../failure.js';
import { isBarred, newton, type Patience, type Task } from '../newton.js';
import type { Threshold } from '../thresholds.js';
import { followed } from './arclength.js';
import { continueFrom, easedPath, type Found } from './continuation.js';
import { homotopyFrom, restingAt } from './homotopy.js';
import { movedFrom, type Motion } from './pseudo-transient.js';
import { restStateOf } from './rest-state.js';

const FROM_AFAR: Patience = { steps: 40, leastDamping: 1e-3, growth: 10 };
/** The effort for each route: under half a second. */
export const BUDGET = 100_000;
/** A rough solution only has to start the next step. */
export const ROUGH = 1e-6;
/** A thin shock or corner can need a finer one. */
export const FINE = 1e-11;
// An error within a steep step changes the flux by that error over the step's width.
const STEEP = 1e-13;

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

const unlessBarred = (task: Task, start: Curves, budget: number, route: Route): Route =>
  withBudget(task, budget, () => (isBarred(task, start) ? NOWHERE : route()));

export const directRoute = (task: Task, start: Curves): Route =>
  unlessBarred(task, start, BUDGET, () => directly(task, start));

/** Continuation in the highest derivatives. */
export const easingRoute = (task: Task, start: Curves, accuracy = ROUGH, budget = BUDGET): Route =>
  unlessBarred(task, start, budget, () => continueFrom(task, start, accuracy));

export const shortRoutes = (task: Task, start: Curves): Route[] => [
  directRoute(task, start),
  easingRoute(task, start),
];

/** Newton's method from where a path has ended. */
const along = (task: Task, budget: number, path: () => Curves | undefined): Route =>
  withBudget(task, budget, () => {
    const end = unlessRefused(path);
    task.budget = BUDGET / 10;
    return directly(task, end);
  });

/** Paths on which a step in an unknown steepens by degrees. Their ends need every element that they have. */
export const steepeningRoutes = (
  task: Task,
  start: Curves,
  thresholds: readonly Threshold[],
): Route[] =>
  thresholds
    .filter(({ isEdge, isBounded, side }) => !isEdge && (!isBounded || side === 0))
    .filter(({ term }) => task.problem.terms[term].order === 0)
    .slice(0, 2)
    .map((threshold) =>
      withBudget(task, BUDGET / 5, () => {
        const path = homotopyFrom(task.problem, restingAt(task.problem, start, threshold));
        const curves = unlessRefused(() => followed(task, { ...path, accuracy: STEEP }));
        return curves ? { curves, sizes: curves.map(() => 0) } : NOWHERE;
      }),
    );

/** Pseudo-time comes first, since it ends at a stable solution. A motion that goes on for long is resumed last. */
export function longRoutes(task: Task, start: Curves): Route[] {
  if (isBarred(task, start)) return [];
  let moving: Curves | undefined;
  return [
    along(task, BUDGET / 10, () => {
      const motion = movedFrom(task, start);
      moving = motion?.isAtRest === false ? motion.curves : undefined;
      return atRest(motion);
    }),
    along(task, BUDGET / 10, () => {
      const rest = restStateOf(task.problem, start);
      return rest && atRest(movedFrom(task, rest));
    }),
    along(task, BUDGET / 5, () => {
      const path = easedPath(task, start);
      return path && followed(task, path);
    }),
    along(task, BUDGET / 10, () => followed(task, homotopyFrom(task.problem, start))),
    along(task, BUDGET / 2, () => moving && atRest(movedFrom(task, moving))),
  ];
}

const atRest = (motion: Motion | undefined): Curves | undefined =>
  motion?.isAtRest ? motion.curves : undefined;
