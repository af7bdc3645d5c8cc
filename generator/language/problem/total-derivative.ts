import { LIMITS } from '../../limits.js';
import { derivative } from '../expression/derivative.js';
import { mul, ONE, sum, sym, type Expr } from '../expression/expr.js';
import type { Reference } from '../reading/parse.js';
import { isUnknown, termsIn, termSymbol, X } from './problem.js';

export const ORDER_TOO_HIGH = `a derivative of order above ${LIMITS.order} is not supported; give a lower derivative a name, as a further unknown`;

/** True for the symbols that vary with x, where the unknowns after the first `count` are constants. */
export const variesWithX =
  (count: number) =>
  (symbol: string): boolean =>
    symbol === X ||
    (isUnknown(symbol) && termsIn(sym(symbol)).every(({ unknown }) => unknown < count));

/**
 * Writes out a derivative such as `(p*y')'` between its jumps, by the chain rule through the first
 * `count` unknowns. Those after them are found constants.
 */
export function totalDerivative(
  e: Expr,
  count: number,
  refuse: Reference['refuse'],
  deviations: readonly Expr[] = [],
): Expr {
  const terms = termsIn(e)
    .filter(({ unknown }) => unknown < count)
    .map((term) => {
      const { order, deviation } = term;
      if (order === LIMITS.order) refuse(ORDER_TOO_HIGH, 'unsupported');
      const inner = deviation === undefined ? ONE : derivative(deviations[deviation], X);
      const next = sym(termSymbol({ ...term, order: order + 1 }));
      return mul(mul(derivative(e, termSymbol(term)), inner), next);
    });
  return sum([...terms.reverse(), derivative(e, X)]);
}
