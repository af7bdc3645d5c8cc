/** The code of the terms that read the unknowns away from x: deviating arguments, and integrals. */
import { derivative } from '../../../language/expression/derivative.js';
import {
  add,
  div,
  isNegated,
  neg,
  sub,
  sum,
  sym,
  ZERO,
  type Expr,
} from '../../../language/expression/expr.js';
import { simplify } from '../../../language/expression/simplify.js';
import { dependsOn, rewrite, substitute, termsOf } from '../../../language/expression/traverse.js';
import { isLinear } from '../../../language/problem/linear-form.js';
import type { Integral, Problem } from '../../../language/problem/problem.js';
import { DUMMY, isInfinite, termsIn, termSymbol, X } from '../../../language/problem/problem.js';
import { LOCAL } from '../../../optimise/program.js';
import { local, type Body } from '../function-body.js';
import { watchedFormula } from './formulas.js';
import { ridgesOf } from './guards.js';
import { summands } from './risks.js';
import { splitPoints, type Split } from './points.js';
import { functionCode, listCode, sampleCode } from './samplers.js';
import { tangent } from './tangent.js';

const at = (e: Expr, variable: string, value: Expr): Expr =>
  simplify(substitute(e, new Map([[variable, value]])));

/** The same integral over the point where it reads the unknowns: that of y(x - s), over x - s. */
function overItsArgument(integral: Integral): Integral {
  const { integrand, argument, from, to } = integral;
  if (argument.kind === 'symbol') return integral;
  const slope = derivative(argument, DUMMY);
  const dummy = div(sub(sym(DUMMY), at(argument, DUMMY, ZERO)), slope);
  const moved = (limit: Expr): Expr =>
    isInfinite(limit) ? (isNegated(slope) ? neg(limit) : limit) : at(argument, DUMMY, limit);
  return {
    ...integral,
    integrand: div(at(integrand, DUMMY, dummy), slope),
    argument: sym(DUMMY),
    from: moved(from),
    to: moved(to),
  };
}

export const withPlainIntegrals = (problem: Problem): Problem => ({
  ...problem,
  integrals: problem.integrals.map(overItsArgument),
});

/** Stands for what an integrand holds at x. */
export const ELSEWHERE = '@elsewhere';

/** The integrand as a function of one point, so that its corners and narrow features in the unknowns get mesh points. */
export function alongCurves({ integrand }: Integral): Expr {
  const values = termsIn(integrand).map((term): [string, Expr] => [
    termSymbol(term),
    sym(term.isIntegrated ? termSymbol({ ...term, isIntegrated: false }) : ELSEWHERE),
  ]);
  return substitute(integrand, new Map([...values, [X, sym(ELSEWHERE)], [DUMMY, sym(X)]]));
}

/** An `Argument`. Its linear part is kept apart, so that the solver can add it without rounding. */
export function argumentCode(body: Body, split: Split, argument: Expr): string {
  const isStraight = (e: Expr): boolean => isLinear(e, (symbol) => symbol === X);
  const terms = termsOf(argument);
  const line = sum(terms.filter(isStraight));
  const rest = add(at(line, X, ZERO), sum(terms.filter((term) => !isStraight(term))));
  const [slope] = body.compute([derivative(line, X)]);
  return `{ slope: ${slope}, rest: ${functionCode(body, split, rest)}, isStraight: ${!dependsOn(rest, X)} }`;
}

/** In a kernel such as exp((s - x)/eps), the difference must keep the digits that s and x do not have. */
function withGap(e: Expr, gap = local('gaps[i]')): Expr {
  return rewrite(e, (node) => {
    if (node.kind !== '-' || node.left.kind !== 'symbol' || node.right.kind !== 'symbol')
      return undefined;
    const pair = `${node.left.name} ${node.right.name}`;
    return pair === `${DUMMY} ${X}` ? gap : pair === `${X} ${DUMMY}` ? neg(gap) : undefined;
  });
}

export function integralCode(body: Body, split: Split, { integrand, from, to }: Integral): string {
  const reads = termsIn(integrand);
  const symbols = reads.map(termSymbol);
  const [inDummy, inX] = [splitPoints(body, DUMMY), splitPoints(body, X, ['xBase', 'xOffset'])];
  const fields = tangent(integrand, symbols).map((e) => inX(inDummy(withGap(e))));
  const argumentsOf = (list: readonly Expr[]): string =>
    listCode(list.map((e) => argumentCode(body, split, e)));
  const members = [
    `limits: ${argumentsOf([from, to])}`,
    `ridges: ${argumentsOf(ridgesOf(integrand))}`,
    `reads: ${listCode(reads.map(({ unknown, order, isIntegrated }) => `{ unknown: ${unknown}, order: ${order}, isAtX: ${!isIntegrated} }`))}`,
    `isLinear: ${isLinear(integrand)}`,
    `sample: ${sampleCode(body, fields, symbols, ['xBase', 'xOffset', 'gaps'])}`,
  ];
  return `{ ${members.join(', ')} }`;
}

/** Its inputs are what the integrand reads, then the two parts of x, and s - x. */
export function integralFormula(problem: Problem, { integrand }: Integral): object | null {
  const symbols = termsIn(integrand).map(termSymbol);
  const more = ['xBase', 'xOffset', 'gap'].map((name) => LOCAL + name);
  const [base, offset, gap] = more.map(sym);
  const fields = tangent(integrand, symbols);
  const atX = (e: Expr): Expr => substitute(withGap(e, gap), new Map([[X, add(base, offset)]]));
  const stated = isLinear(integrand) ? fields : summands(integrand);
  return watchedFormula(problem, fields.map(atX), stated, [...symbols, ...more], DUMMY);
}
