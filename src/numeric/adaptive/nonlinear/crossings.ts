/**
 * Poles, corners and narrow features in y itself, as of y/(y + k), abs(y') or exp(-(y/w)^2). Where
 * they lie in x depends on the solution, so they are sought along each curve.
 */
import { rule as working } from '../../../../generated/adaptive/working.js';
import { workArray } from '../../linear/work-arrays.js';
import type { Curves } from '../problem/piecewise-polynomial.js';
import { spacingAt } from '../problem/doubles.js';
import type { BoundProblem, Watch } from '../problem/kernel.js';
import { stateAt } from './linearisation.js';

// The ends are looked at too. A curve can pass a pole nearer to an end than any node is.
const SHARES = [0, ...working.nodes.map((t) => (1 + t) / 2), 1];
const COUNT = SHARES.length;
// A measure that moves by more than this from one node to the next leaves a feature unseen.
const STEEP = 3;

/** Calls `visit` with the watched values along each element: sign, then measure, for each watch. */
function along(
  problem: BoundProblem,
  { kinds, sample }: Watch,
  curves: Curves,
  visit: (k: number, values: Float64Array) => void,
): void {
  const offsets = workArray(COUNT);
  const state = workArray(problem.terms.length * COUNT);
  const values = workArray(2 * kinds.length * COUNT);
  for (let k = 0; k < curves[0].elements; k++) {
    const from = curves[0].mesh[k];
    for (let i = 0; i < COUNT; i++) offsets[i] = SHARES[i] * (curves[0].mesh[k + 1] - from);
    stateAt(state, problem, curves, COUNT, from, offsets);
    visit(k, sample(values, COUNT, from, offsets, state));
  }
}

/** True if a divisor changes sign along the curve. */
export function crossesPole(problem: BoundProblem, curves: Curves): boolean {
  const { watch } = problem;
  if (!watch?.kinds.includes('pole')) return false;
  const lows = watch.kinds.map(() => 0);
  const highs = [...lows];
  along(problem, watch, curves, (_, values) =>
    watch.kinds.forEach((_kind, w) => {
      for (let i = 2 * w * COUNT; i < (2 * w + 1) * COUNT; i++) {
        lows[w] = Math.min(lows[w], values[i]);
        highs[w] = Math.max(highs[w], values[i]);
      }
    }),
  );
  // A divisor may vanish at an end, where rounding gives it either sign.
  return watch.kinds.some(
    (kind, w) => kind === 'pole' && Math.min(highs[w], -lows[w]) > 1e-15 * (highs[w] - lows[w]),
  );
}

/** By element, the points where the curve passes a corner or an unresolved feature. */
export function crossings(
  problem: BoundProblem,
  curves: Curves,
  accuracy: number,
): Map<number, number[]> {
  const found = new Map<number, number[]>();
  const { watch } = problem;
  if (!watch) return found;
  // A corner nearer than this to a mesh point is as good as on it.
  const sliver = 0.01 * accuracy * (problem.to - problem.from);
  along(problem, watch, curves, (k, values) => {
    const [from, to] = [curves[0].mesh[k], curves[0].mesh[k + 1]];
    watch.kinds.forEach((kind, w) => {
      const cuts: number[] = [];
      for (let i = 0, at = 2 * w * COUNT; i < COUNT - 1; i++, at++) {
        if (!(values[at] * values[at + 1] < 0)) continue;
        const measures = values.subarray(
          at + COUNT - Math.min(i, 1),
          at + COUNT + Math.min(3, COUNT - i),
        );
        if (kind !== 'corner' && !(Math.max(...measures) - Math.min(...measures) > 3 * STEEP))
          continue;
        const part = values[at] / (values[at] - values[at + 1]);
        const [low, high] = [SHARES[i], SHARES[i + 1]].map((share) => from + share * (to - from));
        if (kind === 'corner') cuts.push(low + part * (high - low));
        else cuts.push(low, high);
      }
      const least = Math.max(
        kind === 'corner' ? Math.min(sliver, 1e-3 * (to - from)) : 0,
        8 * spacingAt(from),
      );
      const inner = cuts.filter((x) => Math.min(x - from, to - x) > least);
      // Many changes of sign in one element are ripples about a value that the curve rests on.
      if (inner.length > 0 && cuts.length <= (kind === 'corner' ? 2 : 4))
        found.set(k, [...(found.get(k) ?? []), ...inner]);
    });
  });
  return found;
}
