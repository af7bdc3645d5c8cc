/** Refuses a problem that makes no sense at the given parameter values, before any solver runs. */
import { evaluate } from '../../expression/evaluate.js';
import { div, isNumber, ONE, sub, type Expr } from '../../expression/expr.js';
import { symbolsOf } from '../../expression/traverse.js';
import { refuse, short, type Check, type Setting } from './setting.js';
import { describePart, partsOf, type Part } from '../coefficients.js';
import { historyChecks } from './histories.js';
import { coefficientOf, isLinear } from '../linear-form.js';
import { parameterLookup } from '../parameters.js';
import { hasUnknown, isUnderEnd, SIDES, termsIn, unknownSymbol, X } from '../problem.js';
import type { Condition, Equation, Path, Problem } from '../problem.js';
import { singularityFinder } from '../singularity.js';

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth'];
const roundingOf = ([from, to]: Setting['ends']): number =>
  1e-14 * Math.max(Math.abs(from), Math.abs(to));

function checkDomain({ ends: [from, to] }: Setting): void {
  const [path, domain] = [['domain'], (): string => `the domain [${from}, ${to}]`] as const;
  if (!Number.isFinite(to - from)) refuse(path, `${domain()} is not finite`);
  if (from > to) refuse(path, `${domain()} is reversed; the left end comes first`);
  if (to - from <= 1e-13 * Math.abs(from) || to - from < 1e-100)
    refuse(path, `${domain()} is empty, or too short for doubles to divide`);
}

function pointsCheck({ points, readings, end = 0, path }: Condition): Check {
  const places = readings.flatMap((reading): [Expr, string][] =>
    reading.kind === 'value'
      ? [[reading.point, 'the condition is stated at']]
      : [reading.from, reading.to].map((limit) => [limit, 'the integral has a limit at']),
  );
  return ({ ends, valueOf }) => {
    const slack = roundingOf(ends);
    for (const point of points) {
      const named = valueOf(point);
      if (!(Math.abs(named - ends[end]) <= slack))
        refuse(
          path,
          `the condition is stated at ${named}, but the ${SIDES[end]} end is at ${ends[end]}; a condition at other points goes under "conditions"`,
        );
    }
    for (const [place, words] of places) {
      const x = valueOf(place);
      if (!(x >= ends[0] - slack && x <= ends[1] + slack))
        refuse(path, `${words} ${x}, outside the domain [${ends[0]}, ${ends[1]}]`);
    }
  };
}

function conditionCheck(problem: Problem, condition: Condition): Check {
  const { sides, readings, end = 0, path } = condition;
  const residual = sub(...sides);
  const parts = partsOf(problem, residual, readings);
  const weights = isLinear(residual) ? parts.slice(0, -1) : [];
  const where = isUnderEnd(condition) ? ` at the ${SIDES[end]} end` : '';
  const named = [...problem.unknowns, ...problem.found];
  return ({ ends, valueOf }) => {
    for (const part of parts) {
      if (!Number.isFinite(valueOf(part.value, ends[end])))
        refuse(path, `${describePart(problem, part)} is not finite${where}`);
    }
    if (weights.length > 0 && weights.every(({ value }) => valueOf(value, ends[end]) === 0))
      refuse(
        path,
        `the condition says nothing: ${named[weights[0].term?.unknown ?? 0].name} drops out of it`,
      );
  };
}

function integralChecks(problem: Problem, condition: Condition): Check[] {
  return condition.readings.flatMap((reading) => {
    if (reading.kind === 'value') return [];
    return partsOf(problem, reading.integrand).map(({ value }): Check => {
      const find = singularityFinder(problem, value);
      return ({ valueOf, parameters }) => {
        const [from, to] = [valueOf(reading.from), valueOf(reading.to)];
        if (
          from === to &&
          condition.readings.length === 1 &&
          termsIn(condition.residual).length === 0
        )
          refuse(
            condition.path,
            `the condition says nothing: both limits of its integral are ${from}`,
          );
        const x = find(Math.min(from, to), Math.max(from, to), parameters);
        if (x !== undefined)
          refuse(condition.path, `the integrand is not finite at ${reading.dummy} = ${short(x)}`);
      };
    });
  });
}

function finiteCheck(problem: Problem, part: Part, path: Path): Check {
  const find = singularityFinder(problem, part.value);
  return ({ ends, parameters }) => {
    const x = find(ends[0], ends[1], parameters);
    if (x === undefined) return;
    refuse(
      path,
      `${describePart(problem, part)} is not finite at ${problem.variable} = ${short(x)}`,
    );
  };
}

/** The one that must not vanish. Where an equation holds several highest derivatives, any one may. */
export function leadingCoefficient(
  { unknowns }: Problem,
  { residual, unknown }: Equation,
): Expr | undefined {
  const highest = termsIn(residual).filter((term) => term.order === unknowns[term.unknown]?.order);
  if (highest.length > 1) return undefined;
  const leading = coefficientOf(
    residual,
    unknownSymbol(unknowns[unknown].order, undefined, unknown),
  );
  return hasUnknown(leading) ? undefined : leading;
}

function leadingCheck(problem: Problem, equation: Equation): Check[] {
  const leading = leadingCoefficient(problem, equation);
  if (!leading) return [];
  const [{ variable }, { path }] = [problem, equation];
  const { name: typed, order } = problem.unknowns[equation.unknown];
  const find = singularityFinder(problem, div(ONE, leading), true);
  const varies = symbolsOf(leading).has(X);
  return [
    ({ ends, parameters }) => {
      const x = find(ends[0], ends[1], parameters);
      if (x === undefined) return;
      const name = `the coefficient of ${typed}${"'".repeat(order)}`;
      const shown = isNumber(leading, 0) ? name : describePart(problem, { name, value: leading });
      const where = varies ? ` at ${variable} = ${short(x)}` : '';
      refuse(
        path,
        `${shown} vanishes${where}; the equation must be of ${ORDINALS[order - 1]} order throughout`,
      );
    },
  ];
}

const startChecks = ({ found }: Problem): Check[] =>
  found.map(({ name, start }) => ({ valueOf }) => {
    if (!Number.isFinite(valueOf(start)))
      refuse(['find', name], `the start of ${name} is not finite`);
  });

/** Does the algebra once. The function that it returns checks, and gives the ends of the domain. */
export function problemCheck(problem: Problem): (parameters: Float64Array) => Setting['ends'] {
  const checks: Check[] = [
    checkDomain,
    ...problem.conditions.flatMap((condition) => [
      pointsCheck(condition),
      conditionCheck(problem, condition),
      ...integralChecks(problem, condition),
    ]),
    ...historyChecks(problem),
    ...problem.equations.flatMap((equation) => [
      ...partsOf(problem, equation.residual).map((part) =>
        finiteCheck(problem, part, equation.path),
      ),
      ...leadingCheck(problem, equation),
    ]),
    ...startChecks(problem),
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
