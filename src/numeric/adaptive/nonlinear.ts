/** A nonlinear problem: find a solution roughly, by whatever route works, then refine and check it. */
import { SolveError } from '../failure.js';
import type { NumericSolution } from '../solution.js';
import { certify, type Certified } from './certify.js';
import { coarsened } from './coarsen.js';
import { attempt, continueFrom, PATH_ACCURACY } from './continuation.js';
import type { Curve } from './curve.js';
import { rough } from './doubles.js';
import type { BoundProblem } from './kernel.js';
import { newton, type Patience, type Task } from './newton.js';
import type { Seed } from './seed.js';
import { fittedGuess, fittedSolution, plainStarts } from './start.js';

const FROM_AFAR: Patience = { steps: 40, leastDamping: 1e-3, growth: 10 };
const FROM_NEARBY: Patience = { steps: 30, leastDamping: 1e-2, growth: 1000 };
// Elements solved on from each start: about half a second.
const BUDGET = 100_000;

function notFound(nearest: number, hadGuess: boolean): SolveError {
  const progress = Number.isFinite(nearest)
    ? `Continuation solved it with ${rough(nearest, 4)} times its own coefficient of the second derivative, and got no nearer to 1`
    : 'Continuation found no easier problem to start from';
  return new SolveError(
    'no-convergence',
    `Newton's method found no solution. ${progress}. There may be none at these parameter values. ` +
      `If there is one, give a ${hadGuess ? 'closer ' : ''}guess, or solve at easier values and pass that solution as the guess`,
  );
}

/** The first solution that any of the starts leads to, and the index of that start. */
function search(task: Task, starts: readonly Curve[], hadGuess: boolean): [Curve, number] {
  let nearest = Infinity;
  for (const [index, start] of starts.entries()) {
    task.budget = BUDGET;
    const outcome =
      attempt(task, start, PATH_ACCURACY, FROM_AFAR)?.curve ?? continueFrom(task, start);
    if (typeof outcome !== 'number') return [outcome, index];
    nearest = Math.min(nearest, outcome);
  }
  throw notFound(nearest, hadGuess);
}

export function solveNonlinear(
  problem: BoundProblem,
  seed: Seed,
  tol: number,
  earlier: Pick<NumericSolution, 'x' | 'at'> | undefined,
  warnings: string[],
): Certified {
  const task: Task = { problem, seed, budget: 0 };
  const guess = earlier
    ? fittedSolution(earlier, seed.mesh)
    : problem.guess && fittedGuess(problem.guess, seed.mesh);
  const starts = [...(guess ? [guess] : []), ...plainStarts(problem, seed.mesh)];
  const [found, index] = search(task, starts, guess !== undefined);
  if (guess && index > 0)
    warnings.push(
      'The guess led to no solution. This one was reached from the end values instead.',
    );

  const start = coarsened(found, seed, Math.min(tol, PATH_ACCURACY));
  task.budget = 10 * BUDGET;
  return certify(
    (mesh, threshold, previous) => {
      previous?.system.release();
      return newton(task, (previous?.curve ?? start).on(mesh), threshold, FROM_NEARBY);
    },
    seed,
    start.mesh,
    tol,
  );
}
