import { add, mul, sym, type Expr } from '../expression/expr.js';
import { substitute } from '../expression/traverse.js';
import { termsIn, unknownSymbol, type Problem } from './problem.js';

/** The problem with y(x + s) replaced by y + s*y', y'(x + s) by y' + s*y'', and so on. */
export function taylorReduced(problem: Problem): Problem {
  if (problem.shifts.length === 0) return problem;
  const expansions = new Map<string, Expr>();
  const terms = termsIn(
    ...problem.equations.flatMap(({ residual, sides }) => [residual, ...sides]),
    ...problem.brackets,
  );
  for (const { unknown, order, shift } of terms) {
    if (shift === undefined) continue;
    const [value, slope] = [order, order + 1].map((m) => sym(unknownSymbol(m, undefined, unknown)));
    expansions.set(
      unknownSymbol(order, shift, unknown),
      add(value, mul(problem.shifts[shift], slope)),
    );
  }
  const reduce = (e: Expr): Expr => substitute(e, expansions);
  return {
    ...problem,
    shifts: [],
    isReduced: true,
    brackets: problem.brackets.map(reduce),
    equations: problem.equations.map((equation) => ({
      ...equation,
      residual: reduce(equation.residual),
      sides: [reduce(equation.sides[0]), reduce(equation.sides[1])],
    })),
  };
}
