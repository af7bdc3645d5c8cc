/** The terms that the equations read, and the entries of the Jacobian in them. */
import type { Expr } from '../../../language/expression/expr.js';
import { symbolsOf } from '../../../language/expression/traverse.js';
import {
  integralSymbol,
  termsIn,
  termSymbol,
  type Integral,
  type Problem,
} from '../../../language/problem/problem.js';
import { derivativeSymbol } from './fluxes.js';
import type { DifferentialSystem } from './system.js';
import { tangent } from './tangent.js';

export interface Term {
  readonly symbol: string;
  readonly unknown: number;
  readonly order: number;
  /** Of a term that is not at x, one of these. */
  readonly by?: Expr;
  readonly argument?: Expr;
  readonly integral?: Integral;
}

const isAtX = ({ by, argument, integral }: Term): boolean => !by && !argument && !integral;

/** Each unknown's derivatives from the highest down, then the shifted terms, the deviating ones and the integrals. */
export function stateTerms({ orders, residuals }: DifferentialSystem, problem: Problem): Term[] {
  const own = orders.flatMap((highest, unknown) =>
    [...Array(highest + 1).keys()]
      .reverse()
      .map((order) => ({ symbol: derivativeSymbol(unknown, order), unknown, order })),
  );
  const present = termsIn(...residuals).sort((p, q) => p.unknown - q.unknown || p.order - q.order);
  const read = (key: 'shift' | 'deviation', k: number): Term[] =>
    present
      .filter((term) => term[key] === k)
      .map((term) => ({ ...term, symbol: termSymbol(term) }));
  return [
    ...own,
    ...problem.shifts.flatMap((by, k) => read('shift', k).map((term) => ({ ...term, by }))),
    ...problem.deviations.flatMap((argument, k) =>
      read('deviation', k).map((term) => ({ ...term, argument })),
    ),
    ...problem.integrals.map((integral, k) => ({
      symbol: integralSymbol(k),
      unknown: 0,
      order: 0,
      integral,
    })),
  ];
}

/** The Jacobian's entries by equation. Beyond those of its own unknown, the ones that are always 0 are left out. */
export function patternOf({ residuals }: DifferentialSystem, terms: readonly Term[]): Term[][] {
  return residuals.map((residual, j) => {
    const present = symbolsOf(residual);
    const isOwn = (term: Term): boolean => term.unknown === j && isAtX(term);
    return [
      ...terms.filter(isOwn),
      ...terms.filter((term) => !isOwn(term) && present.has(term.symbol)),
    ];
  });
}

/** The entries of the Jacobian, then the right side of each equation. */
export function tangentFields(residuals: readonly Expr[], pattern: readonly Term[][]): Expr[] {
  const tangents = residuals.map((residual, j) =>
    tangent(
      residual,
      pattern[j].map(({ symbol }) => symbol),
    ),
  );
  return [
    ...tangents.flatMap((row) => row.slice(0, -1)),
    ...tangents.flatMap((row) => row.slice(-1)),
  ];
}
