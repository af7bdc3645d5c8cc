import type { SolverWrapper } from '../../model/formulation.js';
import type { AdaptiveRequest } from '../../numeric/adaptive/solve.js';
import type { NumericSolution } from '../../numeric/solution.js';

/** Every mesh of a line is judged against the same reference, which may take seconds to refuse. */
export const remembering: SolverWrapper = (solve) => {
  let key = '';
  let known: (AdaptiveRequest & { outcome: () => NumericSolution })[] = [];
  return (parameters, request) => {
    if (key !== parameters.join()) [key, known] = [parameters.join(), []];
    const same = known.find(({ tol, guess }) => tol === request.tol && guess === request.guess);
    if (same) return same.outcome();
    try {
      const solution = solve(parameters, request);
      known.push({ ...request, outcome: () => solution });
      return solution;
    } catch (error) {
      known.push({
        ...request,
        outcome() {
          throw error;
        },
      });
      throw error;
    }
  };
};
