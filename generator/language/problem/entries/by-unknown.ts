/** What is given for each unknown: its history, its guess and its exact solution. */
import { atPath } from '../../../errors.js';
import { div, sub, type Expr } from '../../expression/expr.js';
import { parseExpression, type Scope } from '../../reading/parse.js';
import { substitute } from '../../expression/traverse.js';
import { suggestion } from '../../input/names.js';
import { coefficientOf, isLinear, sourceOf } from '../linear-form.js';
import { isUnderEnd, termsIn, unknownSymbol } from '../problem.js';
import type { Condition, Entries, Problem, Unknown, UnknownEntry } from '../problem.js';
import { sidesAtEnd } from '../sides-at-end.js';
import { constantScope, foundSymbol, noting, scopeOf, type Names } from '../scope.js';
import { refuseKey } from './entries.js';

function parseEach(
  entries: readonly UnknownEntry[],
  names: Names,
  scope: Scope,
  others: readonly string[] = [],
): (Expr | undefined)[] {
  const { unknowns, variable } = names;
  const values = unknowns.map((): Expr | undefined => undefined);
  const nameOf = ({ name = unknowns[0] }: UnknownEntry): string => name;
  for (const entry of entries) {
    const [name, { path, text }] = [nameOf(entry), entry];
    if (!unknowns.includes(name)) {
      const known = [...unknowns, ...others];
      refuseKey(
        path,
        `${name} is not an unknown${suggestion(name, known) || `; expected ${known.join(', ')}`}`,
        'unknown-name',
      );
    }
    // "y = ..." may stand in front; blanks keep the caret in its place.
    const head = new RegExp(`^\\s*${name}([([]${variable}[)\\]])?\\s*==?`);
    const body = text.replace(head, (typed) => ' '.repeat(typed.length));
    const isReplaced = entries.findLast((other) => nameOf(other) === name) !== entry;
    values[unknowns.indexOf(name)] = atPath(path, () =>
      parseExpression(body, isReplaced ? scope : noting(scope, names, path)),
    );
  }
  return values;
}

export function byUnknown(
  entries: readonly UnknownEntry[],
  names: Names,
  key: 'history' | 'exact',
): (Expr | undefined)[] {
  const [first, second] = names.unknowns;
  if (key === 'history' && second && entries.some(({ name }) => !name))
    refuseKey(
      [key],
      `with several unknowns a history names its own, as in {${first}: 1 + ${names.variable}}`,
    );
  return parseEach(entries, names, scopeOf(names, { noFound: `"${key}" cannot depend on it` }));
}

/** The unknowns with their guesses, and the found constants with their starts. */
export function guessed(
  unknowns: readonly Unknown[],
  { find, guess }: Entries,
  names: Names,
): Pick<Problem, 'unknowns' | 'found'> {
  const constants = constantScope(names, 'a start cannot depend on it');
  const found = [...find].map(([name, given]) => {
    const { path, text } = guess.findLast((entry) => entry.name === name) ?? given;
    return {
      name,
      start: atPath(path, () => parseExpression(text, noting(constants, names, path))),
    };
  });
  const starts = new Map(found.map(({ start }, k) => [foundSymbol(names, k), start]));
  const curves = guess.filter(({ name }) => name === undefined || !find.has(name));
  const guesses = parseEach(curves, names, scopeOf(names), names.found).map(
    (e) => e && substitute(e, starts),
  );
  return { unknowns: unknowns.map((unknown, j) => ({ ...unknown, guess: guesses[j] })), found };
}

/** For a condition that can be written y = g(x): the unknown, and g. */
function valueGivenBy(condition: Condition): [number, Expr] | undefined {
  if (condition.readings.length !== 1 || condition.readings[0].kind !== 'value') return undefined;
  const { unknown, order } = condition.readings[0];
  const residual = sub(...sidesAtEnd(condition));
  if (order > 0 || termsIn(residual).length > 1 || !isLinear(residual)) return undefined;
  const weight = coefficientOf(residual, unknownSymbol(0, undefined, unknown));
  return [unknown, div(sourceOf(residual), weight)];
}

/** `y = g(x)` under `left` or `right` comes first, then the key `history`, then a value at the end point. */
export function historiesOf(
  conditions: readonly Condition[],
  given: readonly (Expr | undefined)[],
): Unknown['history'][] {
  const [stated, implied] = [0, 1].map(() => given.map((): (Expr | undefined)[] => []));
  for (const condition of conditions) {
    const { end, points } = condition;
    const value = end === undefined ? undefined : valueGivenBy(condition);
    if (end === undefined || !value) continue;
    (isUnderEnd(condition) && points.length === 0 ? stated : implied)[value[0]][end] ??= value[1];
  }
  return given.map((history, j) => {
    const [before, after] = [0, 1].map((end) => stated[j][end] ?? history ?? implied[j][end]);
    return [before, after];
  });
}
