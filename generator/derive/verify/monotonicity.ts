/** States the ranges of a*h/eps and of h^2*b/eps in which a row is monotone. */
import type { Formula } from '../declaration/derivation.js';
import { EPS, STEP } from '../declaration/scheme.js';
import type { Context } from '../context/context.js';
import {
  div,
  isNumber,
  mul,
  neg,
  num,
  pow,
  sub,
  sym,
  ZERO,
} from '../../language/expression/expr.js';
import type { Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import type { Ray } from './frozen-row.js';
import { monotoneLimit, type Limit } from './monotone-limit.js';
import type { Piece } from './pieces.js';

const VARIABLES = {
  a: div(mul(sym('a'), sym(STEP)), sym(EPS)),
  b: div(mul(pow(sym(STEP), num(2)), sym('b')), sym(EPS)),
};

/** One end of a range. */
interface End {
  readonly side: 'lower' | 'upper';
  readonly limit: Limit;
  /** With its sign, if it has a closed form. */
  readonly value?: Expr;
}

/** -(6 - sqrt(2)) reads better as sqrt(2) - 6. */
const negated = (e: Expr): Expr =>
  e.kind === '-' ? sub(e.right, e.left) : e.kind === '+' ? sub(neg(e.left), e.right) : neg(e);

function endOf(pieces: readonly Piece[], ray: Ray): End {
  const limit = monotoneLimit(pieces, ray);
  const side = ray.sign < 0 ? 'lower' : 'upper';
  if (typeof limit !== 'object') return { side, limit };
  return { side, limit, value: ray.sign < 0 ? negated(limit) : limit };
}

function endText({ side, limit, value }: End): string {
  if (value) return `${side} limit ${printText(value)}`;
  if (typeof limit === 'number')
    return `${side} limit about ${(side === 'lower' ? -limit : limit).toPrecision(4)}`;
  return limit === 'none' ? `no ${side} limit` : `${side} limit unknown`;
}

/** With no upper end the range stops at 0: for b > 0 the equation itself is not monotone. */
function rangeText(name: string, when: string, ends: readonly End[]): string {
  if (ends.some(({ limit, value }) => !value && limit !== 'none')) {
    const isBlank = ends.every(({ limit }) => limit === 'unknown');
    const known = isBlank ? '' : ` (${ends.map(endText).join(', ')})`;
    return `no closed form was found for ${name} ${when}${known}`;
  }
  const [low, high] = [ends[0].value, ends[1] ? ends[1].value : ZERO];
  if (low && high && isNumber(low, 0) && isNumber(high, 0)) return `no range of ${name} ${when}`;
  const below = (end: Expr): string => (isNumber(end, 0) ? '<=' : '<');
  const from = low ? `${printText(low)} ${below(low)} ` : '';
  const to = high ? ` ${below(high)} ${printText(high)}` : '';
  return `${low ? '' : 'any '}${from}${name}${to} ${when}`;
}

/** Notes the step, and returns what it found as a sentence. `pieces` are for equal steps. */
export function noteMonotonicity(pieces: readonly Piece[], context: Context): string {
  const { declaration, notebook } = context;
  const formulas: Formula[] = [];
  const ranges = (['a', 'b'] as const)
    .filter((coefficient) => !declaration.without?.includes(coefficient))
    .map((coefficient) => {
      const signs = coefficient === 'a' ? ([-1, 1] as const) : ([-1] as const);
      const ends = signs.map((sign) => endOf(pieces, { coefficient, sign }));
      const [left, when] = [VARIABLES[coefficient], `when ${coefficient === 'a' ? 'b' : 'a'} = 0`];
      for (const end of ends)
        if (end.value)
          formulas.push({ left, right: end.value, remark: `the ${end.side} limit ${when}` });
      return rangeText(printText(left), when, ends);
    });
  const sentence = ranges.length
    ? `Monotone range, with constant coefficients: ${ranges.join('; ')}.`
    : 'There is no monotone range to find, since a and b are both 0.';
  notebook.note({
    kind: 'truncation',
    title: 'Monotonicity',
    text: `The coefficients are frozen. The row is monotone where the weights of y[-1] and y[1] have one sign, and the sum of all three weights has the other or is 0. ${sentence}`,
    by: 'layerfit',
    check: 'signs are proved in exact fractions, except for a limit that is marked "about"',
    formulas,
  });
  return sentence;
}
