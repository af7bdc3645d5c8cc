import { LIMITS } from '../../limits.js';
import { derivative } from '../expression/derivative.js';
import { mul, sum, sym, type Expr } from '../expression/expr.js';
import type { Reference } from '../expression/parse.js';
import { isComparison } from '../expression/piecewise.js';
import { dependsOn, nodesOf } from '../expression/traverse.js';
import { termsIn, unknownSymbol, X, type Term } from './problem.js';

export const ORDER_TOO_HIGH = `a derivative of order above ${LIMITS.order} is not supported; give a lower derivative a name, as a further unknown`;

/** The derivative of a jump is a point source, which would be lost without a word. */
export const mayJump = (e: Expr, varies: (part: Expr) => boolean): boolean =>
  nodesOf(e).some(
    (u) => u.kind === 'call' && (isComparison(u) || ['sign', 'abs'].includes(u.name)) && varies(u),
  );

/**
 * Writes out a derivative such as `(p*y')'`, by the chain rule through the first `count` unknowns.
 * Those after them are found constants.
 */
export function totalDerivative(e: Expr, count: number, refuse: Reference['refuse']): Expr {
  const varying = (part: Expr): Term[] => termsIn(part).filter(({ unknown }) => unknown < count);
  if (mayJump(e, (part) => dependsOn(part, X) || varying(part).length > 0))
    refuse('a bracket that may hold a jump or a kink cannot be differentiated', 'unsupported');
  const terms = varying(e).map(({ unknown, order, shift }) => {
    if (order === LIMITS.order) refuse(ORDER_TOO_HIGH, 'unsupported');
    const next = sym(unknownSymbol(order + 1, shift, unknown));
    return mul(derivative(e, unknownSymbol(order, shift, unknown)), next);
  });
  return sum([...terms.reverse(), derivative(e, X)]);
}
