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
