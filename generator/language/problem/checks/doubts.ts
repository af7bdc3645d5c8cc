/** What a problem's texts may have meant otherwise, entry by entry, and the warnings that say so. */
import { parseExpression } from '../../expression/parse.js';
import { nameOf } from '../../input/names.js';
import { isRecord } from '../../input/record.js';
import type { Overrides } from '../parameters.js';
import type { Path, Problem } from '../problem.js';
import { constantScope, namesOf, noting } from '../scope.js';

/** Past this many, a list of warnings hides the others that a solve gives. */
const MOST_SHOWN = 20;

/** For a solve with these values of parameters, which `parameterValues` has accepted. */
export function readingWarnings(problem: Problem, set: Overrides = {}): string[] {
  const values = Object.entries(isRecord(set) ? set : {});
  const written = values.filter(([, value]) => typeof value === 'string');
  if (problem.doubts.length + written.length === 0) return [];
  const replaced = new Set(values.map(([typed]) => nameOf(typed)));
  const isReplaced = ([key, name]: Path): boolean =>
    key === 'parameters' && replaced.has(nameOf(String(name)));
  const names = {
    ...namesOf(problem),
    doubts: problem.doubts.filter(({ path }) => !isReplaced(path)),
  };
  const scope = constantScope(names);
  for (const [typed, text] of written)
    parseExpression(String(text), noting(scope, names, ['set', nameOf(typed)]));
  const all = [...new Set(names.doubts.map(({ path, doubt }) => `${path.join('.')}: ${doubt}`))];
  const more = all.length - MOST_SHOWN;
  return more > 1 ? [...all.slice(0, MOST_SHOWN), `${more} more places may be misread`] : all;
}
