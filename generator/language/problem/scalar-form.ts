import { sub, sym, type Expr } from '../expression/expr.js';
import { substitute } from '../expression/traverse.js';
import { readingSymbol, unknownSymbol } from './problem.js';
import type { Condition, End, Problem, ScalarProblem } from './problem.js';

/** The sides of a condition at one end, with the unknowns in place of their values there. */
export function sidesAtEnd({ sides, readings }: Condition): [Expr, Expr] {
  const terms = new Map<string, Expr>();
  readings.forEach((reading, i) => {
    if (reading.kind === 'value')
      terms.set(readingSymbol(i), sym(unknownSymbol(reading.order, undefined, reading.unknown)));
  });
  return [substitute(sides[0], terms), substitute(sides[1], terms)];
}

/** Defined for one unknown of order 2, with one condition at each end and nothing to find. */
export function scalarForm(problem: Problem): ScalarProblem | undefined {
  const { unknowns, found, equations, conditions } = problem;
  const [{ order, history }] = unknowns;
  if (unknowns.length > 1 || order !== 2 || found.length > 0) return undefined;
  const [left, right] = [0, 1].map((side): End | undefined => {
    const condition = conditions.find(({ end }) => end === side);
    if (!condition?.readings.every(({ kind }) => kind === 'value')) return undefined;
    const sides = sidesAtEnd(condition);
    return { residual: sub(...sides), sides, history: history[side] };
  });
  if (!left || !right) return undefined;
  const [{ residual, sides }] = equations;
  return { ...problem, residual, sides, left, right };
}
