/** What a condition reads, in the user's terms. */
import type { BoundProblem, Condition, Reading } from '../problem/kernel.js';

/** With each derivative in the place of the constant that stands for it. */
export const readingsOf = (
  { namedSlopes = [] }: BoundProblem,
  { readings }: Condition,
): Reading[] =>
  readings.map(
    (reading) =>
      namedSlopes.find(({ constant }) => constant === reading.unknown)?.reading ?? reading,
  );

export const termOf = ({ names }: BoundProblem, { unknown, order }: Reading): string =>
  (names[unknown] ?? 'an integral') + "'".repeat(order);

export const isAtCutOff = (
  { from, to }: BoundProblem,
  isInfinite: readonly boolean[],
  { x }: Reading,
): boolean => (x === from && isInfinite[0]) || (x === to && isInfinite[1]);

/** Those of its readings that lie at a cut-off, and that it depends on. */
export function farReadings(
  problem: BoundProblem,
  condition: Condition,
  isInfinite: readonly boolean[],
): Reading[] {
  const weights = condition.tangent(condition.readings.map(() => 1));
  return readingsOf(problem, condition).filter(
    (reading, r) => weights[r] !== 0 && isAtCutOff(problem, isInfinite, reading),
  );
}
