/** Refuses a problem that makes no sense at the given parameter values, before any solver runs. */
import { evaluate } from '../../expression/evaluate.js';
import { derivative } from '../../expression/derivative.js';
import { div, isNegated, isNumber, ONE, sub, type Expr } from '../../expression/expr.js';
import { symbolsOf } from '../../expression/traverse.js';
import { refuse, short, type Check, type Setting } from './setting.js';
import { describePart, partsOf, type Part } from '../coefficients.js';
import { historyChecks } from './histories.js';
import { coefficientOf, isLinear } from '../linear-form.js';
import { parameterLookup } from '../parameters.js';
import {
  DUMMY,
  hasUnknown,
  isInfinite,
  isUnderEnd,
  SIDES,
  termsIn,
  unknownSymbol,
  writtenForms,
  X,
} from '../problem.js';
import type { Condition, Equation, Path, Problem } from '../problem.js';
import { singularPartsOf } from '../singularity.js';
import { checkCount, conditionsNeeded } from '../entries/counts.js';
import { intervalBounds } from '../../expression/interval.js';
import { hasPoleAtEnd } from '../../expression/poles.js';
import { poleSearch } from './pole-search.js';

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth'];
const roundingOf = (ends: Setting['ends']): number =>
  1e-14 * Math.max(0, ...ends.filter(Number.isFinite).map(Math.abs));

const domainText = (ends: Setting['ends']): string =>
  `[${ends.join(', ')}]`.replaceAll('Infinity', 'inf');

const domainCheck =
  ({ domain }: Problem): Check =>
  ({ ends }) => {
    const [from, to] = ends;
    const fault = (what: string): never =>
      refuse(['domain'], `the domain ${domainText(ends)} ${what}`);
    if (
      !Number.isFinite(to - from) &&
      ends.some((x, side) => !(Math.abs(x) < 1e300) && !isInfinite(domain[side]))
    )
      fault('is not finite; for an infinite end write inf');
    if (from > to) fault('is reversed; the left end comes first');
    if (!(to - from > 1e-13 * Math.min(Math.abs(from), Number.MAX_VALUE)) || to - from < 1e-100)
      fault('is empty, or too short for doubles to divide');
  };

/** A named scheme is told what takes a pole at an end. */
const cureAt = (x: number, { ends, takesSingularEnds }: Setting): string =>
  !takesSingularEnds && ends.some((end) => Math.abs(x - end) <= roundingOf(ends))
    ? '. Name no scheme: the adaptive solver takes a singular end'
    : '';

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
      if (!(named === ends[end] || Math.abs(named - ends[end]) <= slack))
        refuse(
          path,
          `the condition is stated at ${named}, but the ${SIDES[end]} end is at ${ends[end]}; a condition at other points goes under "conditions"`,
        );
    }
    for (const [place, words] of places) {
      const x = valueOf(place);
      if (!(x >= ends[0] - slack && x <= ends[1] + slack))
        refuse(path, `${words} ${x}, outside the domain ${domainText(ends)}`);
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
      const find = poleSearch(problem, value);
      return (setting) => {
        const { valueOf } = setting;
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
        const x = find(setting, [Math.min(from, to), Math.max(from, to)]);
        if (x !== undefined)
          refuse(condition.path, `the integrand is not finite at ${reading.dummy} = ${short(x)}`);
      };
    });
  });
}

function finiteCheck(problem: Problem, part: Part, path: Path): Check {
  const find = poleSearch(problem, part.value);
  return (setting) => {
    const x = find(setting);
    if (x === undefined) return;
    refuse(
      path,
      `${describePart(problem, part)} is not finite at ${problem.variable} = ${short(x)}${cureAt(x, setting)}`,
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
  const find = poleSearch(problem, div(ONE, leading), true);
  const varies = symbolsOf(leading).has(X);
  return [
    (setting) => {
      const x = find(setting);
      if (x === undefined) return;
      const name = `the coefficient of ${typed}${"'".repeat(order)}`;
      const shown = isNumber(leading, 0) ? name : describePart(problem, { name, value: leading });
      const where = varies ? ` at ${variable} = ${short(x)}` : '';
      refuse(
        path,
        `${shown} vanishes${where}; the equation must be of ${ORDINALS[order - 1]} order throughout${varies ? cureAt(x, setting) : ''}`,
      );
    },
  ];
}

/** Conditions may be left out only where a singular end can stand for them. */
function shortageChecks(problem: Problem): Check[] {
  const shortage = conditionsNeeded(problem) - problem.conditions.length;
  if (shortage === 0) return [];
  const names = [...problem.parameters.keys()];
  const bounds = singularPartsOf(problem).map((parts) =>
    parts.map((e) => intervalBounds(e, X, names)),
  );
  return [
    ({ ends, parameters }) => {
      let room = 0;
      problem.equations.forEach(({ unknown }, i) => {
        for (const side of [0, 1])
          if (bounds[i].some((part) => hasPoleAtEnd(part, ends, side, parameters)))
            room += problem.unknowns[unknown].order;
      });
      if (room < shortage) checkCount(problem);
    },
  ];
}

/** The arguments of unknowns, and the limits of integrals. */
const placeChecks = (problem: Problem): Check[] =>
  [
    ...problem.deviations.map((value) => ({ value, name: 'the argument' })),
    ...problem.integrals.flatMap(({ from, to }) =>
      [from, to].map((value) => ({ value, name: 'the limit' })),
    ),
  ]
    .filter(({ value }) => !isInfinite(value))
    .map((part): Check => {
      const find = poleSearch(problem, part.value);
      return (setting) => {
        const x = find({ ...setting, takesSingularEnds: false });
        if (x !== undefined)
          refuse(
            [problem.equations[0].path[0]],
            `${describePart(problem, part)} is not finite at ${problem.variable} = ${short(x)}`,
          );
      };
    });

/** An integral may run to infinity only where the domain does. */
const infiniteLimitChecks = ({ integrals, equations }: Problem): Check[] =>
  integrals.flatMap(({ from, to, argument }) =>
    [from, to].filter(isInfinite).map((limit): Check => {
      const side = Number(isNegated(limit) === isNegated(derivative(argument, DUMMY)));
      return ({ ends }) => {
        if (Number.isFinite(ends[side]))
          refuse(
            [equations[0].path[0]],
            `an integral runs to infinity past the ${SIDES[side]} end of the domain ${domainText(ends)}; give it a finite limit`,
          );
      };
    }),
  );

const startChecks = ({ found }: Problem): Check[] =>
  found.map(({ name, start }) => ({ valueOf }) => {
    if (!Number.isFinite(valueOf(start)))
      refuse(['find', name], `the start of ${name} is not finite`);
  });

/** Does the algebra once. The function that it returns checks, and gives the ends of the domain. */
export function problemCheck(
  problem: Problem,
): (parameters: Float64Array, takesSingularEnds?: boolean) => Setting['ends'] {
  const checks: Check[] = [
    domainCheck(problem),
    ...shortageChecks(problem),
    ...problem.conditions.flatMap((condition) => [
      pointsCheck(condition),
      conditionCheck(problem, condition),
      ...integralChecks(problem, condition),
    ]),
    ...historyChecks(problem),
    ...placeChecks(problem),
    ...infiniteLimitChecks(problem),
    ...problem.equations.flatMap((equation) => [
      ...writtenForms(problem, equation)
        .flatMap((form) => partsOf(problem, form))
        .map((part) => finiteCheck(problem, part, equation.path)),
      ...leadingCheck(problem, equation),
    ]),
    ...startChecks(problem),
  ];
  return (parameters, takesSingularEnds = false) => {
    const lookup = parameterLookup(problem, parameters);
    const valueOf = (e: Expr, x = NaN): number =>
      evaluate(e, (name) => (name === X ? x : lookup(name)));
    const ends = [valueOf(problem.domain[0]), valueOf(problem.domain[1])] as const;
    const setting = { parameters, ends, takesSingularEnds, valueOf };
    for (const check of checks) check(setting);
    return ends;
  };
}
