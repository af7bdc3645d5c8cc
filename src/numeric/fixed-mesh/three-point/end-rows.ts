/** The first and last rows. */
import type { Coefficient, LinearEquation } from '../../equation.js';
import type { Direction } from '../mesh/modes.js';
import { seenFrom, solveCell } from './cell-solve.js';

/** `inward*(y[next] - y[end]) + sum*y[end] = source`. */
export interface EndRow {
  readonly inward: number;
  readonly sum: number;
  readonly source: number;
  /** The weights, on the left side, of the shifted terms at the end and at the next node. */
  readonly shiftWeights: readonly number[];
}

/**
 * The equation in the end cell gives y' at the end in terms of the cell's two values. The true
 * solution meets that relation to rounding, so a Neumann or Robin end keeps the order of the
 * scheme, even with a layer inside the cell. `direction` points into the domain, and the cell is `length` long.
 */
export function endRow(equation: LinearEquation, length: number, direction: Direction): EndRow {
  const { value, slope, equals } = direction > 0 ? equation.left : equation.right;
  if (slope === 0) return { inward: 0, sum: 1, source: equals / value, shiftWeights: [] };
  const end = direction > 0 ? equation.from : equation.to;
  const terms = seenFrom(equation, end, direction);
  const response = (f: Coefficient, atNext = 0): number =>
    slope * direction * solveCell({ ...terms, f }, length, 0, atNext).slopeAt(0);
  const hats: Coefficient[] = [(t) => 1 - t / length, (t) => t / length];
  return {
    inward: response(() => 0, 1),
    // With y = 1 at both nodes, y - 1 has the source -b. Solving for that keeps the digits.
    sum: value - response(terms.b),
    source: equals - response(terms.f),
    shiftWeights: equation.shifted.length > 0 ? hats.map((hat) => -response(hat)) : [],
  };
}
