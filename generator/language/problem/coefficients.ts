import { div, neg, product, sum, sym, type Expr } from '../expression/expr.js';
import { factorsOf, symbolsOf, termsOf } from '../expression/traverse.js';
import { coefficientOf, isLinear, sourceOf } from './linear-form.js';
import { printInProblem } from './print.js';
import { hasUnknown, isUnknown, readingIndex, termOf, termsIn } from './problem.js';
import type { Problem, Reading, Term } from './problem.js';

/** A part of a residual that holds no unknown. */
export interface Part {
  readonly value: Expr;
  /** The words for it in a message. */
  readonly name: string;
  /** The highest derivative that it multiplies; undefined for the right side. */
  readonly term?: Term;
}

function highestIn(e: Expr, readings: readonly Reading[]): Term {
  const terms = [...symbolsOf(e)].filter(isUnknown).map((symbol): Term => {
    const index = readingIndex(symbol);
    if (index === undefined) return termOf(symbol);
    const reading = readings[index];
    return reading.kind === 'value'
      ? reading
      : { unknown: termsIn(reading.integrand)[0]?.unknown ?? 0, order: 0 };
  });
  return terms.reduce((highest, term) => (term.order > highest.order ? term : highest));
}

/** Differentiating only the terms that hold an unknown keeps the work linear in a long equation. */
function termsByUnknown(residual: Expr): Map<string, Expr[]> {
  const groups = new Map<string, Expr[]>();
  for (const term of termsOf(residual)) {
    for (const symbol of [...symbolsOf(term)].filter(isUnknown))
      groups.set(symbol, [...(groups.get(symbol) ?? []), term]);
  }
  return groups;
}

/** The coefficients, then the right side. The residual of a condition needs its readings. */
export function partsOf(
  problem: Problem,
  residual: Expr,
  readings: readonly Reading[] = [],
): Part[] {
  const name = 'the right side';
  if (isLinear(residual)) {
    const coefficients = [...termsByUnknown(residual)].map(([unknown, terms]) => ({
      value: coefficientOf(sum(terms), unknown),
      name: `the coefficient of ${printInProblem(problem, sym(unknown), 'text', readings)}`,
      term: highestIn(sym(unknown), readings),
    }));
    return [...coefficients, { value: sourceOf(residual), name }];
  }
  const known = (factors: Expr[]): Expr => product(factors.filter((e) => !hasUnknown(e)));
  const terms = termsOf(residual);
  const coefficients = terms.filter(hasUnknown).map((term) => {
    const { above, below } = factorsOf(term);
    return {
      value: div(known(above), known(below)),
      name: 'a coefficient',
      term: highestIn(term, readings),
    };
  });
  return [...coefficients, { value: neg(sum(terms.filter((e) => !hasUnknown(e)))), name }];
}

/** The words for a part, with its text if that is short. */
export function describePart(problem: Problem, { name, value }: Part): string {
  const text = value.size > 200 ? '' : printInProblem(problem, value);
  return text && text.length < 80 ? `${name}, ${text},` : name;
}
