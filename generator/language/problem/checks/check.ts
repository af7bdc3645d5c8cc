/** Refuses a problem that makes no sense at the given parameter values, before any solver runs. */
import { hasPoleAtEnd } from '../../../poles.js';
import { evaluate } from '../../expression/evaluate.js';
import { div, isNumber, ONE, sub, type Expr } from '../../expression/expr.js';
import { finiteValue } from '../../expression/formula-of.js';
import { intervalBounds } from '../../expression/interval.js';
import { stableForm } from '../../expression/stable-forms.js';
import { symbolsOf } from '../../expression/traverse.js';
import { describePart, partsOf, type Part } from '../coefficients.js';
import { checkCount, conditionsNeeded } from '../entries/counts.js';
import { coefficientOf, isLinear } from '../linear-form.js';
import { parameterLookup } from '../parameters.js';
import type { Condition, Equation, Path, Problem } from '../problem.js';
import {
  hasUnknown,
  isUnderEnd,
  SIDES,
  termsIn,
  unknownSymbol,
  writtenForms,
  X,
} from '../problem.js';
import { singularPartsOf } from '../singularity.js';
import { historyChecks } from './histories.js';
import { cureAt, domainCheck, infiniteLimitChecks, placeChecks, pointsCheck } from './places.js';
import { poleSearch } from './pole-search.js';
import { refuse, short, type Check, type Setting } from './setting.js';

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth'];
function conditionCheck(problem: Problem, condition: Condition): Check {
  const { sides, readings, end = 0, path } = condition;
  const residual = sub(...sides);
  const parts = partsOf(problem, residual, readings);
  const weights = isLinear(residual) ? parts.slice(0, -1) : [];
  const where = isUnderEnd(condition) ? ` at the ${SIDES[end]} end` : '';
  const named = [...problem.unknowns, ...problem.found];
  return ({ ends, valueOf: roughly, parameters }) => {
    const valueOf = (e: Expr, x: number): number => {
      const value = roughly(e, x);
      if (Number.isFinite(value) && (value !== 0 || e.kind === 'number')) return value;
      const lookup = parameterLookup(problem, parameters);
      // The end is put into a condition before it is computed, so no limit is taken there.
      return finiteValue(stableForm(e), (name) => (name === X ? x : lookup(name)));
    };
    for (const part of parts) {
      if (Number.isFinite(valueOf(part.value, ends[end]))) continue;
      const lookup = parameterLookup(problem, parameters);
      const limit = finiteValue(part.value, (name) => (name === X ? ends[end] : lookup(name)), X);
      const fault = Number.isFinite(limit)
        ? `has no value${where}, only a limit; write that limit, ${limit}, in its place, and any history under "history"`
        : `is not finite${where}`;
      refuse(path, `${describePart(problem, part)} ${fault}`);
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
    const at = (x: number): string => `at ${problem.variable} = ${short(x)}`;
    const x = find(setting);
    if (x !== undefined)
      refuse(path, `${describePart(problem, part)} is not finite ${at(x)}${cureAt(x, setting)}`);
    // The rows of a named scheme are worked out in doubles alone.
    const lost = setting.takesSingularEnds ? undefined : find({ ...setting, inDoubles: true });
    if (lost !== undefined)
      refuse(
        path,
        `${describePart(problem, part)} overflows or cancels in doubles ${at(lost)}. Name no scheme: the adaptive solver works it out in more digits`,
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
    parts.map((e) => intervalBounds(stableForm(e), X, names)),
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
