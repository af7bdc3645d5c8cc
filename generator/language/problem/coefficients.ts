import { div, neg, product, sum, sym, type Expr } from '../expression/expr.js';
import { factorsOf, symbolsOf, termsOf } from '../expression/traverse.js';
import { coefficientOf, isLinear, sourceOf } from './linear-form.js';
import { printInProblem } from './print.js';
import { hasUnknown, isUnknown, type Problem } from './problem.js';

/** A part of a residual that does not hold the unknown. */
export interface Part {
  readonly value: Expr;
  /** The words for it in a message. */
  readonly name: string;
  /** The highest derivative that it multiplies; undefined for the right side. */
  readonly order?: number;
}

const orderOf = (e: Expr): number =>
  Math.max(...[...symbolsOf(e)].map((name) => name.split("'").length - 1));

/** The coefficients, then the right side. */
export function partsOf(problem: Problem, residual: Expr): Part[] {
  const name = 'the right side';
  if (isLinear(residual)) {
    const coefficients = [...symbolsOf(residual)].filter(isUnknown).map((unknown) => ({
      value: coefficientOf(residual, unknown),
      name: `the coefficient of ${printInProblem(problem, sym(unknown))}`,
      order: orderOf(sym(unknown)),
    }));
    return [...coefficients, { value: sourceOf(residual), name }];
  }
  const known = (factors: Expr[]): Expr => product(factors.filter((e) => !hasUnknown(e)));
  const terms = termsOf(residual);
  const coefficients = terms.filter(hasUnknown).map((term) => {
    const { above, below } = factorsOf(term);
    return { value: div(known(above), known(below)), name: 'a coefficient', order: orderOf(term) };
  });
  return [...coefficients, { value: neg(sum(terms.filter((e) => !hasUnknown(e)))), name }];
}

/** The words for a part, with its text if that is short. */
export function describePart(problem: Problem, { name, value }: Part): string {
  const text = value.size > 200 ? '' : printInProblem(problem, value);
  return text && text.length < 80 ? `${name}, ${text},` : name;
}
