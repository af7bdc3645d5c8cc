/** The points of `--at`: expressions in the parameters, and the ranges of a study. */
import { isRange, membersOf, splitList } from '../study/plan/ranges.js';
import { numberOf } from './flags.js';

/** A point costs a lookup and not a solve, so a range may be far longer than a study's. */
const MOST_POINTS = 1_000_001;

/** In the order given, repeats included. */
export function pointsOf(
  lists: readonly string[],
  parameters: Readonly<Record<string, number>>,
): number[] {
  const valueOf = (text: string): number => numberOf(text, '--at', parameters);
  return lists
    .flatMap(splitList)
    .flatMap((text) =>
      isRange(text)
        ? membersOf(text, valueOf, MOST_POINTS).map(({ value }) => value)
        : valueOf(text),
    );
}
