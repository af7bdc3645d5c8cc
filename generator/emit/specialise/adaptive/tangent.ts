/** A residual linearised about the values that its unknowns have. */
import {
  add,
  mul,
  neg,
  OPERATIONS,
  sub,
  sum,
  sym,
  type Expr,
} from '../../../language/expression/expr.js';
import { termsOf } from '../../../language/expression/traverse.js';
import { coefficientOf, isLinear, sourceOf } from '../../../language/problem/linear-form.js';
import { hasUnknown, termsIn } from '../../../language/problem/problem.js';

/**
 * The terms of a sum, with each linear term in a derivative taken out of any bracket that a known
 * factor multiplies. The rest of a bracket stays whole, and so keeps its rounding.
 */
function spreadTerms(e: Expr): Expr[] {
  const isApart = (term: Expr): boolean =>
    isLinear(term) && termsIn(term).some(({ order }) => order > 0);
  const through = (bracket: Expr, scale: (part: Expr) => Expr, whole: Expr): Expr[] => {
    const parts = spreadTerms(bracket);
    if (!parts.some(isApart)) return [whole];
    return [...parts.filter(isApart), sum(parts.filter((part) => !isApart(part)))].map(scale);
  };
  return termsOf(e).flatMap((term): Expr[] => {
    if (isLinear(term)) return [term];
    if (term.kind === 'negate') return through(term.operand, neg, term);
    if (term.kind !== '*' && term.kind !== '/') return [term];
    const { left, right } = term;
    const apply = OPERATIONS[term.kind];
    if (!hasUnknown(right)) return through(left, (part) => apply(part, right), term);
    const isScaled = term.kind === '*' && !hasUnknown(left);
    return isScaled ? through(right, (part) => apply(left, part), term) : [term];
  });
}

/**
 * The coefficient of each unknown, then the right side, of the residual's tangent at the values
 * that the unknowns have. Linear terms add nothing to the right side, so they cannot cancel in it.
 */
export function tangent(residual: Expr, unknowns: readonly string[]): Expr[] {
  const terms = spreadTerms(residual);
  const curved = sum(terms.filter((term) => !isLinear(term)));
  const products = unknowns.map((name) => mul(coefficientOf(curved, name), sym(name)));
  const source = isLinear(residual)
    ? sourceOf(residual)
    : add(sourceOf(sum(terms.filter((term) => isLinear(term)))), sub(sum(products), curved));
  return [...unknowns.map((name) => coefficientOf(residual, name)), source];
}
