import { solvePlainEquation } from '../numeric/adaptive/plain-functions.js';
import { breakPoints } from '../numeric/fixed-mesh/mesh/break-points.js';
import type { NumericSolution } from '../numeric/solution.js';
import { checkKeys, checkTolerance, DEFAULT_TOLERANCE } from '../runtime/option-checks.js';
import { guarded } from '../runtime/solution.js';
import { linearEquation, type PlainEquation } from './equation.js';

/** Solves to a tolerance, relative to the largest |y|. The default is 1e-8. */
export function solveAdaptive(
  given: PlainEquation,
  settings: { tol?: number } = {},
): NumericSolution {
  checkKeys(settings, ['tol']);
  const { tol = DEFAULT_TOLERANCE } = settings;
  checkTolerance(tol);
  const equation = linearEquation(given);
  return guarded(solvePlainEquation(equation, breakPoints(equation), { tol }));
}
