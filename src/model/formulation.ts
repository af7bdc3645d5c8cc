/** One reading of a problem's shifts, with the algebra that every method on it shares. */
import { adaptiveSource } from '../../generator/emit/specialise/adaptive/kernel.js';
import { formsOf } from '../../generator/emit/specialise/adaptive/steep-fluxes.js';
import { compileBounds } from '../../generator/language/digits/bounds.js';
import { lossFinder, type LossFinder } from '../../generator/language/problem/cancellation.js';
import { problemCheck } from '../../generator/language/problem/checks/check.js';
import type { Problem } from '../../generator/language/problem/problem.js';
import { taylorReduced } from '../../generator/language/problem/taylor.js';
import { instantiate } from '../../generator/optimise/source.js';
import { attempt, failed, unlessRefused } from '../numeric/attempt.js';
import type { AdaptiveKernel } from '../numeric/adaptive/problem/kernel.js';
import type { AdaptiveSolver } from '../numeric/adaptive/solve.js';
import { carefulSolver } from '../runtime/careful-solver.js';
import type { Formulation } from '../runtime/run-method.js';
import { reductionCheck, type ReductionCheck } from '../runtime/taylor-reduction.js';
import type { Shifts } from './options.js';

export interface SymbolicFormulation extends Formulation {
  /** The problem itself, or its Taylor reduction. */
  readonly solved: Problem;
  readonly check: ReturnType<typeof problemCheck>;
  readonly findLoss: LossFinder;
}

/** Stands between a model and its adaptive solver. */
export type SolverWrapper = (solve: AdaptiveSolver) => AdaptiveSolver;

const kernelOf = (problem: Problem): AdaptiveKernel => instantiate(adaptiveSource(problem));

/** A later form is tried only if an iteration fails on the one before. The first failure is the one reported. */
function solverOf(problem: Problem): AdaptiveSolver {
  const formsAt = formsOf(problem);
  const solvers = new Map<Problem, AdaptiveSolver>();
  const solverFor = (form: Problem): AdaptiveSolver => {
    let solver = solvers.get(form);
    if (!solver) solvers.set(form, (solver = carefulSolver(kernelOf(form), compileBounds)));
    return solver;
  };
  return (parameters, request) => {
    const [form, other] = formsAt(parameters);
    const result = attempt(() => solverFor(form)(parameters, request));
    if (!failed(result)) return result;
    const second =
      other &&
      result.code === 'no-convergence' &&
      unlessRefused(() => solverFor(other)(parameters, request));
    if (second) return second;
    throw result;
  };
}

/** The kernels are made on first use, so that a problem is checked before any is. */
export function formulationOf(
  problem: Problem,
  shifts: Shifts,
  wrap: SolverWrapper,
): SymbolicFormulation {
  const solved = shifts === 'taylor' ? taylorReduced(problem) : problem;
  let solver: AdaptiveSolver | undefined;
  let reduction: ReductionCheck | undefined;
  return {
    solved,
    check: problemCheck(solved),
    findLoss: lossFinder(solved),
    solveAdaptively: (parameters, request) =>
      (solver ??= wrap(solverOf(solved)))(parameters, request),
    checkReduction:
      solved === problem
        ? undefined
        : (values, ...rest) =>
            (reduction ??= reductionCheck(kernelOf(formsOf(problem)(values)[0]), compileBounds))(
              values,
              ...rest,
            ),
  };
}
