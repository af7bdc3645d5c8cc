import { problemCheck } from '../../../../generator/language/problem/checks/check.js';
import { parameterValues } from '../../../../generator/language/problem/parameters.js';
import { parseProblem } from '../../../../generator/language/problem/parse.js';
import { printCondition, printEquation } from '../../../../generator/language/problem/print.js';
import { refusal } from '../../../support/input.js';

/** Parsed and checked, on [0, 1] unless it says otherwise. */
export function read(given: object) {
  const problem = parseProblem({ domain: [0, 1], ...given });
  problemCheck(problem)(parameterValues(problem));
  return problem;
}

export const shown = (given: object) => printEquation(read(given));

export function shownConditions(given: object) {
  const problem = read(given);
  return problem.conditions.map((condition) => printCondition(problem, condition));
}

/** As in `syntax at conditions.0:4: the cause`, where 4 is the caret's index. */
export function refused(work: object | (() => unknown)): string {
  const { code, place, reason } = refusal(
    typeof work === 'function' ? (work as () => unknown) : () => read(work),
  );
  const caret = place.index === undefined ? '' : `:${place.index}`;
  return `${code} at ${place.path?.join('.') ?? ''}${caret}: ${reason}`;
}

export const ENDS = { left: 0, right: 1 };
