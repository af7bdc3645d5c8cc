/** A nonlinear problem: find a solution roughly, by whatever route works, then refine and check it. */
import { rule as working } from '../../../../generated/adaptive/working.js';
import { LayerfitError } from '../../../../generator/errors.js';
import { attempt, failed, unlessRefused } from '../../attempt.js';
import type { StartingSolution } from '../../solution.js';
import { rough } from '../../wording.js';
import { certify, type Certified } from '../accuracy/error-control.js';
import { BENIGN } from '../accuracy/error-estimate.js';
import { coarsened } from '../mesh/coarsen.js';
import { amplificationAt, continueFrom, NOWHERE, type Found, type Stall } from './continuation.js';
import { Curve, curvesOn, type Curves } from '../problem/piecewise-polynomial.js';
import type { BoundProblem } from '../problem/kernel.js';
import { isBarred, newton, type Patience, type Task } from './newton.js';
import type { Seed } from '../mesh/initial-mesh.js';
import { startsOf } from './initial-guess.js';
import { nearestMode } from './inverse-iteration.js';
import { directionOf, march } from './marching.js';
import { crossesPole } from './crossings.js';

const FROM_AFAR: Patience = { steps: 40, leastDamping: 1e-3, growth: 10 };
const FROM_NEARBY: Patience = { steps: 30, leastDamping: 1e-2, growth: 1000 };
// The effort for each route: under half a second.
const BUDGET = 100_000;
// A rough solution only has to start the next step. A thin shock or corner can need the finer one.
const [ROUGH, FINE] = [1e-6, 1e-11];
// At a fold the amplification reaches thousands before a path gives out; this is far beyond that.
const HYPERSENSITIVE = 1e5;

function notFound(
  { isScalar }: BoundProblem,
  { factor, amplification }: Stall,
  hadGuess: boolean,
): LayerfitError {
  const eased = isScalar ? 'its second derivative' : 'a highest derivative';
  const progress =
    factor === Infinity
      ? 'Continuation found no easier problem to start from'
      : factor === 1
        ? 'It found a rough one, but could not refine it to the tolerance'
        : `Continuation solved the problem with ${eased} ${rough(factor, 4)} times too large, and got no nearer to 1`;
  if (amplification > HYPERSENSITIVE) {
    return new LayerfitError(
      'ill-conditioned',
      `the problem is too ill-conditioned for Newton's method. ${progress}; there it magnifies changes ` +
        `in its terms ${rough(amplification, 1)} times or more, as when a layer could lie almost anywhere. ` +
        'Try a looser tolerance or a wider layer',
    );
  }
  const advice =
    factor === 1
      ? 'The equation may not be smooth at the solution. Try a looser tolerance'
      : `There may be none at these parameter values. If there is one, give a ${hadGuess ? 'closer ' : ''}guess, ` +
        'or solve at easier values and pass that solution as the guess';
  return new LayerfitError(
    'no-convergence',
    `Newton's method found no solution. ${progress}. ${advice}`,
  );
}

function directly(task: Task, start: Curves): Found | Stall {
  const result = unlessRefused(() => newton(task, start, ROUGH, FROM_AFAR));
  result?.system.release();
  return result ?? NOWHERE;
}

function finished(task: Task, start: Curves, tol: number): Certified {
  task.budget = 4 * BUDGET;
  return certify(
    (mesh, threshold, previous) => {
      previous?.system.release();
      return newton(task, curvesOn(previous?.curves ?? start, mesh), threshold, FROM_NEARBY);
    },
    task.seed,
    start[0].mesh,
    tol,
  );
}

/** The solution near some curves, such as those of a slightly different problem. No other start is tried. */
export function solveNonlinearNear(
  problem: BoundProblem,
  seed: Seed,
  start: Curves,
  tol: number,
): Certified {
  const task: Task = { problem, seed, shunsPoles: !crossesPole(problem, start), budget: BUDGET };
  // A checked solution is of higher degree than Newton's iterates.
  const first = start.map((curve) =>
    Curve.fit((base, offset) => curve.at(base, offset, 0), curve.mesh, working.points),
  );
  const found = newton(task, first, ROUGH, FROM_AFAR);
  found.system.release();
  return finished(task, coarsened(found, seed, Math.min(tol, ROUGH)), tol);
}

export function solveNonlinear(
  problem: BoundProblem,
  seed: Seed,
  tol: number,
  earlier: StartingSolution | undefined,
  warnings: string[],
): Certified {
  const { guess, plain } = startsOf(problem, seed.mesh, earlier);
  const task: Task = {
    problem,
    seed,
    shunsPoles: !crossesPole(problem, guess ?? plain[0]),
    budget: 0,
  };
  const direction = directionOf(problem, seed.mesh);
  // Such a problem has one solution, unless its conditions or its highest derivatives allow several.
  if (direction !== 0 && !guess) {
    task.budget = 4 * BUDGET;
    // Its mesh stays, since a value that is small now may grow later.
    const marched = march(task, direction);
    const result = attempt(() => finished(task, marched, tol));
    if (!failed(result)) return result;
    const stall = { factor: 1, amplification: amplificationAt(task, marched) };
    throw result.code === 'no-convergence' ? notFound(problem, stall, false) : result;
  }
  const best = guess ?? (problem.isEigenproblem ? nearestMode(task, plain[0]) : undefined);
  let nearest = NOWHERE;
  // Why a solution that was found could not be confirmed. That says more than where a path ended.
  let refusal: LayerfitError | undefined;
  for (const start of best ? [best, ...plain] : plain) {
    const isMain = start === best || start === plain[0];
    for (const accuracy of isMain ? [undefined, ROUGH, FINE] : [undefined, ROUGH]) {
      if (isBarred(task, start)) break;
      task.budget = BUDGET;
      const found = accuracy ? continueFrom(task, start, accuracy) : directly(task, start);
      if ('factor' in found) {
        if (found.factor < nearest.factor && (isMain || nearest === NOWHERE)) nearest = found;
        continue;
      }
      try {
        const result = finished(task, coarsened(found, seed, Math.min(tol, ROUGH)), tol);
        if (guess && start !== guess)
          warnings.push(
            'the guess led to no solution; this one was reached from the end values instead',
          );
        return result;
      } catch (error) {
        if (!(error instanceof LayerfitError)) throw error;
        if (error.code !== 'no-convergence') refusal ??= error;
        nearest = { factor: 1, amplification: amplificationAt(task, found.curves) };
        // Where no layer is free to slide, another route would end in the same rounding.
        if (error.code === 'ill-conditioned' && nearest.amplification < BENIGN) throw error;
      }
    }
    // Another start could only lead to this solution again, or to one that was not asked for.
    if (nearest.factor === 1) break;
  }
  throw refusal ?? notFound(problem, nearest, guess !== undefined);
}
