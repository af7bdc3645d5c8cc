/** Refuses a problem that makes no sense at the given parameter values, before any solver runs. */
import { LayerfitError } from '../errors.js';
import { evaluate } from '../expression/evaluate.js';
import { div, isNumber, neg, ONE, product, sum, sym, type Expr } from '../expression/expr.js';
import { factorsOf, symbolsOf, termsOf } from '../expression/traverse.js';
import { coefficientOf, isLinear, sourceOf } from './linear-form.js';
import { parameterLookup } from './parameters.js';
import { printInProblem } from './print.js';
import { hasUnknown, isUnknown, unknownSymbol, X, type Problem } from './problem.js';
import { singularityFinder } from './singularity.js';

interface Setting {
  readonly parameters: Float64Array;
  readonly ends: readonly [number, number];
  readonly valueOf: (e: Expr, x?: number) => number;
}
type Check = (setting: Setting) => void;

const SIDES = ['left', 'right'] as const;
const short = (value: number): number => Number(value.toPrecision(10));

function refuse(key: string, reason: string): never {
  throw new LayerfitError('invalid-problem', reason, { path: [key] });
}

function excerpt(problem: Problem, e: Expr): string {
  const text = e.size > 200 ? '' : printInProblem(problem, e);
  return text && text.length < 80 ? `, ${text},` : '';
}

/** The parts of a residual that do not hold the unknown, each with the words for it. */
function coefficientsOf(problem: Problem, residual: Expr): [name: string, Expr][] {
  if (!isLinear(residual)) {
    const known = (factors: Expr[]): Expr => product(factors.filter((e) => !hasUnknown(e)));
    const terms = termsOf(residual);
    const coefficients = terms
      .filter(hasUnknown)
      .map(factorsOf)
      .map(({ above, below }): [string, Expr] => [
        'a coefficient',
        div(known(above), known(below)),
      ]);
    return [...coefficients, ['the right side', neg(sum(terms.filter((e) => !hasUnknown(e))))]];
  }
  return [
    ...[...symbolsOf(residual)]
      .filter(isUnknown)
      .map((unknown): [string, Expr] => [
        `the coefficient of ${printInProblem(problem, sym(unknown))}`,
        coefficientOf(residual, unknown),
      ]),
    ['the right side', sourceOf(residual)],
  ];
}

function checkDomain({ ends: [from, to] }: Setting): void {
  if (!Number.isFinite(to - from)) refuse('domain', `the domain [${from}, ${to}] is not finite`);
  if (from > to)
    refuse('domain', `the domain [${from}, ${to}] is reversed; the left end comes first`);
  if (to - from <= 1e-13 * Math.abs(from) || to - from < 1e-100)
    refuse('domain', `the domain [${from}, ${to}] is empty, or too short for doubles to divide`);
}

function endCheck(problem: Problem, side: 0 | 1): Check {
  const key = SIDES[side];
  const { points, residual } = problem[key];
  const parts = coefficientsOf(problem, residual);
  const weights = isLinear(residual) ? parts.slice(0, -1) : [];
  return ({ ends, valueOf }) => {
    const end = ends[side];
    for (const point of points) {
      const named = valueOf(point);
      if (!(Math.abs(named - end) <= 1e-14 * Math.max(Math.abs(ends[0]), Math.abs(ends[1]))))
        refuse(key, `the condition is stated at ${named}, but the ${key} end is at ${end}`);
    }
    for (const [name, e] of parts) {
      if (!Number.isFinite(valueOf(e, end)))
        refuse(key, `${name}${excerpt(problem, e)} is not finite at the ${key} end`);
    }
    if (weights.length > 0 && weights.every(([, e]) => valueOf(e, end) === 0))
      refuse(key, `the condition says nothing: ${problem.names.unknown} drops out of it`);
  };
}

function historyCheck(problem: Problem, side: 0 | 1): Check {
  const key = SIDES[side];
  const { history } = problem[key];
  const { unknown, variable } = problem.names;
  const find = history && singularityFinder(problem, history);
  return ({ ends, valueOf, parameters }) => {
    problem.shifts.forEach((shift, k) => {
      const by = valueOf(shift);
      const term = (): string => printInProblem(problem, sym(unknownSymbol(0, k)));
      if (!Number.isFinite(by)) refuse('equation', `the shift in ${term()} is not finite`);
      if (side === 0 ? by >= 0 : by <= 0) return;
      if (!find) {
        refuse(
          key,
          `${term()} reaches past the ${key} end, where there is no history: ` +
            `write this condition as ${unknown} = g(${variable}), or take the shifts by Taylor expansion`,
        );
      }
      const [from, to] = [ends[0] + by, ends[1] + by];
      const x =
        side === 0
          ? find(from, Math.min(to, ends[0]), parameters)
          : find(Math.max(from, ends[1]), to, parameters);
      if (x !== undefined) refuse(key, `the history is not finite at ${variable} = ${short(x)}`);
    });
  };
}

function finiteCheck(problem: Problem, name: string, e: Expr): Check {
  const find = singularityFinder(problem, e);
  return ({ ends, parameters }) => {
    const x = find(ends[0], ends[1], parameters);
    if (x === undefined) return;
    const where = `at ${problem.names.variable} = ${short(x)}`;
    refuse('equation', `${name}${excerpt(problem, e)} is not finite ${where}`);
  };
}

function leadingCheck(problem: Problem): Check[] {
  const { residual, names } = problem;
  const leading = coefficientOf(residual, unknownSymbol(2));
  if (hasUnknown(leading)) return [];
  const find = singularityFinder(problem, div(ONE, leading), true);
  const varies = symbolsOf(leading).has(X);
  return [
    ({ ends, parameters }) => {
      const x = find(ends[0], ends[1], parameters);
      if (x === undefined) return;
      const shown = isNumber(leading, 0) ? '' : excerpt(problem, leading);
      const where = varies ? ` at ${names.variable} = ${short(x)}` : '';
      refuse(
        'equation',
        `the coefficient of ${names.unknown}''${shown} vanishes${where}; the equation must be of second order throughout`,
      );
    },
  ];
}

/** Does the algebra once. The function that it returns checks, and gives the ends of the domain. */
export function problemCheck(problem: Problem): (parameters: Float64Array) => Setting['ends'] {
  const checks: Check[] = [
    checkDomain,
    endCheck(problem, 0),
    endCheck(problem, 1),
    ...(problem.shifts.length > 0 ? [historyCheck(problem, 0), historyCheck(problem, 1)] : []),
    ...coefficientsOf(problem, problem.residual).map(([name, e]) => finiteCheck(problem, name, e)),
    ...leadingCheck(problem),
  ];
  return (parameters) => {
    const lookup = parameterLookup(problem, parameters);
    const valueOf = (e: Expr, x = NaN): number =>
      evaluate(e, (name) => (name === X ? x : lookup(name)));
    const ends = [valueOf(problem.domain[0]), valueOf(problem.domain[1])] as const;
    const setting = { parameters, ends, valueOf };
    for (const check of checks) check(setting);
    return ends;
  };
}
