/** The solver cuts an infinite domain off, further and further out. A kernel reads where as two more parameters. */
import {
  add,
  INFINITY,
  isNegated,
  neg,
  sub,
  sym,
  ZERO,
  type Expr,
} from '../../../language/expression/expr.js';
import { substitute } from '../../../language/expression/traverse.js';
import { isInfinite, type Problem, type Reading } from '../../../language/problem/problem.js';

const CUT_OFFS = ['@from', '@to'];

const sideOf = (place: Expr): number => Number(!isNegated(place));
const cutOff = (place: Expr): Expr => (isInfinite(place) ? sym(CUT_OFFS[sideOf(place)]) : place);

const finiteReading = (reading: Reading): Reading =>
  reading.kind === 'value'
    ? { ...reading, point: cutOff(reading.point) }
    : { ...reading, from: cutOff(reading.from), to: cutOff(reading.to) };

export function withCutOffs(problem: Problem): Problem {
  if (!problem.domain.some(isInfinite)) return problem;
  const domain = [cutOff(problem.domain[0]), cutOff(problem.domain[1])] as const;
  // Near a cut-off a kernel reaches past it.
  const limitOf = (limit: Expr): Expr => {
    const side = sideOf(limit);
    return isInfinite(limit) ? add(domain[side], sub(domain[side], domain[1 - side])) : limit;
  };
  return {
    ...problem,
    domain,
    parameters: new Map([...problem.parameters, ...CUT_OFFS.map((name) => [name, ZERO] as const)]),
    integrals: problem.integrals.map((integral) => ({
      ...integral,
      from: limitOf(integral.from),
      to: limitOf(integral.to),
    })),
    conditions: problem.conditions.map((condition) => ({
      ...condition,
      // Under `left` and `right`, x itself may stand for the end.
      residual: substitute(
        condition.residual,
        new Map([[INFINITY, condition.end === 0 ? neg(domain[0]) : domain[1]]]),
      ),
      readings: condition.readings.map(finiteReading),
    })),
  };
}
