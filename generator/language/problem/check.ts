/** Refuses a problem that makes no sense at the given parameter values, before any solver runs. */
import { LayerfitError } from '../../errors.js';
import { evaluate } from '../expression/evaluate.js';
import { div, isNumber, ONE, sub, sym, type Expr } from '../expression/expr.js';
import { symbolsOf } from '../expression/traverse.js';
import { describePart, partsOf, type Part } from './coefficients.js';
import { coefficientOf, isLinear } from './linear-form.js';
import { parameterLookup } from './parameters.js';
import { printInProblem } from './print.js';
import { hasUnknown, isUnderEnd, termsIn, unknownSymbol, X } from './problem.js';
import type { Condition, Equation, Path, Problem } from './problem.js';
import { singularityFinder } from './singularity.js';

interface Setting {
  readonly parameters: Float64Array;
  readonly ends: readonly [number, number];
  readonly valueOf: (e: Expr, x?: number) => number;
}
type Check = (setting: Setting) => void;

const SIDES = ['left', 'right'] as const;
const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth'];
const short = (value: number): number => Number(value.toPrecision(10));
const roundingOf = ([from, to]: Setting['ends']): number =>
  1e-14 * Math.max(Math.abs(from), Math.abs(to));

function refuse(path: Path, reason: string): never {
  throw new LayerfitError('invalid-problem', reason, { path });
}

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

/** The shifts at which an unknown is read, each with the first equation that does so. */
function shiftsOf({ equations }: Problem): Map<number, Path>[] {
  const shifts = equations.map(() => new Map<number, Path>());
  for (const { residual, path } of equations) {
    for (const { unknown, shift } of termsIn(residual))
      if (shift !== undefined && !shifts[unknown].has(shift)) shifts[unknown].set(shift, path);
  }
  return shifts;
}

function historyCheck(
  problem: Problem,
  unknown: number,
  side: 0 | 1,
  shifts: ReadonlyMap<number, Path>,
): Check {
  const { variable, conditions } = problem;
  const { name, history, givenHistory } = problem.unknowns[unknown];
  const beyond = history[side];
  const find = beyond && singularityFinder(problem, beyond);
  const condition = conditions.find(
    ({ end, readings }) =>
      end === side && readings.some((read) => read.kind === 'value' && read.unknown === unknown),
  );
  const source = beyond === givenHistory ? ['history'] : (condition?.path ?? []);
  return ({ ends, valueOf, parameters }) => {
    shifts.forEach((path, k) => {
      const by = valueOf(problem.shifts[k]);
      const term = (): string => printInProblem(problem, sym(unknownSymbol(0, k, unknown)));
      if (!Number.isFinite(by)) refuse(path, `the shift in ${term()} is not finite`);
      if (side === 0 ? by >= 0 : by <= 0) return;
      if (!find) {
        const isAtEnd = condition && isUnderEnd(condition);
        refuse(
          isAtEnd ? condition.path : path,
          `${term()} reaches past the ${SIDES[side]} end, where there is no history: give ${name} one under "history", ` +
            `${isAtEnd ? `write this condition as ${name} = g(${variable}), ` : ''}or take the shifts by Taylor expansion`,
        );
      }
      const [from, to] = [ends[0] + by, ends[1] + by];
      const x =
        side === 0
          ? find(from, Math.min(to, ends[0]), parameters)
          : find(Math.max(from, ends[1]), to, parameters);
      if (x !== undefined) refuse(source, `the history is not finite at ${variable} = ${short(x)}`);
    });
  };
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
    ...shiftsOf(problem).flatMap((shifts, j) =>
      shifts.size > 0
        ? [historyCheck(problem, j, 0, shifts), historyCheck(problem, j, 1, shifts)]
        : [],
    ),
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

/** A warning for each given history that no shift reads, because end conditions stand in its place. */
export function unreadHistories(problem: Problem, parameters: Float64Array): string[] {
  if (!problem.unknowns.some(({ givenHistory }) => givenHistory)) return [];
  const lookup = parameterLookup(problem, parameters);
  return shiftsOf(problem).flatMap((shifts, j) => {
    const { name, history, givenHistory } = problem.unknowns[j];
    const values = [...shifts.keys()].map((k) => evaluate(problem.shifts[k], lookup));
    const reached = [0, 1].filter((side) => values.some((by) => (side === 0 ? by < 0 : by > 0)));
    if (
      !givenHistory ||
      reached.length === 0 ||
      reached.some((side) => history[side] === givenHistory)
    )
      return [];
    const keys = reached.map((side) => `"${SIDES[side]}"`).join(' and ');
    return [
      `The history of ${name} is not used: the condition under ${keys} also gives ${name} beyond the end. Name the point there, as in ${name}(${printInProblem(problem, problem.domain[reached[0]])}) = ..., for "history" to count.`,
    ];
  });
}
