import { printCondition, printEquation } from '../../generator/language/problem/print.js';
import { asScalar } from '../../generator/language/problem/scalar-form.js';
import type { Problem } from '../../generator/language/problem/problem.js';
import type { Scheme } from '../../generator/derive/declaration/scheme.js';
import { ADAPTIVE } from './options.js';
import type { Statement } from '../runtime/solution.js';

/** `solved` is the problem itself, or its Taylor reduction. */
export const statementOf = (problem: Problem, solved: Problem, scheme?: Scheme): Statement => ({
  equation: printEquation(problem),
  reducedEquation: solved === problem ? undefined : printEquation(solved),
  left: printCondition(problem, asScalar(problem).left),
  right: printCondition(problem, asScalar(problem).right),
  scheme: scheme?.name ?? ADAPTIVE,
});
