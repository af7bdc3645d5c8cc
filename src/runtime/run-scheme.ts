/** Runs a scheme's kernel, for `solve`, `layerfit/kernels` and standalone modules alike. */
import { LayerfitError } from '../../generator/errors.js';
import { LIMITS } from '../../generator/limits.js';
import { hasNarrowFeature } from './narrow-features.js';
import type { NumericSolution } from '../numeric/solution.js';
import type { SchemeKernel } from '../numeric/fixed-mesh/kernel.js';
import { solveScheme } from '../numeric/fixed-mesh/solve.js';

export type AdaptiveSolver = (
  parameters: Float64Array,
  request: { tol: number; guess?: NumericSolution },
) => NumericSolution;

export interface SchemeRun {
  readonly n: number;
  /** An earlier solution, which selects among those of a nonlinear problem. */
  readonly guess?: NumericSolution;
}

/** Of the solution that a nonlinear iteration starts from. Only its square enters the result. */
const START_TOLERANCE = 1e-7;
/** Far below any error that is warned of. */
const REFEREE_TOLERANCE = 1e-5;

/** `solveAdaptively` starts the iteration of a nonlinear problem, and checks one with narrow features. */
export function runScheme(
  kernel: SchemeKernel,
  parameters: Float64Array,
  { n, guess }: SchemeRun,
  solveAdaptively?: AdaptiveSolver,
): NumericSolution {
  const isCostly = kernel.iterate ?? kernel.shiftWeights ?? kernel.scheme.tableau;
  if (isCostly && n > LIMITS.costlyIntervals)
    throw new LayerfitError(
      'limit',
      `with collocation, shifts as written or a nonlinear problem, n may be at most ${LIMITS.costlyIntervals}, not ${n}`,
    );
  const start = kernel.iterate && solveAdaptively?.(parameters, { tol: START_TOLERANCE, guess });
  const referee = (): NumericSolution | undefined =>
    hasNarrowFeature(kernel, parameters)
      ? solveAdaptively?.(parameters, { tol: REFEREE_TOLERANCE })
      : start;
  return solveScheme(kernel, parameters, n, start, referee);
}
