/** A problem as typed to a `Problem`: every entry parsed, every name resolved. */
import { atPath, LayerfitError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { mindingDoubts } from '../reading/doubts/doubts.js';
import type { Expr } from '../expression/expr.js';
import { parseExpression } from '../reading/parse.js';
import { byUnknown, guessed, historiesOf } from './entries/by-unknown.js';
import { checkCount, checkFoundAppear, conditionsNeeded } from './entries/counts.js';
import { parseConditions } from './entries/conditions.js';
import { checkFunctionTexts, detectNames, type Roles } from './entries/detect-names.js';
import { entriesOf, unknownEntries } from './entries/entries.js';
import { checkInfinities } from './entries/infinity.js';
import { parseEquations } from './entries/equations.js';
import { parseFunctions, replacedFunctions } from './entries/functions.js';
import { isLinear } from './linear-form.js';
import { dependencyOrder, type Overrides } from './parameters.js';
import { describeDoubt } from './problem.js';
import type { Condition, Entries, Entry, EntryDoubt, Path, Problem } from './problem.js';
import { singularPartsOf } from './singularity.js';
import { constantScope, namesOf, noting, type Names } from './scope.js';

function parseParameters({ parameters }: Entries, names: Names): Map<string, Expr> {
  const scope = constantScope(names);
  let size = 0;
  const definitions = new Map<string, Expr>();
  for (const [name, { path, text }] of parameters) {
    const e = atPath(path, () => parseExpression(text, noting(scope, names, path)));
    if ((size += e.size) > LIMITS.expressionNodes) {
      const reason = `the parameters together may have at most ${LIMITS.expressionNodes} terms`;
      throw new LayerfitError('limit', reason, { path });
    }
    definitions.set(name, e);
  }
  dependencyOrder(definitions);
  return definitions;
}

function parseEnd(entry: Entry, names: Names): Expr {
  const noFound = `the domain cannot depend on it; rescale ${names.variable} so that the domain is fixed, and the constant moves into the equation`;
  const scope = { ...constantScope(names, noFound), infinite: true };
  const end = atPath(entry.path, () =>
    parseExpression(entry.text, noting(scope, names, entry.path)),
  );
  checkInfinities(entry, [end]);
  return end;
}

const isLinearCondition = ({ residual, readings }: Condition): boolean =>
  isLinear(residual) &&
  readings.every((reading) => reading.kind === 'value' || isLinear(reading.integrand));

function problemOf(entries: Entries, roles: Roles): Problem {
  const doubts: EntryDoubt[] = [];
  return mindingDoubts(
    () => doubts.map(describeDoubt),
    () => parseEntries(entries, roles, doubts),
  );
}

function parseEntries(entries: Entries, roles: Roles, doubts: EntryDoubt[]): Problem {
  checkFunctionTexts(entries, roles);
  const names = parseFunctions(entries.functions, {
    unknowns: roles.unknowns,
    variable: roles.variable,
    found: [...entries.find.keys()],
    parameters: [...entries.parameters.keys()],
    spent: { terms: 0 },
    hasCapitalE: roles.hasCapitalE,
    doubts,
  });
  const parameters = parseParameters(entries, names);
  const { orders, ...parsed } = parseEquations(
    entries.equations,
    names,
    entries.history.length > 0,
  );
  const { equations, brackets, integrals } = parsed;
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
    ...parsed,
    conditions,
    domain,
    parameters,
    functions: names.functions,
    linear:
      [
        ...equations.map(({ residual }) => residual),
        ...brackets,
        ...integrals.map(({ integrand }) => integrand),
      ].every((e) => isLinear(e)) && conditions.every(isLinearCondition),
    variable: names.variable,
    hasCapitalE: names.hasCapitalE,
    doubts,
    title: entries.title,
    entries,
  };
  checkFoundAppear(problem);
  // Whether an end is singular depends on the parameters, so a shortage may be known only then.
  const isShort = conditions.length < conditionsNeeded(problem);
  checkCount(problem, isShort && singularPartsOf(problem).flat().length > 0);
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
  // The guesses and starts that still count are read again, and raise their doubts again.
  const read = [...problem.entries.guess, ...problem.entries.find.values()].map(({ path }) => path);
  const doubts = problem.doubts.filter(({ path }) => !read.includes(path));
  const names = { ...namesOf(problem), doubts };
  return { ...problem, entries, doubts, ...guessed(problem.unknowns, entries, names) };
}
