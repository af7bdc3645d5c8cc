/** Refuses shifted terms that read a history which is missing, or has no derivative. */
import { LayerfitError } from '../../../../generator/errors.js';
import { rough } from '../../wording.js';
import { spacingAt } from './doubles.js';
import type { BoundProblem, Shift } from './kernel.js';

export function checkHistoriesExist({ shifts, before, after }: BoundProblem): void {
  for (const { by, order } of shifts) {
    if (by === 0 || (by < 0 ? before : after)[order]) continue;
    const side = by < 0 ? 'left' : 'right';
    throw new LayerfitError(
      'invalid-problem',
      `a shift by ${rough(by, 6)} reaches past the ${side} end, where there is no history: ` +
        `write the ${side} condition as y = g(x)`,
    );
  }
}

/** Under a shifted y', a jump in the history at x would be an impulse, which no sample holds. */
export function checkNoImpulse(problem: BoundProblem, { by, order }: Shift, x: number): void {
  const { from, to, before, after } = problem;
  if (order === 0 || x - by <= from || x - by >= to) return;
  const [history] = by < 0 ? before : after;
  const riseOver = (distance: number): number => {
    // At the end itself the history meets the solution, whose value there is the history's own.
    const low = by > 0 && x === to ? 0 : -distance;
    const high = by < 0 && x === from ? 0 : distance;
    return Math.abs(history(x, high) - history(x, low));
  };
  const near = 8 * spacingAt(Math.abs(x) + Math.abs(by));
  const size = Math.abs(history(x, 0)) + Math.abs(history(by < 0 ? from : to, 0));
  if (!(riseOver(near) > Math.max(1e-12 * size, 0.99 * riseOver(4 * near)))) return;
  throw new LayerfitError(
    'unsupported',
    `the history jumps at ${rough(x, 10)}, so a shifted derivative has an impulse there: ` +
      'give a history that is continuous, such as a steep tanh',
  );
}
