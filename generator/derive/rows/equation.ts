/** The differential equation, its derivatives, and the removal of derivatives of y through them. */
import { tidy } from '../algebra/atoms.js';
import { SOLUTION_CHECK, solveFor } from '../cas/solve.js';
import { derivative } from '../../language/expression/derivative.js';
import { add, mul, sub, sum, sym, ZERO, type Expr } from '../../language/expression/expr.js';
import { substitute, symbolsOf } from '../../language/expression/traverse.js';
import type { Declaration } from '../declaration/schema.js';
import { EPS } from '../declaration/scheme.js';
import { mapPoints, pointOf, symbolAt, UNKNOWN, valueAt } from '../declaration/symbols.js';
import { HIGHEST_DERIVATIVE, refuseAt } from '../declaration/vocabulary.js';
import type { Context } from '../context/context.js';

export const LOWER_TERMS = add(mul(sym('a'), valueAt(UNKNOWN, 1)), mul(sym('b'), sym(UNKNOWN)));
const leftSides = [tidy(add(mul(sym(EPS), valueAt(UNKNOWN, 2)), LOWER_TERMS))];

/** The derivative by x of an expression in a, b, y and their derivatives. */
export function totalDerivative(e: Expr): Expr {
  const varying = [...symbolsOf(e)].filter((symbol) => symbol !== EPS);
  return tidy(sum(varying.map((symbol) => mul(derivative(e, symbol), sym(`${symbol}'`)))));
}

const fullLeftSide = (order: number): Expr =>
  (leftSides[order] ??= totalDerivative(fullLeftSide(order - 1)));

/** Drops the coefficients that the scheme is declared to be without. */
export const restricted = (e: Expr, { without = [] }: Declaration): Expr =>
  mapPoints(e, ({ name }) => (without.some((absent) => absent === name) ? ZERO : undefined));

/** What this derivative of f equals. */
export const leftSide = (order: number, declaration: Declaration): Expr =>
  restricted(fullLeftSide(order), declaration);

function ordersOf(entries: readonly (string | number)[]): number[] {
  const orders = entries.map((entry, k) => {
    const typed = `${entry}`.trim().replace(/[′’]/g, "'").replace(/[″”"]/g, "''");
    const { primes } = pointOf(typed.replace(/\[.*/s, ''));
    if (typed !== symbolAt(UNKNOWN, primes) || primes < 2 || primes > HIGHEST_DERIVATIVE)
      refuseAt(['eliminate', k], `expected y with 2 to ${HIGHEST_DERIVATIVE} primes, such as y'''`);
    return primes;
  });
  return [...new Set(orders)].sort();
}

export function eliminate(residual: Expr, { declaration, notebook }: Context): Expr {
  const orders = ordersOf(declaration.eliminate ?? []);
  if (!orders.length) return residual;
  const equations = orders.map((n) => ({
    left: leftSide(n - 2, declaration),
    right: valueAt('f', n - 2),
  }));
  notebook.note({
    kind: 'substitution',
    title: 'The differentiated equation',
    text: 'The coefficients vary, so their derivatives enter.',
    by: 'mathjs',
    check: 'each derivative agrees with exact automatic differentiation',
    formulas: equations,
  });
  const values = new Map<string, Expr>();
  equations.forEach(({ left, right }, k) => {
    const unknown = symbolAt(UNKNOWN, orders[k]);
    const { value, by } = solveFor(substitute(sub(left, right), values), unknown);
    values.set(unknown, value);
    notebook.note({
      kind: 'substitution',
      title: 'Higher derivatives',
      text: 'Each is solved for, with the lower ones put in, and replaced in the row.',
      by,
      check: SOLUTION_CHECK,
      formulas: [{ left: sym(unknown), right: value }],
    });
  });
  return substitute(residual, values);
}
