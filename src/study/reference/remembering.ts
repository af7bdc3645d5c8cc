import type { LayerfitError } from '../../../generator/errors.js';
import type { SolverWrapper } from '../../model/formulation.js';
import type { AdaptiveRequest } from '../../numeric/adaptive/solve.js';
import { attempt, failed } from '../../numeric/attempt.js';
import type { SystemSolution } from '../../numeric/solution.js';

/** Every mesh of a line is judged against the same reference, which may take seconds to refuse. */
export const remembering: SolverWrapper = (solve) => {
  let key = '';
  let known: (AdaptiveRequest & { outcome: SystemSolution | LayerfitError })[] = [];
  return (parameters, request) => {
    if (key !== parameters.join()) [key, known] = [parameters.join(), []];
    let same = known.find(({ tol, guess }) => tol === request.tol && guess === request.guess);
    if (!same)
      known.push((same = { ...request, outcome: attempt(() => solve(parameters, request)) }));
    if (failed(same.outcome)) throw same.outcome;
    return same.outcome;
  };
};
