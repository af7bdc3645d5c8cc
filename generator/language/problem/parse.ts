/** A problem as typed to a `Problem`: every entry parsed, every name resolved. */
import { atPath, LayerfitError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Expr } from '../expression/expr.js';
import { parseExpression } from '../expression/parse.js';
import { byUnknown, guessed, historiesOf } from './entries/by-unknown.js';
import { checkCount, checkFoundAppear } from './entries/counts.js';
import { parseConditions } from './entries/conditions.js';
import { checkFunctionTexts, detectNames, type Roles } from './entries/detect-names.js';
import { entriesOf, INFINITE_DOMAIN, unknownEntries } from './entries/entries.js';
import { parseEquations } from './entries/equations.js';
import { parseFunctions, replacedFunctions } from './entries/functions.js';
import { isLinear } from './linear-form.js';
import { dependencyOrder, type Overrides } from './parameters.js';
import type { Condition, Entries, Entry, Path, Problem } from './problem.js';
import { constantScope, namesOf, type Names } from './scope.js';

const INFINITY = /^\s*[-+−]?\s*(\\?inf(ty|inity)?|∞|oo)\s*$/i;

function parseParameters({ parameters }: Entries, names: Names): Map<string, Expr> {
  const scope = constantScope(names);
  let size = 0;
  const definitions = new Map<string, Expr>();
  for (const [name, { path, text }] of parameters) {
    const e = atPath(path, () => parseExpression(text, scope));
    if ((size += e.size) > LIMITS.expressionNodes) {
      const reason = `the parameters together may have at most ${LIMITS.expressionNodes} terms`;
      throw new LayerfitError('limit', reason, { path });
    }
    definitions.set(name, e);
  }
  dependencyOrder(definitions);
  return definitions;
}

function parseEnd({ path, text }: Entry, names: Names): Expr {
  const noFound = `the domain cannot depend on it; rescale ${names.variable} so that the domain is fixed, and the constant moves into the equation`;
  try {
    return atPath(path, () => parseExpression(text, constantScope(names, noFound)));
  } catch (error) {
    // Only now is it sure that `inf` is no name of the user's.
    const isInfinite = INFINITY.test(text) && !names.found.includes(text.trim());
    throw isInfinite ? new LayerfitError('unsupported', INFINITE_DOMAIN, { path }) : error;
  }
}

const isLinearCondition = ({ residual, readings }: Condition): boolean =>
  isLinear(residual) &&
  readings.every((reading) => reading.kind === 'value' || isLinear(reading.integrand));

function problemOf(entries: Entries, roles: Roles): Problem {
  checkFunctionTexts(entries, roles);
  const names = parseFunctions(entries.functions, {
    unknowns: roles.unknowns,
    variable: roles.variable,
    found: [...entries.find.keys()],
    parameters: [...entries.parameters.keys()],
    spent: { terms: 0 },
  });
  const parameters = parseParameters(entries, names);
  const { equations, shifts, orders } = parseEquations(entries.equations, names);
  const domain = [parseEnd(entries.domain[0], names), parseEnd(entries.domain[1], names)] as const;
  const conditions = parseConditions(entries.conditions, { names, orders, domain });
  const [given, exact] = (['history', 'exact'] as const).map((key) =>
    byUnknown(entries[key], names, key),
  );
  const histories = historiesOf(conditions, given);
  const unknowns = names.unknowns.map((name, j) => ({
    name,
    order: orders[j],
    history: histories[j],
    givenHistory: given[j],
    exact: exact[j],
  }));
  const problem: Problem = {
    ...guessed(unknowns, entries, names),
    equations,
    conditions,
    shifts,
    domain,
    parameters,
    functions: names.functions,
    linear:
      equations.every(({ residual }) => isLinear(residual)) && conditions.every(isLinearCondition),
    variable: names.variable,
    title: entries.title,
    entries,
  };
  checkFoundAppear(problem);
  checkCount(problem);
  return problem;
}

export function parseProblem(input: unknown): Problem {
  const entries = entriesOf(input);
  return problemOf(entries, detectNames(entries));
}

/**
 * Applies the entries of `set` that name a function, as `a(x)` or `a`. Gives the problem, which is
 * the same object if none does, and the other entries.
 */
export function withFunctions(problem: Problem, set: Overrides = {}): [Problem, Overrides] {
  const [functions, others] = replacedFunctions(problem.entries, set);
  if (!functions) return [problem, set];
  return [problemOf({ ...problem.entries, functions }, namesOf(problem)), others];
}

/** With a guess for the first unknown, or guesses by name. A name may be that of a found constant. */
export function withGuess(
  problem: Problem,
  guess: string | number | Overrides,
  path: Path = ['options', 'guess'],
): Problem {
  const added = unknownEntries(guess, path);
  const entries = { ...problem.entries, guess: [...problem.entries.guess, ...added] };
  return { ...problem, entries, ...guessed(problem.unknowns, entries, namesOf(problem)) };
}
