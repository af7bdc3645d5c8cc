/**
 * Some unknowns may have equations and conditions enough of their own. Their rows alone must fix
 * them, or the rounding of larger unknowns would leak into them, and 0 would not stay 0.
 */
import type { BoundProblem, Condition } from '../../problem/kernel.js';

/** A row may pivot only on a column of the same block: the blocks of a block triangular form. */
export interface Blocks {
  readonly ofUnknown: readonly number[];
  readonly ofCondition: readonly number[];
}

export function blocksOf({ orders, entries, rows, terms, conditions }: BoundProblem): Blocks {
  const liesIn = (part: Set<number>, { readings }: Condition): boolean =>
    readings.every(({ unknown }) => part.has(unknown));
  const parts = orders.flatMap((_, j) => {
    const part = new Set([j]);
    // The set grows as it is read.
    for (const member of part)
      for (let field = rows[member]; field < rows[member + 1]; field++)
        for (const { unknown } of terms[entries[field].term].integral?.reads ?? [
          terms[entries[field].term],
        ])
          part.add(unknown);
    const needed = [...part].reduce((total, member) => total + orders[member], 0);
    return conditions.filter((condition) => liesIn(part, condition)).length === needed
      ? [part]
      : [];
  });
  const keys = orders.map((_, j) => parts.map((part) => part.has(j)).join());
  return {
    ofUnknown: keys.map((key) => keys.indexOf(key)),
    ofCondition: conditions.map((condition) =>
      keys.indexOf(parts.map((part) => liesIn(part, condition)).join()),
    ),
  };
}
