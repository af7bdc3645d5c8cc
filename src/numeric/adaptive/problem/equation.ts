import type { EndCondition } from '../../equation.js';
import type { Curve } from './piecewise-polynomial.js';
import { sumError } from './doubles.js';
import type { BoundProblem, Shift } from './kernel.js';

/** A linear equation: the problem itself, or its tangent at some curve. */
export interface Equation {
  readonly problem: BoundProblem;
  readonly left: EndCondition;
  readonly right: EndCondition;
  /** As `BoundProblem.sample`. */
  sample(out: Float64Array, count: number, base: number, offsets: Float64Array): void;
  /** For a nonlinear problem, its tangent at another curve. */
  readonly about?: (curve: Curve) => Equation;
}

const NO_STATE = new Float64Array(0);

export const linearEquation = (problem: BoundProblem): Equation => ({
  problem,
  left: problem.left(0, 0),
  right: problem.right(0, 0),
  sample: (out, count, base, offsets) => problem.sample(out, count, base, offsets, NO_STATE),
});

/** The history at `base + offset`, or undefined within the domain. */
export function historyAt(
  { from, to, before, after }: BoundProblem,
  base: number,
  offset: number,
  order: number,
): number | undefined {
  if (base - from + offset < 0) return before[order]?.(base, offset);
  return base - to + offset > 0 ? after[order]?.(base, offset) : undefined;
}

/** A shifted term at `base + offset`: from the history, or else from the curve. */
export function shiftedAt(
  problem: BoundProblem,
  curve: Curve,
  { by, order }: Shift,
  base: number,
  offset: number,
): number {
  const rest = sumError(base, by) + offset;
  return historyAt(problem, base + by, rest, order) ?? curve.at(base + by, rest, order);
}
