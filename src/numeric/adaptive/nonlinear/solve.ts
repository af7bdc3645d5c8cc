/** A nonlinear problem: find a solution roughly, by whatever route works, then refine and check it. */
import { rule as working } from '../../../../generated/adaptive/working.js';
import type { LayerfitError } from '../../../../generator/errors.js';
import { attempt, failed, unlessRefused } from '../../attempt.js';
import type { StartingSolution } from '../../solution.js';
import { certify, type Certified } from '../accuracy/error-control.js';
import { BENIGN } from '../accuracy/error-estimate.js';
import { coarsened } from '../mesh/coarsen.js';
import type { Seed } from '../mesh/initial-mesh.js';
import type { BoundProblem } from '../problem/kernel.js';
import { Curve, curvesOn, type Curves } from '../problem/piecewise-polynomial.js';
import { crossesPole } from './crossings.js';
import { notFound, NOWHERE, type Stall } from './failure.js';
import { genericStart, startsOf } from './initial-guess.js';
import { newton, type Patience, type Task } from './newton.js';
import { amplificationAt, type Found } from './routes/continuation.js';
import { nearestMode } from './routes/inverse-iteration.js';
import { directionOf, march } from './routes/marching.js';
import {
  BUDGET,
  byNewton,
  longRoutes,
  ROUGH,
  shortRoutes,
  steepeningRoutes,
  type Route,
} from './routes/search.js';
import { sharpened, softenerOf, WIDEST } from './routes/sharpening.js';
import { thresholdsOf, type Threshold } from './thresholds.js';

const FROM_NEARBY: Patience = { steps: 30, leastDamping: 1e-2, growth: 1000 };
// A failure names this tolerance if a solution can be confirmed to it.
const LOOSE = 1e-3;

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

const confirmed = (task: Task, found: Found, tol: number): Certified =>
  finished(task, coarsened(found, task.seed, Math.min(tol, ROUGH)), tol);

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
  return confirmed(task, byNewton(task, first), tol);
}

/** Tries routes, and keeps what the best of those that fail has to say. */
class Search {
  nearest = NOWHERE;
  /** Why a solution that was found could not be confirmed. That says more than where a path ended. */
  refusal: LayerfitError | undefined;
  private readonly task: Task;
  private readonly tol: number;
  private unconfirmed: Curves | undefined;

  constructor(task: Task, tol: number) {
    this.task = task;
    this.tol = tol;
  }

  /** Another start could then only lead to that solution again, or to one that was not asked for. */
  get hasRoughSolution(): boolean {
    return this.nearest.factor === 1;
  }

  /** Undefined if it is refused. */
  confirm(curves: Curves, work: () => Certified): Certified | undefined {
    const result = attempt(work);
    if (!failed(result)) return result;
    if (result.code !== 'no-convergence') this.refusal ??= result;
    this.nearest = { factor: 1, amplification: amplificationAt(this.task, curves) };
    this.unconfirmed = curves;
    return undefined;
  }

  /** Where no layer is free to slide, another route would end in the same rounding. */
  private get isDownToRounding(): boolean {
    return this.refusal?.code === 'ill-conditioned' && this.nearest.amplification < BENIGN;
  }

  by(routes: readonly Route[], isMain = false): Certified | undefined {
    for (const route of routes) {
      if (this.isDownToRounding) return undefined;
      const found = route();
      if ('factor' in found) {
        if (found.factor < this.nearest.factor && (isMain || this.nearest === NOWHERE))
          this.nearest = found;
        continue;
      }
      const result = this.confirm(found.curves, () => confirmed(this.task, found, this.tol));
      if (result) return result;
    }
    return undefined;
  }

  failure(hadGuess: boolean): LayerfitError {
    const { task, tol, unconfirmed, refusal, nearest } = this;
    if (refusal) return refusal;
    const isLooseMet =
      tol < LOOSE && unconfirmed && unlessRefused(() => finished(task, unconfirmed, LOOSE));
    const stall: Stall = isLooseMet ? { ...nearest, tolerance: LOOSE } : nearest;
    return notFound(task.problem, stall, hadGuess);
  }
}

/** The solution of softened equations, once the softening is too narrow to matter. */
function bySoftening(
  stated: Task,
  thresholds: readonly Threshold[],
  start: Curves,
  direction: number,
  tol: number,
): Certified | undefined {
  if (thresholds.length === 0) return undefined;
  const problem = softenerOf(thresholds, WIDEST)(stated.problem);
  const task: Task = {
    ...stated,
    problem,
    shunsPoles: !crossesPole(problem, start),
    budget: BUDGET,
  };
  let first = direction === 0 ? undefined : unlessRefused(() => march(task, direction));
  for (const route of direction === 0
    ? [...shortRoutes(task, start, false), ...longRoutes(task, start)]
    : []) {
    const found = first ? NOWHERE : route();
    if ('curves' in found) first = found.curves;
  }
  const last =
    first &&
    sharpened({ ...task, problem: stated.problem, budget: 2 * BUDGET }, thresholds, first, tol);
  if (!last) return undefined;
  if ('term' in last) {
    const others = thresholds.map((own) => (own === last ? { ...own, side: 0 } : own));
    return bySoftening(stated, others, start, direction, tol);
  }
  const { soften, residue } = last;
  const result = unlessRefused(() =>
    finished({ ...task, problem: soften(stated.problem) }, last.curves, 0.8 * tol),
  );
  const errorEstimates = result?.errorEstimates.map((error, j) => error + residue[j].bound()) ?? [];
  return result && { ...result, errorEstimates, softening: { soften, residue } };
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
  const task: Task = { problem, seed, shunsPoles: !crossesPole(problem, main), budget: 0 };
  const search = new Search(task, tol);
  let known: Threshold[] | undefined;
  const thresholds = (): Threshold[] =>
    (known ??= thresholdsOf(problem, main, genericStart(problem, seed.mesh)));
  const softly = (direction: number): Certified | undefined =>
    bySoftening(
      task,
      thresholds().filter(({ isBounded }) => isBounded),
      main,
      direction,
      tol,
    );

  const direction = guess ? 0 : directionOf(problem, seed.mesh);
  // Such a problem has one solution, unless its conditions or its highest derivatives allow several.
  if (direction !== 0) {
    task.budget = 4 * BUDGET;
    // Its mesh stays, since a value that is small now may grow later.
    const marched = attempt(() => march(task, direction));
    const result = failed(marched)
      ? unlessRefused(() => softly(direction))
      : (search.confirm(marched, () => finished(task, marched, tol)) ?? softly(direction));
    if (result) return result;
    throw failed(marched) ? marched : search.failure(false);
  }

  const best = guess ?? (problem.isEigenproblem ? nearestMode(task, plain[0]) : undefined);
  const from = (start: Curves, routes: readonly Route[]): Certified | undefined => {
    const result = search.hasRoughSolution
      ? undefined
      : search.by(routes, start === best || start === plain[0]);
    if (result && guess && start !== guess)
      warnings.push(
        'the guess led to no solution; this one was reached from the end values instead',
      );
    return result;
  };
  const mains = best ? [best, plain[0]] : [plain[0]];
  let result: Certified | undefined;
  for (const start of mains) result ??= from(start, shortRoutes(task, start, true));
  for (const start of plain.slice(1)) result ??= from(start, shortRoutes(task, start, false));
  result ??= softly(0) ?? from(main, steepeningRoutes(task, main, thresholds()));
  for (const start of mains) result ??= from(start, longRoutes(task, start));
  if (result) return result;
  throw search.failure(guess !== undefined);
}
