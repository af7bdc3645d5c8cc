/** The differential equation, its derivatives, and the removal of derivatives of y through them. */
import { tidy } from '../algebra/atoms.js';
import { SOLUTION_CHECK, solveFor } from '../cas/solve.js';
import { derivative } from '../../language/expression/derivative.js';
import { add, mul, sub, sum, sym, ZERO, type Expr } from '../../language/expression/expr.js';
import { substitute, symbolsOf } from '../../language/expression/traverse.js';
import type { Declaration } from '../declaration/schema.js';
import { EPS } from '../declaration/scheme.js';
import { mapPoints, symbolAt, UNKNOWN, valueAt } from '../declaration/symbols.js';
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

/** How often a text such as y'' differentiates y. NaN if it is anything else. */
export function primesOfUnknown(entry: string | number): number {
  const typed = `${entry}`.trim().replace(/[′’]/g, "'").replace(/[″”"]/g, "''");
  return /^y'*$/.test(typed) ? typed.length - 1 : NaN;
}

export const CHAIN_RULE = 'applies the chain rule to its derivative of each operation';

/** A longer value is shown with the lower derivatives left in it. */
const LONGEST_SHOWN = 120;

/** Gives the function that replaces the derivatives under "eliminate". */
export function elimination({ declaration, notebook, used }: Context): (e: Expr) => Expr {
  const listed = (declaration.eliminate ?? []).map((entry, k) => {
    const primes = primesOfUnknown(entry);
    if (!(primes >= 2 && primes <= HIGHEST_DERIVATIVE))
      refuseAt(['eliminate', k], `expected y with 2 to ${HIGHEST_DERIVATIVE} primes, such as y'''`);
    return primes;
  });
  const values = new Map<string, Expr>();
  const solved = (order: number): Expr => {
    const unknown = symbolAt(UNKNOWN, order);
    const [left, right] = [leftSide(order - 2, declaration), valueAt('f', order - 2)];
    notebook.note({
      kind: 'substitution',
      title: 'The differentiated equation',
      text: 'The coefficients vary, so their derivatives enter.',
      by: 'mathjs',
      ownPart: CHAIN_RULE,
      check: 'each derivative agrees with exact automatic differentiation',
      formulas: [{ left, right }],
    });
    const answer = solveFor(sub(left, right), unknown);
    const value = tidy(eliminate(answer.value));
    notebook.note({
      kind: 'substitution',
      title: 'Higher derivatives',
      text: 'Each is solved for, and replaced in the row.',
      by: answer.by,
      ownPart: 'puts the lower ones in',
      check: SOLUTION_CHECK,
      formulas: [{ left: sym(unknown), right: value.size > LONGEST_SHOWN ? answer.value : value }],
    });
    return value;
  };
  const eliminate = (e: Expr): Expr => {
    const read = symbolsOf(e);
    for (const order of listed.toSorted()) {
      const unknown = symbolAt(UNKNOWN, order);
      if (!read.has(unknown) || values.has(unknown)) continue;
      values.set(unknown, solved(order));
      used.add(`eliminate.${listed.indexOf(order)}`);
    }
    return substitute(e, values);
  };
  return eliminate;
}
