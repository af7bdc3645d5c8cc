/** One text under `left`, `right` or `conditions`, to the conditions that it states. */
import { atPath, LayerfitError, type ErrorCode } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import { sub, sym, type Expr } from '../../expression/expr.js';
import { areEqual } from '../../expression/modular.js';
import { parseChain } from '../../reading/parse.js';
import { substitute, symbolsOf } from '../../expression/traverse.js';
import {
  hasUnknown,
  isUnderEnd,
  placesOf,
  readingIndex,
  readingSymbol,
  termsIn,
  unknownSymbol,
  X,
} from '../problem.js';
import type { Condition, Entry, Reading } from '../problem.js';
import { noting } from '../scope.js';
import { ConditionScope, tooHigh, type Setting } from './condition-scope.js';
import { TOO_MANY_CONDITIONS } from './entries.js';
import { checkInfinities } from './infinity.js';

type Sides = readonly [Expr, Expr];

function refuse(entry: Entry, code: ErrorCode, reason: string, index?: number): never {
  throw new LayerfitError(
    code,
    reason,
    index === undefined ? { path: entry.path } : { ...entry, index },
  );
}

/** In `u(0) = u(1) = 0` each side equals the one that is known, or else the last. */
function pairsOf(sides: readonly Expr[], entry: Entry, { names }: Setting): Sides[] {
  const [first] = names.unknowns;
  if (sides.length === 1) {
    const example = isUnderEnd(entry) ? `${first} = 1` : `${first}(0) = 1`;
    if (hasUnknown(sides[0]) || !isUnderEnd(entry))
      refuse(entry, 'syntax', `a condition needs "=", as in ${example}`, entry.text.length);
    if (names.unknowns.length > 1 || Number(entry.path[1]) > 0)
      refuse(
        entry,
        'invalid-problem',
        `a value alone does not say what it is the value of; write ${example}`,
      );
    return [[sym(unknownSymbol(0)), sides[0]]];
  }
  if (sides.length === 2) return [[sides[0], sides[1]]];
  const known = [...sides.keys()].filter((i) => !hasUnknown(sides[i]));
  if (known.length > 1)
    refuse(
      entry,
      'syntax',
      `two sides of this chain hold no unknown; a chain is written ${first}(0) = ${first}(1) = 0`,
      entry.text.lastIndexOf('='),
    );
  const [anchor = sides.length - 1] = known;
  return sides.filter((_, i) => i !== anchor).map((side) => [side, sides[anchor]]);
}

function endOf(readings: readonly Reading[], { domain }: Setting): 0 | 1 | undefined {
  if (readings.length === 0) return undefined;
  return ([0, 1] as const).find((side) =>
    readings.every((reading) => reading.kind === 'value' && areEqual(reading.point, domain[side])),
  );
}

/** Keeps the readings that the pair uses, numbered from 0. */
function conditionOf(
  pair: Sides,
  entry: Entry,
  scope: ConditionScope,
  setting: Setting,
): Condition {
  const { names, orders, domain } = setting;
  const readings: Reading[] = [];
  const add = (reading: Reading): Expr => sym(readingSymbol(readings.push(reading) - 1));
  const numbered = new Map<string, Expr>();
  for (const symbol of symbolsOf(...pair)) {
    const index = readingIndex(symbol);
    if (index !== undefined) numbered.set(symbol, add(scope.readings[index]));
  }
  const sides: Sides = [substitute(pair[0], numbered), substitute(pair[1], numbered)];
  const atEnd = new Map<string, Expr>();
  if (scope.end !== undefined) {
    const point = domain[scope.end];
    atEnd.set(X, point);
    for (const { unknown, order } of termsIn(...sides)) {
      if (unknown >= orders.length) continue;
      if (order >= orders[unknown]) refuse(entry, 'unsupported', tooHigh(unknown, setting));
      atEnd.set(
        unknownSymbol(order, undefined, unknown),
        add({ kind: 'value', unknown, order, point }),
      );
    }
  }
  const isAboutSolution =
    termsIn(...sides).length > 0 ||
    readings.some((reading) => reading.kind === 'value' || hasUnknown(reading.integrand));
  if (!isAboutSolution)
    refuse(
      entry,
      'invalid-problem',
      `the condition does not mention ${names.unknowns.join(' or ')}`,
    );
  return {
    residual: substitute(sub(...sides), atEnd),
    readings,
    end: scope.end ?? endOf(readings, setting),
    path: entry.path,
    sides,
    points: scope.points,
  };
}

const parseOne = (entry: Entry, setting: Setting): Condition[] =>
  atPath(entry.path, () => {
    const scope = new ConditionScope(entry, setting);
    const sides = parseChain(
      entry.text,
      noting(scope.scope, setting.names, entry.path),
      LIMITS.conditions + 1,
    );
    checkInfinities(
      entry,
      [...scope.points, ...scope.readings.flatMap(placesOf)],
      [
        ...sides,
        ...scope.readings.flatMap((read) => (read.kind === 'value' ? [] : read.integrand)),
      ],
    );
    return pairsOf(sides, entry, setting).map((pair) => conditionOf(pair, entry, scope, setting));
  });

/** Counts as it goes, so that an oversized list is refused early. */
export function parseConditions(entries: readonly Entry[], setting: Setting): Condition[] {
  let [count, readings, integrals] = [0, 0, 0];
  return entries.flatMap((entry) => {
    const conditions = parseOne(entry, setting);
    if ((count += conditions.length) > LIMITS.conditions)
      refuse(entry, 'limit', TOO_MANY_CONDITIONS);
    const read = conditions.flatMap((condition) => condition.readings);
    readings += read.length;
    integrals += read.filter(({ kind }) => kind === 'integral').length;
    if (readings > LIMITS.readings || integrals > LIMITS.integrals)
      refuse(
        entry,
        'limit',
        `the conditions may read at most ${LIMITS.readings} values and integrals, of which ${LIMITS.integrals} may be integrals`,
      );
    return conditions;
  });
}
