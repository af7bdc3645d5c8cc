import { printCondition, printEquations } from '../../generator/language/problem/print.js';
import { isUnderEnd, type Problem } from '../../generator/language/problem/problem.js';

/** The problem, for the comment at the top of its module. */
export const problemLines = (problem: Problem): string[] => [
  ...printEquations(problem),
  ...problem.conditions.map(
    (condition) =>
      printCondition(problem, condition) +
      (isUnderEnd(condition) ? ` at the ${condition.path[0]} end` : ''),
  ),
  ...problem.found.map(({ name }) => `with ${name} to be found`),
];
