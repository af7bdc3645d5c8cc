import { derivative } from '../expression/derivative.js';
import { mul, sum, sym, type Expr } from '../expression/expr.js';
import type { Reference } from '../expression/parse.js';
import { nodesOf, symbolsOf } from '../expression/traverse.js';
import { isUnknown, X } from './problem.js';

const varies = (e: Expr): boolean =>
  [...symbolsOf(e)].some((name) => name === X || isUnknown(name));

/** Writes out a derivative such as `(p*y')'`, by the chain rule through the unknown. */
export function totalDerivative(e: Expr, refuse: Reference['refuse']): Expr {
  // The derivative of a jump is a point source, which would be lost without a word.
  if (nodesOf(e).some((u) => u.kind === 'call' && ['sign', 'abs'].includes(u.name) && varies(u)))
    refuse('a bracket that may hold a jump or a kink cannot be differentiated', 'unsupported');
  const unknowns = [...symbolsOf(e)].filter(isUnknown);
  const terms = unknowns.map((symbol) => {
    const next = symbol.replace('y', "y'");
    if (/'''|''#/.test(next))
      refuse('this gives a third derivative, or a shifted second one', 'unsupported');
    return mul(derivative(e, symbol), sym(next));
  });
  return sum([...terms.reverse(), derivative(e, X)]);
}
