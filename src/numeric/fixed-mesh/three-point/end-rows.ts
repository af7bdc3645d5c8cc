/** The first and last rows. */
import { isCoupled, type Coefficient, type LinearEquation } from '../../equation.js';
import type { Direction } from '../mesh/modes.js';
import { lagrangeBasis } from '../collocation/interval.js';
import { seenFrom, solveCell } from './cell-solve.js';

/** `inward*(y[next] - y[end]) + sum*y[end] = source`. */
export interface EndRow {
  readonly inward: number;
  readonly sum: number;
  readonly source: number;
  /** The weights, on the left side, of the shifted terms at the nodes from the end inwards. */
  readonly shiftWeights: readonly number[];
}

/** A parabola through a second cell that is shorter than this share of the first swings too far. */
const SHORTEST_SECOND = 1 / 4;

/** Other unknowns are taken by a parabola, since a chord would hold a scheme to order 3. */
function basisOf(equation: LinearEquation, length: number, second: number): Coefficient[] {
  if (!isCoupled(equation) || second < SHORTEST_SECOND * length)
    return [(t) => 1 - t / length, (t) => t / length];
  const nodes = [0, 1, 1 + second / length];
  return nodes.map((_, k) => (t) => lagrangeBasis(nodes, t / length)[k]);
}

/**
 * The equation in the end cell gives y' at the end in terms of the cell's two values. The true
 * solution meets that relation to rounding, so a Neumann or Robin end keeps the order of the
 * scheme, even with a layer inside the cell. `direction` points into the domain. The cell is
 * `length` long, and the next one `second`.
 */
export function endRow(
  equation: LinearEquation,
  length: number,
  direction: Direction,
  second = 0,
): EndRow {
  const { value, slope, equals } = direction > 0 ? equation.left : equation.right;
  if (slope === 0) return { inward: 0, sum: 1, source: equals / value, shiftWeights: [] };
  const end = direction > 0 ? equation.from : equation.to;
  const terms = seenFrom(equation, end, direction);
  const response = (f: Coefficient, atNext = 0): number =>
    slope * direction * solveCell({ ...terms, f }, length, 0, atNext).slopeAt(0);
  const basis = equation.shifted.length > 0 ? basisOf(equation, length, second) : [];
  return {
    inward: response(() => 0, 1),
    // With y = 1 at both nodes, y - 1 has the source -b. Solving for that keeps the digits.
    sum: value - response(terms.b),
    source: equals - response(terms.f),
    shiftWeights: basis.map((g) => -response(g)),
  };
}
