/** Tries routes until the check confirms a solution, and keeps what the best of those that fail has to say. */
import type { LayerfitError } from '../../../../../generator/errors.js';
import { attempt, failed, unlessRefused } from '../../../attempt.js';
import type { Certified } from '../../accuracy/error-control.js';
import { BENIGN } from '../../accuracy/error-estimate.js';
import { coarsened } from '../../mesh/coarsen.js';
import type { Curves } from '../../problem/piecewise-polynomial.js';
import { confirmed } from '../confirmation.js';
import { notFound, NOWHERE } from '../failure.js';
import type { Task } from '../newton.js';
import { amplificationAt } from './continuation.js';
import { ROUGH, type Route } from './routes.js';

// A failure names this tolerance if a solution can be confirmed to it.
const LOOSE = 1e-3;
// Where a solution rests on a threshold, Newton's method refines without end. Past this effort, softening is tried.
const BRIEF = 5000;
// Two solutions that differ by less than this share are one.
const ALIKE = 0.01;

const areAlike = (ps: Curves, qs: Curves): boolean =>
  ps.every((curve, j) => curve.distance(qs[j].on(curve.mesh)) <= ALIKE * curve.height());

export class Search {
  private readonly task: Task;
  private readonly tol: number;
  private readonly softly: () => Certified | undefined;
  private nearest = NOWHERE;
  /** Why a solution that was found could not be confirmed. That says more than where a path ended. */
  private refusal: LayerfitError | undefined;
  private unconfirmed: Curves | undefined;

  /** `softly` gives the solution by way of softened equations, if there is one. */
  constructor(task: Task, tol: number, softly: () => Certified | undefined) {
    this.task = task;
    this.tol = tol;
    this.softly = softly;
  }

  get hasRoughSolution(): boolean {
    return this.nearest.factor === 1;
  }

  /** Where no layer is free to slide, another route would end in the same rounding. */
  private get isDownToRounding(): boolean {
    return this.refusal?.code === 'ill-conditioned' && this.nearest.amplification < BENIGN;
  }

  confirm(curves: Curves): Certified | undefined {
    const { task, tol } = this;
    let result = attempt(() => confirmed(task, curves, tol, task.problem.watch && BRIEF));
    if (failed(result) && task.problem.watch) {
      const isCutShort = task.budget <= 0;
      const soft = this.softly();
      if (soft && areAlike(soft.curves, curves)) return soft;
      if (isCutShort) result = attempt(() => confirmed(task, curves, tol));
    }
    if (!failed(result)) return result;
    if (result.code !== 'no-convergence') this.refusal ??= result;
    this.nearest = { factor: 1, amplification: amplificationAt(task, curves) };
    this.unconfirmed = curves;
    return undefined;
  }

  /** How far the paths from a main start got is what a failure reports. */
  by(routes: readonly Route[], isMain = false): Certified | undefined {
    for (const route of routes) {
      if (this.isDownToRounding) return undefined;
      const found = route();
      if ('curves' in found) {
        const result = this.confirm(coarsened(found, this.task.seed, Math.min(this.tol, ROUGH)));
        if (result) return result;
      } else if (found.factor < this.nearest.factor && (isMain || this.nearest === NOWHERE))
        this.nearest = found;
    }
    return undefined;
  }

  failure(hadGuess: boolean): LayerfitError {
    const { task, tol, unconfirmed, refusal, nearest } = this;
    if (refusal) return refusal;
    const isLooseMet =
      tol < LOOSE &&
      unconfirmed &&
      unlessRefused(() => confirmed(task, unconfirmed, LOOSE, 10 * BRIEF));
    return notFound(
      task.problem,
      isLooseMet ? { ...nearest, tolerance: LOOSE } : nearest,
      hadGuess,
    );
  }
}
