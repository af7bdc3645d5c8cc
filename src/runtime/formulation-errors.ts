/** Faults in a solution that its solver cannot see, since they lie in what it was given. */
import { LayerfitError } from '../../generator/errors.js';
import type { LossFinder } from '../../generator/language/problem/cancellation.js';
import type { NumericSolution } from '../numeric/solution.js';
import { TAYLOR_ERROR } from '../numeric/fixed-mesh/warnings/problem.js';
import { shareOfSize, rough } from '../numeric/wording.js';

function sizeOf({ y }: NumericSolution): number {
  // A sample will do, and a mesh may have millions of nodes.
  const stride = Math.ceil(y.length / 256);
  let size = Math.abs(y[y.length - 1]);
  for (let i = 0; i < y.length; i += stride) size = Math.max(size, Math.abs(y[i]));
  return size;
}

/** Where a tolerance was promised, lost digits are a failure. Otherwise they are a warning. */
export function cancellationWarning(
  findLoss: LossFinder,
  parameters: Float64Array,
  solution: NumericSolution,
  tolerance: number,
): string | undefined {
  const { x, errorEstimate } = solution;
  const loss = findLoss(parameters, [x[0], x[x.length - 1]], sizeOf(solution), tolerance);
  if (!loss) return undefined;
  if (errorEstimate === undefined) return `In "${loss.key}", ${loss.reason}.`;
  throw new LayerfitError('ill-conditioned', loss.reason, { path: [loss.key] });
}

/** Compares the solution of a Taylor-reduced equation with a rough one of the equation as written. */
export function reductionWarning(
  reduced: NumericSolution,
  solveAsWritten: (tol: number) => NumericSolution,
): string | undefined {
  let written: NumericSolution;
  try {
    written = solveAsWritten(TAYLOR_ERROR / 20);
  } catch (error) {
    if (!(error instanceof LayerfitError)) throw error;
    return `The effect of Taylor reduction is unknown, since the equation as written was not solved: ${error.reason}.`;
  }
  let [gap, where] = [0, 0];
  for (const x of [...written.x, ...reduced.x]) {
    const here = Math.abs(written.at(x) - reduced.at(x));
    if (here > gap) [gap, where] = [here, x];
  }
  const size = sizeOf(written);
  if (gap <= TAYLOR_ERROR * size) return undefined;
  return (
    `A shift is too large for Taylor reduction: it moves y by ${shareOfSize(gap / size)} near x = ${rough(where, 3)}. ` +
    'Use shifts: exact, which takes them as written.'
  );
}
