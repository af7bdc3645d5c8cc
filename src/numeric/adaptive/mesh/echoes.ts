/** The copies of ends, corners and features that terms away from x make. */
import { rough } from '../../wording.js';
import { Course, reachesOf, readsOf } from '../problem/arguments.js';
import { spacingAt } from '../problem/doubles.js';
import { checkHistoryExists, checkNoImpulse } from '../problem/histories.js';
import type { BoundProblem, Enclosure, Guard, Term } from '../problem/kernel.js';
import { landmarksOf, type Landmark } from './landmarks.js';

export const MOST_ECHOES = 400;

/** Sums of shifts in different orders differ by rounding of about this size. */
export const blur = (x: number, reach: number): number => 4 * spacingAt(Math.abs(x) + reach);

/** A way in which the equation at one point reads another: a shift, a deviating argument, or the limit of an integral. */
export interface Link {
  readonly term: Term;
  /** The least and the largest point that is read. */
  readonly range: readonly [number, number];
  /** Every point that reads this one. */
  preimagesOf(point: number): number[];
}

export function linksOf(
  { from, to, shifts, remote }: BoundProblem,
  corners: readonly number[],
): Link[] {
  const links = shifts.map((term): Link => ({
    term,
    range: [from + term.by, to + term.by],
    preimagesOf: (point) => [point - term.by],
  }));
  const breaks =
    remote.length > 0 ? [...new Set([from, ...corners, to])].sort((p, q) => p - q) : [];
  for (const term of remote)
    for (const argument of reachesOf(term)) {
      const course = new Course(argument, breaks);
      links.push({ term, range: course.range, preimagesOf: (point) => course.preimagesOf(point) });
    }
  return links;
}

export function checkHistoriesExist(problem: BoundProblem, { term, range }: Link): void {
  const { from, to, names } = problem;
  const slack = 16 * spacingAt(Math.max(Math.abs(from), Math.abs(to)));
  const isShift = term.by !== Infinity;
  const passes = isShift
    ? [term.by < 0, term.by > 0]
    : [range[0] < from - slack, range[1] > to + slack];
  for (const side of [0, 1])
    for (const read of passes[side] ? readsOf(term) : [])
      checkHistoryExists(problem, read, side, () =>
        isShift
          ? `a shift by ${rough(term.by, 6)}`
          : `${term.integral ? 'an integral' : 'an argument'} of ${names[read.unknown]} goes to ${rough(range[side], 6)}, and so`,
      );
}

export function echoesOf(
  { from, to }: BoundProblem,
  links: readonly Link[],
  corners: readonly number[],
  most: number,
): number[][] {
  const generations: number[][] = [];
  const seen = [...corners];
  let last = corners;
  while (last.length > 0 && generations.length < most && seen.length < MOST_ECHOES) {
    const next: number[] = [];
    for (const corner of last)
      for (const link of links)
        for (const x of link.preimagesOf(corner)) {
          const near = blur(x, Math.abs(x - corner));
          if (x <= from || x >= to || seen.some((other) => Math.abs(other - x) <= near)) continue;
          next.push(x);
          seen.push(x);
        }
    generations.push((last = next.sort((p, q) => p - q)));
  }
  return generations;
}

/** The landmarks of a history, where the equation reads them. */
export function historyLandmarks(
  problem: BoundProblem,
  guard: Guard<Enclosure>,
  { term, range, preimagesOf }: Link,
  parameters: Float64Array,
): Landmark[] {
  const isLeft = guard.region === 'left';
  const low = isLeft ? range[0] : Math.max(problem.to, range[0]);
  const high = isLeft ? Math.min(problem.from, range[1]) : range[1];
  if (low >= high) return [];
  return landmarksOf(guard, low, high, parameters).flatMap((landmark) =>
    preimagesOf(landmark.x).map((x) => {
      if (landmark.isCorner)
        for (const read of readsOf(term)) checkNoImpulse(problem, read, landmark.x, x);
      // An argument may squeeze a feature, so its points get less leeway.
      return { ...landmark, x, leeway: landmark.leeway / (term.by === Infinity ? 16 : 1) };
    }),
  );
}
