import { div, neg, product, sum, sym, type Expr } from '../expression/expr.js';
import { factorsOf, symbolsOf, termsOf } from '../expression/traverse.js';
import { coefficientOf, isLinear, sourceOf } from './linear-form.js';
import { printInProblem } from './print.js';
import {
  bracketIndex,
  hasUnknown,
  integralIndex,
  isUnknown,
  readingIndex,
  termOf,
  termsIn,
} from './problem.js';
import type { Problem, Reading, Term } from './problem.js';

/** A part of a residual that holds no unknown. */
export interface Part {
  readonly value: Expr;
  /** The words for it in a message. */
  readonly name: string;
  /** The highest derivative that it multiplies; undefined for the right side. */
  readonly term?: Term;
}

function highestIn(problem: Problem, e: Expr, readings: readonly Reading[]): Term {
  const integrated = (integrand: Expr): Term => ({
    unknown: termsIn(integrand)[0]?.unknown ?? 0,
    order: 0,
  });
  const terms = [...symbolsOf(e)].filter(isUnknown).map((symbol): Term => {
    const [read, integral, bracket] = [readingIndex, integralIndex, bracketIndex].map((indexOf) =>
      indexOf(symbol),
    );
    if (integral !== undefined) return integrated(problem.integrals[integral].integrand);
    if (bracket !== undefined) {
      const { unknown, order } = highestIn(problem, problem.brackets[bracket], readings);
      return { unknown, order: order + 1 };
    }
    if (read === undefined) return termOf(symbol);
    const reading = readings[read];
    return reading.kind === 'value' ? reading : integrated(reading.integrand);
  });
  return terms.reduce(
    (highest, term) => (term.order > highest.order ? term : highest),
    terms[0] ?? { unknown: 0, order: 0 },
  );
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
      term: highestIn(problem, sym(unknown), readings),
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
      term: highestIn(problem, term, readings),
    };
  });
  return [...coefficients, { value: neg(sum(terms.filter((e) => !hasUnknown(e)))), name }];
}

/** The words for a part, with its text if that is short. */
export function describePart(problem: Problem, { name, value }: Part): string {
  const text = value.size > 200 ? '' : printInProblem(problem, value);
  return text && text.length < 80 ? `${name}, ${text},` : name;
}
