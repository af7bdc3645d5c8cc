/** Refuses a problem that makes no sense at the given parameter values, before any solver runs. */
import { LayerfitError } from '../../errors.js';
import { evaluate } from '../expression/evaluate.js';
import { div, isNumber, ONE, sym, type Expr } from '../expression/expr.js';
import { symbolsOf } from '../expression/traverse.js';
import { describePart, partsOf, type Part } from './coefficients.js';
import { coefficientOf, isLinear } from './linear-form.js';
import { parameterLookup } from './parameters.js';
import { printInProblem } from './print.js';
import { hasUnknown, unknownSymbol, X, type Problem } from './problem.js';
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
  const parts = partsOf(problem, residual);
  const weights = isLinear(residual) ? parts.slice(0, -1) : [];
  return ({ ends, valueOf }) => {
    const end = ends[side];
    for (const point of points) {
      const named = valueOf(point);
      if (!(Math.abs(named - end) <= 1e-14 * Math.max(Math.abs(ends[0]), Math.abs(ends[1]))))
        refuse(key, `the condition is stated at ${named}, but the ${key} end is at ${end}`);
    }
    for (const part of parts) {
      if (!Number.isFinite(valueOf(part.value, end)))
        refuse(key, `${describePart(problem, part)} is not finite at the ${key} end`);
    }
    if (weights.length > 0 && weights.every(({ value }) => valueOf(value, end) === 0))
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

function finiteCheck(problem: Problem, part: Part): Check {
  const find = singularityFinder(problem, part.value);
  return ({ ends, parameters }) => {
    const x = find(ends[0], ends[1], parameters);
    if (x === undefined) return;
    const where = `at ${problem.names.variable} = ${short(x)}`;
    refuse('equation', `${describePart(problem, part)} is not finite ${where}`);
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
      const name = `the coefficient of ${names.unknown}''`;
      const shown = isNumber(leading, 0) ? name : describePart(problem, { name, value: leading });
      const where = varies ? ` at ${names.variable} = ${short(x)}` : '';
      refuse(
        'equation',
        `${shown} vanishes${where}; the equation must be of second order throughout`,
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
    ...partsOf(problem, problem.residual).map((part) => finiteCheck(problem, part)),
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
