import { LayerfitError } from '../../../errors.js';
import type { Entry } from '../problem.js';

/**
 * Gives each equation an unknown of its own, among those whose highest derivative it holds, by
 * augmenting paths. Without such a matching the system hides an algebraic constraint.
 */
export function matchEquations(
  highest: readonly (readonly number[])[],
  leading: readonly string[],
  entries: readonly Entry[],
): number[] {
  const equationOf = new Map<number, number>();
  const place = (i: number, tried: Set<number>): boolean => {
    const free = highest[i].find((j) => !equationOf.has(j));
    const taken =
      free ??
      highest[i].find((j) => !tried.has(j) && place(equationOf.get(j) as number, tried.add(j)));
    if (taken !== undefined) equationOf.set(taken, i);
    return taken !== undefined;
  };
  const waiting = [...highest.keys()].filter((i) => !highest[i].includes(i));
  for (const i of highest.keys()) if (!waiting.includes(i)) equationOf.set(i, i);
  for (const i of waiting) {
    const tried = new Set<number>();
    if (place(i, tried)) continue;
    const rivals = [i, ...[...tried].map((j) => equationOf.get(j) as number)].sort((p, q) => p - q);
    const cause =
      tried.size === 0
        ? `this equation holds none of the highest derivatives (${leading.join(', ')})`
        : `equations ${rivals.map((k) => k + 1).join(', ')} hold no highest derivative but ${[...tried].map((j) => leading[j]).join(', ')}`;
    throw new LayerfitError(
      'unsupported',
      `${cause}, so the system is differential-algebraic, which is not supported; differentiate the constraint, or use it to remove an unknown`,
      { ...entries[i], index: 0 },
    );
  }
  const matched: number[] = [];
  for (const [unknown, i] of equationOf) matched[i] = unknown;
  return matched;
}
