import { endAt, type Curves } from './piecewise-polynomial.js';
import { sumError } from './doubles.js';
import type { BoundProblem, Reading, Term } from './kernel.js';

/** Linear equations: the problem itself, or its tangent at some curves. */
export interface Equation {
  readonly problem: BoundProblem;
  /** For each of the problem's conditions, the weight of each reading, then the right side. */
  readonly conditions: readonly (readonly number[])[];
  /** As `BoundProblem.sample`. */
  sample(out: Float64Array, count: number, base: number, offsets: Float64Array): void;
  /** For a nonlinear problem, its tangent at other curves. */
  readonly about?: (curves: Curves) => Equation;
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

/** A term's history at `base + offset`, or undefined within the domain. */
export function historyAt(
  { from, to, before, after }: BoundProblem,
  { unknown, order }: Term,
  base: number,
  offset: number,
): number | undefined {
  if (base - from + offset < 0) return before[unknown][order]?.(base, offset);
  return base - to + offset > 0 ? after[unknown][order]?.(base, offset) : undefined;
}

/** A shifted term at `base + offset`: from the history, or else from the curves. */
export function shiftedAt(
  problem: BoundProblem,
  curves: Curves,
  shift: Term,
  base: number,
  offset: number,
): number {
  const { unknown, order, by } = shift;
  const rest = sumError(base, by) + offset;
  return historyAt(problem, shift, base + by, rest) ?? curves[unknown].at(base + by, rest, order);
}
