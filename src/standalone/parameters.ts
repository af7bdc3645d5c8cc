/** The parameters of a standalone module: their defaults, and the starts of the constants to find. */
import { parseExpression } from '../../generator/language/reading/parse.js';
import { nameOf } from '../../generator/language/input/names.js';
import { parameterValues, type Overrides } from '../../generator/language/problem/parameters.js';
import { withGuess } from '../../generator/language/problem/parse.js';
import type { Problem } from '../../generator/language/problem/problem.js';
import { constantScope, namesOf } from '../../generator/language/problem/scope.js';

/** An expression stays one, so that the parameter still follows those that it names. */
export function withDefaults(problem: Problem, set: Overrides): Problem {
  // This refuses whatever `solve` would.
  parameterValues(problem, set);
  const parameters = new Map(problem.parameters);
  const scope = constantScope(namesOf(problem));
  for (const [typed, value] of Object.entries(set))
    parameters.set(nameOf(typed), parseExpression(String(value), scope));
  return { ...problem, parameters };
}

/** A module cannot make a kernel for each start, as `solve` does, so its kernel reads them from `p`. */
export function withStartsAsParameters(problem: Problem): Problem {
  const { unknowns, found, functions, variable } = problem;
  if (found.length === 0) return problem;
  const parameters = new Map(problem.parameters);
  const others = [...unknowns, ...found]
    .map(({ name }) => name)
    .concat(variable, ...functions.keys());
  const starts = found.map(({ name, start }, k) => {
    let free = `start_${k}`;
    while (parameters.has(free) || others.includes(free)) free += '0';
    parameters.set(free, start);
    return [name, free] as const;
  });
  // This way a guess that names a constant follows its start.
  return withGuess({ ...problem, parameters }, Object.fromEntries(starts));
}
