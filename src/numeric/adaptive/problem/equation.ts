import { endAt, type Curves } from './piecewise-polynomial.js';
import { imageOf, type Point } from './arguments.js';
import { heldWithin, historyAt } from './histories.js';
import { integralAt } from './integral-values.js';
import { sumError } from './doubles.js';
import type { BoundProblem, Reading, Term } from './kernel.js';

type Weighted = Pick<Term, 'unknown' | 'order'> & { readonly weight: number };

/**
 * At a step that the solution places. With g the sum of `gradient` times the state on the left, less
 * `level`, each derivative in `jumps` drops by its weight times g.
 */
export interface Saltation {
  readonly gradient: readonly Weighted[];
  readonly level: number;
  readonly jumps: readonly Weighted[];
}

/** Linear equations: the problem itself, or its tangent at some curves. */
export interface Equation {
  readonly problem: BoundProblem;
  /** For each of the problem's conditions, the weight of each reading, then the right side. */
  readonly conditions: readonly (readonly number[])[];
  /** As `BoundProblem.sample`. */
  sample(out: Float64Array, count: number, base: number, offsets: Float64Array): void;
  /** For a nonlinear problem, its tangent at other curves. */
  readonly about?: (curves: Curves) => Equation;
  /** And the curves at which it is the tangent. */
  readonly iterate?: Curves;
  /** By mesh point. */
  readonly saltations?: ReadonlyMap<number, Saltation>;
}

const NO_STATE = new Float64Array(0);

export const linearEquation = (problem: BoundProblem): Equation => ({
  problem,
  conditions: problem.conditions.map(({ readings, tangent }) => tangent(readings.map(() => 0))),
  sample: (out, count, base, offsets) => problem.sample(out, count, base, offsets, NO_STATE),
});

export function readingOf(curves: Curves, { unknown, order, x, beyond }: Reading): number {
  const [k, end] = endAt(curves[0].mesh, x);
  const value = curves[unknown].within(k, end, order);
  return beyond ? value + beyond * curves[unknown].within(k, end, order + 1) : value;
}

/** Where a shifted or deviating term reads its unknown. */
export const placeOf = ({ by, argument }: Term, base: number, offset: number): Point =>
  argument ? imageOf(argument, base, offset) : [base + by, sumError(base, by) + offset];

/** A term that is not at x, in the equation at `base + offset`: from the history, or else from the curves. */
export function nonlocalAt(
  problem: BoundProblem,
  curves: Curves,
  term: Term,
  base: number,
  offset: number,
): number {
  if (term.integral) return integralAt(problem, term.integral, curves, base, offset);
  const place = placeOf(term, base, offset);
  return (
    historyAt(problem, term, place[0], place[1]) ??
    curves[term.unknown].at(...heldWithin(problem, place[0], place[1]), term.order)
  );
}

/** True if the problem has a term that is not at x. */
export const isNonlocal = ({ terms, local }: BoundProblem): boolean => terms.length > local;
