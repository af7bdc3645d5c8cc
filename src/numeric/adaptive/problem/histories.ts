/** Where terms that are not at x meet a history: one that is missing or has no derivative is refused. */
import { LayerfitError } from '../../../../generator/errors.js';
import { rough } from '../../wording.js';
import type { Point } from './arguments.js';
import { spacingAt } from './doubles.js';
import type { BoundProblem, SplitFunction, Term } from './kernel.js';

type Read = Pick<Term, 'unknown' | 'order'>;

/** A term's history at `base + offset`, or undefined within the domain. */
export function historyAt(
  { from, to, before, after }: BoundProblem,
  { unknown, order }: Read,
  base: number,
  offset: number,
): number | undefined {
  if (base - from + offset < 0) return before[unknown][order]?.(base, offset);
  return base - to + offset > 0 ? after[unknown][order]?.(base, offset) : undefined;
}

/** The point itself, or the end that it has passed. Where there is no history, that is what is read. */
export const heldWithin = ({ from, to }: BoundProblem, base: number, offset: number): Point =>
  base - from + offset < 0 ? [from, 0] : base - to + offset > 0 ? [to, 0] : [base, offset];

/** `what` reaches past the left end (0) or the right (1). */
export function checkHistoryExists(
  { before, after, names, isCutOff }: BoundProblem,
  { unknown, order }: Read,
  side: number,
  what: () => string,
): void {
  if ((side === 0 ? before : after)[unknown][order] || isCutOff?.[side]) return;
  const end = side === 0 ? 'left' : 'right';
  throw new LayerfitError(
    'invalid-problem',
    `${what()} reaches past the ${end} end, where there is no history: ` +
      `write the ${end} condition as ${names[unknown]} = g(x), or give one under "history"`,
  );
}

/** True if a function of x jumps there: it rises as much over a few doubles as over four times as many. */
function jumpsAt(
  { from, to }: BoundProblem,
  history: SplitFunction,
  by: number,
  x: number,
): boolean {
  const riseOver = (distance: number): number => {
    // At the end itself the history meets the solution, whose value there is the history's own.
    const low = by > 0 && x === to ? 0 : -distance;
    const high = by < 0 && x === from ? 0 : distance;
    return Math.abs(history(x, high) - history(x, low));
  };
  const near = 8 * spacingAt(Math.abs(x) + Math.abs(by));
  const size = Math.abs(history(x, 0)) + Math.abs(history(by < 0 ? from : to, 0));
  return riseOver(near) > Math.max(1e-12 * size, 0.99 * riseOver(4 * near));
}

/** Under a shifted derivative, a jump in a lower one at x, which is read at `readAt`, would be an impulse, which no sample holds. */
export function checkNoImpulse(
  problem: BoundProblem,
  { unknown, order }: Read,
  x: number,
  readAt: number,
): void {
  if (readAt <= problem.from || readAt >= problem.to) return;
  const by = x - readAt;
  const lower = (by < 0 ? problem.before : problem.after)[unknown].slice(0, order);
  const jumping = lower.findIndex((history) => jumpsAt(problem, history, by, x));
  if (jumping < 0) return;
  throw new LayerfitError(
    'unsupported',
    `${jumping > 0 ? 'a derivative of ' : ''}the history jumps at ${rough(x, 10)}, so a shifted derivative has an impulse there: ` +
      'give a history that is continuous, such as a steep tanh',
  );
}

/**
 * Where a shifted term passes an end, a highest derivative may jump. That point may not be a double;
 * this is how far it lies beyond the mesh point x that stands for it, or 0 if x is no such point.
 */
export function jumpBeyond({ from, to }: BoundProblem, shifts: readonly Term[], x: number): number {
  for (const { by } of shifts) {
    const beyond = (by < 0 ? from : to) - x - by;
    if (Math.abs(beyond) < 2 * spacingAt(x)) return beyond;
  }
  return 0;
}
