/** A nonlinear problem: find a solution roughly, by whatever route works, then refine and check it. */
import { rule as working } from '../../../../generated/adaptive/working.js';
import type { LayerfitError } from '../../../../generator/errors.js';
import { attempt, failed, unlessRefused } from '../../attempt.js';
import type { StartingSolution } from '../../solution.js';
import type { Certified } from '../accuracy/error-control.js';
import { coarsened } from '../mesh/coarsen.js';
import type { Seed } from '../mesh/initial-mesh.js';
import type { BoundProblem } from '../problem/kernel.js';
import { Curve, type Curves } from '../problem/piecewise-polynomial.js';
import { confirmed, CONFIRMING_BUDGET } from './confirmation.js';
import { crossesPole } from './crossings.js';
import { genericStart, startsOf } from './initial-guess.js';
import type { Task } from './newton.js';
import { isDamped } from './pseudo-time.js';
import { nearestMode } from './routes/inverse-iteration.js';
import { directionOf, march } from './routes/marching.js';
import {
  BUDGET,
  byNewton,
  directRoute,
  easingRoute,
  FINE,
  longRoutes,
  ROUGH,
  shortRoutes,
  steepeningRoutes,
  type Route,
} from './routes/routes.js';
import { Search } from './routes/search.js';
import { bySoftening } from './routes/softened.js';
import { thresholdsOf, type Threshold } from './thresholds.js';

const taskOf = (problem: BoundProblem, seed: Seed, start: Curves): Task => ({
  problem,
  seed,
  shunsPoles: !crossesPole(problem, start),
  budget: BUDGET,
});

const thresholdsAbout = ({ problem, seed }: Task, start: Curves): Threshold[] =>
  problem.watch ? thresholdsOf(problem, start, genericStart(problem, seed.mesh)) : [];

/** The solution near some curves, such as those of a slightly different problem. No other start is tried. */
export function solveNonlinearNear(
  problem: BoundProblem,
  seed: Seed,
  start: Curves,
  tol: number,
): Certified {
  const task = taskOf(problem, seed, start);
  // A checked solution is of higher degree than Newton's iterates.
  const first = start.map((curve) =>
    Curve.fit((base, offset) => curve.at(base, offset, 0), curve.mesh, working.points),
  );
  const result = attempt(() =>
    confirmed(task, coarsened(byNewton(task, first), seed, Math.min(tol, ROUGH)), tol),
  );
  if (!failed(result)) return result;
  const edges = thresholdsAbout(task, first).filter(({ isEdge }) => isEdge);
  const soft = unlessRefused(() => bySoftening(task, edges, first, 0, tol));
  if (soft) return soft;
  throw result;
}

function once<Result>(work: () => Result): () => Result {
  let kept: [Result] | undefined;
  return () => (kept ??= [work()])[0];
}

export function solveNonlinear(
  problem: BoundProblem,
  seed: Seed,
  tol: number,
  earlier: StartingSolution | undefined,
  warnings: string[],
): Certified {
  const { guess, plain } = startsOf(problem, seed.mesh, earlier);
  const main = guess ?? plain[0];
  const task = taskOf(problem, seed, main);
  const direction = guess ? 0 : directionOf(problem, seed.mesh);
  const thresholds = once(() => thresholdsAbout(task, main));
  let leftRange: LayerfitError | undefined;
  const softly = once(() => {
    const result = attempt(() => bySoftening(task, thresholds(), main, direction, tol));
    if (!failed(result)) return result;
    leftRange = result;
    return undefined;
  });
  const search = new Search(task, tol, softly);

  // Such a problem has one solution, unless its conditions or its highest derivatives allow several.
  if (direction !== 0) {
    task.budget = CONFIRMING_BUDGET;
    // Its mesh stays, since a value that is small now may grow later.
    const marched = attempt(() => march(task, direction));
    const result = failed(marched) ? softly() : search.confirm(marched);
    if (result) return result;
    throw failed(marched) ? marched : search.failure(false);
  }

  const best = guess ?? (problem.isEigenproblem ? nearestMode(task, plain[0]) : undefined);
  const mains = best ? [best, plain[0]] : [plain[0]];
  const from = (start: Curves, routes: Route[]): Certified | undefined => {
    const result = search.by(routes, mains.includes(start));
    if (result && guess && start !== guess)
      warnings.push(
        'the guess led to no solution; this one was reached from the end values instead',
      );
    return result;
  };
  // Once there is a rough solution, another start could only lead to it again, or to one that was not asked for.
  const fromEach = (
    starts: readonly Curves[],
    solve: (start: Curves) => Certified | undefined,
  ): Certified | undefined => {
    let result: Certified | undefined;
    for (const start of starts) if (!search.hasRoughSolution) result ??= solve(start);
    return result;
  };
  // Continuation is slow to give up on a dead core. So after a brief try, softening goes first where no other solution is likely.
  const softlyIfAlone = (start: Curves): Certified | undefined => {
    if (start !== main || !thresholds().some(({ isBounded }) => isBounded)) return undefined;
    const brief = from(start, [easingRoute(task, start, ROUGH, BUDGET / 50)]);
    const soft = brief ? undefined : softly();
    return soft && isDamped(soft.softening?.soften(problem) ?? problem, soft.curves) ? soft : brief;
  };
  // At a threshold the fine paths are slow and seldom end well, so there they wait.
  const waiting: Curves[] = [];
  const finely = (start: Curves): Certified | undefined =>
    from(start, [easingRoute(task, start, FINE)]);
  const fromMain = (start: Curves): Certified | undefined => {
    const result =
      from(start, [directRoute(task, start)]) ??
      softlyIfAlone(start) ??
      from(start, [easingRoute(task, start)]);
    if (result || thresholds().length === 0) return result ?? finely(start);
    waiting.push(start);
    return undefined;
  };
  let result =
    fromEach(mains, fromMain) ??
    fromEach(plain.slice(1), (start) => from(start, shortRoutes(task, start))) ??
    softly() ??
    search.by(steepeningRoutes(task, main, thresholds()));
  for (const start of waiting) result ??= finely(start);
  result ??= fromEach(mains, (start) => from(start, longRoutes(task, start)));
  if (result) return result;
  throw leftRange && !search.hasRoughSolution ? leftRange : search.failure(guess !== undefined);
}
