/** The options that change a problem's expressions, and so call for kernels of their own. */
import { nameOf } from '../../generator/language/input/names.js';
import { isRecord } from '../../generator/language/input/record.js';
import { parameterValues, type Overrides } from '../../generator/language/problem/parameters.js';
import { withFunctions, withGuess } from '../../generator/language/problem/parse.js';
import type { Problem } from '../../generator/language/problem/problem.js';
import { refuse } from '../runtime/option-checks.js';
import { isSolution } from '../runtime/starting-solution.js';
import type { GeneralSolveOptions, WrittenGuess } from './options.js';

type Entries = readonly (readonly [name: string, value: number | string])[];

export interface Variant {
  readonly functions: Entries;
  /** Of constants to find. */
  readonly starts: Entries;
  readonly guess: WrittenGuess | undefined;
}

/** What the options change in the problem, and the options that remain. Undefined if nothing. */
export function variantOf(
  { parameters, found }: Problem,
  options: GeneralSolveOptions,
): [Variant, GeneralSolveOptions] | undefined {
  const [guess, earlier] = isSolution(options.guess) ? [undefined, options.guess] : [options.guess];
  const isParameter = (typed: string): boolean =>
    parameters.has(typed) || parameters.has(nameOf(typed));
  const { set = {} } = options;
  // Any other `set` is refused when the parameters are worked out.
  if (!isRecord(set) || (guess === undefined && Object.keys(set).every(isParameter)))
    return undefined;
  const isFound = (typed: string): boolean => found.some(({ name }) => name === nameOf(typed));
  const entries = Object.entries(set);
  const functions = entries.filter(([typed]) => !isParameter(typed) && !isFound(typed));
  const starts = entries
    .filter(([typed]) => isFound(typed))
    .map(([typed, value]) => [nameOf(typed), value] as const);
  const twice = starts.find(([name], k) => starts.findIndex(([other]) => other === name) < k);
  if (twice) refuse(`${twice[0]} is set twice`);
  const values = Object.fromEntries(entries.filter(([typed]) => isParameter(typed)));
  return [
    { functions, starts, guess },
    { ...options, set: values, guess: earlier },
  ];
}

export function variedProblem(problem: Problem, { functions, starts, guess }: Variant): Problem {
  const [replaced, others] = withFunctions(problem, Object.fromEntries(functions));
  // A name that is neither a function nor a parameter is refused here.
  if (Object.keys(others).length > 0) parameterValues(replaced, others);
  const guessed = guess === undefined ? replaced : withGuess(replaced, guess);
  return starts.length === 0 ? guessed : withGuess(guessed, Object.fromEntries(starts), ['set']);
}

/** The problem with its functions and starts as `set` has them, and the entries that are parameters. */
export function withSet(problem: Problem, set: Overrides = {}): [Problem, Overrides] {
  const [variant, rest] = variantOf(problem, { set }) ?? [];
  return variant ? [variedProblem(problem, variant), rest?.set ?? {}] : [problem, set];
}
