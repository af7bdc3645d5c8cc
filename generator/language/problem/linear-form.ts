import { derivative } from '../expression/derivative.js';
import { neg, ZERO, type Expr } from '../expression/expr.js';
import { isPiecewise } from '../expression/piecewise.js';
import { simplify } from '../expression/simplify.js';
import { childrenOf, memoised, rewrite } from '../expression/traverse.js';
import { isUnknown } from './problem.js';

/** True if the expression is of degree at most one in the chosen symbols. */
export function isLinear(root: Expr, isChosen: (symbol: string) => boolean = isUnknown): boolean {
  const degree = memoised<number>((e, recurse) => {
    if (e.kind === 'symbol') return Number(isChosen(e.name));
    const [first = 0, second = 0, third = 0] = childrenOf(e).map(recurse);
    if (isPiecewise(e)) return second === 0 ? Math.max(first, third) : Infinity;
    if (e.kind === '+' || e.kind === '-' || e.kind === 'negate') return Math.max(first, second);
    if (e.kind === '*') return first + second;
    if (e.kind === '/' && second === 0) return first;
    return first + second === 0 ? 0 : Infinity;
  });
  return degree(root) <= 1;
}

/** The coefficient of one unknown symbol; for a nonlinear residual, that entry of its Jacobian. */
export const coefficientOf = (residual: Expr, unknown: string): Expr =>
  simplify(derivative(residual, unknown));

/** The right side, once a linear residual is written as `sum of coefficient*unknown = source`. */
export const sourceOf = (residual: Expr): Expr =>
  simplify(
    neg(rewrite(residual, (e) => (e.kind === 'symbol' && isUnknown(e.name) ? ZERO : undefined))),
  );
