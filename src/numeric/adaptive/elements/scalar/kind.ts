/** The fast case: one equation of order 2, with a condition at each end. */
import type { Rule } from '../../../../../generated/adaptive/rule.js';
import { workArray } from '../../../linear/work-arrays.js';
import type { Curves } from '../../problem/piecewise-polynomial.js';
import type { Collocation, ElementKind } from '../element.js';
import { chainSolver } from './chain-elimination.js';
import { ScalarElement } from './element.js';
import { coupledSolver } from './shift-coupling.js';

// Making an element's arrays takes longer than solving on it, so this many are kept for reuse.
const SPARES_KEPT = 512;
const spares = new Map<Rule, ScalarElement[]>();

const take = (rule: Rule): ScalarElement => spares.get(rule)?.pop() ?? new ScalarElement(rule);

function release(element: ScalarElement): void {
  const kept = spares.get(element.rule);
  if (!kept) spares.set(element.rule, [element]);
  else if (kept.length < SPARES_KEPT) kept.push(element);
}

/**
 * Eliminating within an element rounds some 30 times worse than the terms of its equations do, which
 * shows only where rounding is near the tolerance. With shifts, every solve has been refined already.
 */
function residualOf(
  { equation, rule, mesh, source }: Collocation,
  [{ coefficients, elements }]: Curves,
): Float64Array | undefined {
  if (equation.problem.shifts.length > 0) return undefined;
  const { points } = rule;
  const joins = elements * points;
  const residual = workArray(joins + 2 * elements);
  const ends = workArray(4 * elements);
  // The system's own elements hold their factors by now.
  const element = take(rule);
  const { matrix, size } = element;
  for (let k = 0; k < elements; k++) {
    element.place(equation, mesh[k], mesh[k + 1]);
    element.assemble(equation.problem);
    element.ends(coefficients, k * size, ends, 4 * k);
    for (let i = 0; i < points; i++) {
      let total = 0;
      for (let j = size - 1; j >= 0; j--)
        total += matrix[j * points + i] * coefficients[k * size + j];
      residual[k * points + i] = source[k * points + i] - total;
    }
    for (let order = 0; order < 2 && k > 0; order++)
      residual[joins + 2 * k + order] = ends[4 * k + order] - ends[4 * k - 2 + order];
  }
  release(element);
  equation.conditions.forEach(([value, slope, equals], side) => {
    const at = side * (4 * elements - 2);
    residual[joins + side] = equals - value * ends[at] - slope * ends[at + 1];
  });
  return residual;
}

export const SCALAR: ElementKind<ScalarElement> = {
  take,
  release,
  factorise: (collocation) =>
    (collocation.equation.problem.shifts.length > 0 ? coupledSolver : chainSolver)(collocation),
  residualOf,
};
