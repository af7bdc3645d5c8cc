import {
  printCondition,
  printEquation,
  printEquations,
} from '../../generator/language/problem/print.js';
import type { Problem } from '../../generator/language/problem/problem.js';
import type { Scheme } from '../../generator/derive/declaration/scheme.js';
import { ADAPTIVE } from './options.js';
import type { Outline } from '../runtime/solution.js';

/** `solved` is the problem itself, or its Taylor reduction. */
export function outlineOf(problem: Problem, solved: Problem, scheme?: Scheme): Outline {
  const equations = printEquations(problem);
  const conditions = problem.conditions.map((condition) => printCondition(problem, condition));
  const [left, right] = [0, 1].map((end) =>
    conditions.filter((_, k) => problem.conditions[k].end === end).join('; '),
  );
  return {
    equation: equations.join('; '),
    reducedEquation: solved === problem ? undefined : printEquation(solved),
    left,
    right,
    scheme: scheme?.name ?? ADAPTIVE,
    unknowns: problem.unknowns.map(({ name }) => name),
    equations,
    conditions,
    orders: problem.unknowns.map(({ order }) => order),
    parameters: [...problem.parameters.keys()],
    found: problem.found.map(({ name }) => name),
  };
}
