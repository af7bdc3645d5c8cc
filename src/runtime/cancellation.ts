/** Digits lost in a problem's own expressions. A solver sees only the wrong values, so it cannot tell. */
import { LayerfitError } from '../../generator/errors.js';
import type { LossFinder } from '../../generator/language/problem/cancellation.js';
import type { Component, SystemSolution } from '../numeric/solution.js';

function sizeOf({ y }: Component): number {
  // A sample will do, and a mesh may have millions of nodes.
  const stride = Math.ceil(y.length / 256);
  let size = Math.abs(y[y.length - 1]);
  for (let i = 0; i < y.length; i += stride) size = Math.max(size, Math.abs(y[i]));
  return size;
}

/** Where a tolerance was promised, lost digits are a failure. Otherwise, or if the loss is mild, they are a warning. */
export function cancellationWarning(
  findLoss: LossFinder,
  parameters: Float64Array,
  solution: SystemSolution,
  tolerance: number,
): string | undefined {
  const { x, errorEstimate, components } = solution;
  const isAdaptive = errorEstimate !== undefined;
  const loss = findLoss(
    parameters,
    [x[0], x[x.length - 1]],
    components.map(sizeOf),
    tolerance,
    isAdaptive,
  );
  if (!loss) return undefined;
  if (!isAdaptive || loss.isMild) return `In "${loss.path.join('.')}", ${loss.reason}.`;
  throw new LayerfitError('ill-conditioned', loss.reason, { path: loss.path });
}
