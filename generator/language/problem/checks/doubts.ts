/** What a problem's texts may have meant otherwise, entry by entry, and the warnings that say so. */
import { LayerfitError } from '../../../errors.js';
import { parseExpression } from '../../reading/parse.js';
import { nameOf } from '../../input/names.js';
import { isRecord } from '../../input/record.js';
import type { Overrides } from '../parameters.js';
import { describeDoubt, type Path, type Problem } from '../problem.js';
import { constantScope, namesOf, noting } from '../scope.js';

/** Past this many, a list of warnings hides the others that a solve gives. */
const MOST_SHOWN = 20;

/** For a solve with these values of parameters. */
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
    try {
      parseExpression(String(text), noting(scope, names, ['set', nameOf(typed)]));
    } catch (error) {
      // The solve refuses this value itself, in its place.
      if (!(error instanceof LayerfitError)) throw error;
    }
  const all = [...new Set(names.doubts.map(describeDoubt))];
  const more = all.length - MOST_SHOWN;
  return more > 1 ? [...all.slice(0, MOST_SHOWN), `${more} more places may be misread`] : all;
}
