import { add, mul, sym, type Expr } from '../expression/expr.js';
import { substitute } from '../expression/traverse.js';
import { unknownSymbol, type Problem } from './problem.js';

/** The problem with y(x + s) replaced by y + s*y', and y'(x + s) by y' + s*y''. */
export function taylorReduced(problem: Problem): Problem {
  if (problem.shifts.length === 0) return problem;
  const expansions = new Map<string, Expr>();
  problem.shifts.forEach((shift, k) => {
    for (const order of [0, 1]) {
      const [value, slope] = [order, order + 1].map((m) => sym(unknownSymbol(m)));
      expansions.set(unknownSymbol(order, k), add(value, mul(shift, slope)));
    }
  });
  const reduce = (e: Expr): Expr => substitute(e, expansions);
  const [left, right] = problem.sides;
  return {
    ...problem,
    shifts: [],
    residual: reduce(problem.residual),
    sides: [reduce(left), reduce(right)],
  };
}
