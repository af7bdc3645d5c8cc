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
// Each look between two samples is eight times closer or more.
const CLOSEST = 20;

/** The watched values at `COUNT` points between two offsets in an element: sign, then measure, for each watch. */
type Look = (k: number, low?: number, high?: number) => Float64Array;

/** Each look overwrites the last. By default it is over the whole element. */
function lookerOf(problem: BoundProblem, { kinds, sample }: Watch, curves: Curves): Look {
  const [{ mesh }] = curves;
  const offsets = workArray(COUNT);
  const state = workArray(problem.terms.length * COUNT);
  const values = workArray(2 * kinds.length * COUNT);
  return (k, low = 0, high = mesh[k + 1] - mesh[k]) => {
    for (let i = 0; i < COUNT; i++) offsets[i] = low + SHARES[i] * (high - low);
    stateAt(state, problem, curves, COUNT, mesh[k], offsets);
    return sample(values, COUNT, mesh[k], offsets, state);
  };
}

/** True if element k passes the middle of a narrow feature. */
export function crossesFeature(
  problem: BoundProblem,
  watch: Watch,
  curves: Curves,
  k: number,
): boolean {
  const values = lookerOf(problem, watch, curves)(k);
  return watch.kinds.some((kind, w) => {
    const signs = values.subarray(2 * w * COUNT, (2 * w + 1) * COUNT);
    return kind === 'feature' && Math.min(...signs) <= 0 && Math.max(...signs) >= 0;
  });
}

// Beyond this measure a function has settled, or is at its own zero.
const SETTLED = 40;

/** By element, cuts towards an end at which a feature lies between the end and the nearest node. */
export function featuresAtEdges(problem: BoundProblem, curves: Curves): Map<number, number[]> {
  const found = new Map<number, number[]>();
  const { watch } = problem;
  if (!watch) return found;
  const [[{ mesh }], look] = [curves, lookerOf(problem, watch, curves)];
  for (let k = 0; k < mesh.length - 1; k++) {
    const values = look(k);
    const gap = SHARES[1] * (mesh[k + 1] - mesh[k]);
    const cuts = [0, 1].flatMap((side) => {
      const [end, way] = [mesh[k + side], 1 - 2 * side];
      const isSteep = watch.kinds.some((kind, w) => {
        const at = (2 * w + 1) * COUNT + side * (COUNT - 1);
        return (
          kind !== 'corner' &&
          Math.abs(values[at]) < SETTLED &&
          Math.abs(values[at + way] - values[at]) > 3 * STEEP
        );
      });
      return isSteep && gap > Math.max(1e3 * spacingAt(end), 1e-15 * (problem.to - problem.from))
        ? [gap, 10 * gap].map((distance) => end + way * distance)
        : [];
    });
    if (cuts.length > 0) found.set(k, cuts);
  }
  return found;
}

/** True if a divisor changes sign along the curve. */
export function crossesPole(problem: BoundProblem, curves: Curves): boolean {
  const { watch } = problem;
  if (!watch?.kinds.includes('pole')) return false;
  const lows = watch.kinds.map(() => 0);
  const highs = [...lows];
  const look = lookerOf(problem, watch, curves);
  for (let k = 0; k < curves[0].elements; k++) {
    const values = look(k);
    watch.kinds.forEach((_kind, w) => {
      for (let i = 2 * w * COUNT; i < (2 * w + 1) * COUNT; i++) {
        lows[w] = Math.min(lows[w], values[i]);
        highs[w] = Math.max(highs[w], values[i]);
      }
    });
  }
  // A divisor may vanish at an end, where rounding gives it either sign.
  return watch.kinds.some(
    (kind, w) => kind === 'pole' && Math.min(highs[w], -lows[w]) > 1e-15 * (highs[w] - lows[w]),
  );
}

/** Where each watched value changes sign along the curves, to rounding, and its sign before that. */
export function signChanges(
  problem: BoundProblem,
  curves: Curves,
): { x: number; watch: number; sign: number }[] {
  if (!problem.watch) return [];
  const [{ mesh, elements }] = curves;
  const look = lookerOf(problem, problem.watch, curves);
  return problem.watch.kinds.flatMap((_, watch) => {
    const found = [];
    const signsOf = (values: Float64Array): number[] =>
      [...values.subarray(2 * watch * COUNT, (2 * watch + 1) * COUNT)].map(Math.sign);
    for (let k = 0, sign = 0; k < elements; k++) {
      const width = mesh[k + 1] - mesh[k];
      const signs = signsOf(look(k));
      const areRipples = signs.filter((own, i) => own * signs[i - 1] < 0).length > 4;
      for (const [i, next] of signs.entries()) {
        if (next * sign < 0 && !areRipples) {
          let [low, high] = [SHARES[Math.max(i - 1, 0)] * width, SHARES[i] * width];
          for (
            let closer = 0;
            closer < CLOSEST && high - low > spacingAt(mesh[k] + low);
            closer++
          ) {
            const j = Math.max(
              1,
              signsOf(look(k, low, high)).findIndex((own) => own !== sign),
            );
            [low, high] = [SHARES[j - 1], SHARES[j]].map((share) => low + share * (high - low));
          }
          found.push({ x: mesh[k] + low, watch, sign });
        }
        sign = next || sign;
      }
    }
    return found;
  });
}

// Each look is about four times closer. A parabola is then within rounding of its top.
const LOOKS = 13;

/** The sample that is nearest to 0 on this side of it, or furthest past it. */
function lowestOf(values: Float64Array, sign: number): number {
  let lowest = 0;
  for (let i = 1; i < COUNT; i++) if (sign * values[i] < sign * values[lowest]) lowest = i;
  return lowest;
}

/**
 * The offsets where a function crosses 0 and comes back between two samples, as a solution does
 * that just passes a threshold at its peak. `closer` samples it between two offsets.
 */
function dipsOf(
  values: Float64Array,
  width: number,
  closer: (low: number, high: number) => Float64Array,
): number[] {
  const offsets: number[] = [];
  for (let peak = 0; peak < COUNT; peak++) {
    const sign = Math.sign(values[peak]);
    const around = (all: Float64Array, i: number): number[] =>
      [-2, -1, 1, 2].flatMap((step) => (i + step in all ? [sign * (all[i + step] - all[i])] : []));
    const isLowest = !(
      sign * values[peak - 1] <= sign * values[peak] ||
      sign * values[peak + 1] < sign * values[peak]
    );
    let [low, high, i, seen] = [0, width, peak, values];
    for (let look = 0; isLowest && look < LOOKS; look++) {
      const at = (j: number): number =>
        low + SHARES[Math.min(Math.max(j, 0), COUNT - 1)] * (high - low);
      if (sign * seen[i] < 0) {
        const zero = (j: number): number =>
          at(j) + (seen[j] / (seen[j] - seen[j + 1])) * (at(j + 1) - at(j));
        for (let j = 0; j < COUNT - 1; j++) if (seen[j] * seen[j + 1] < 0) offsets.push(zero(j));
        break;
      }
      // Between samples it falls by less than it rises to those beside them.
      if (!(sign * seen[i] < Math.max(...around(seen, i)))) break;
      [low, high] = [at(i - 1), at(i + 1)];
      seen = closer(low, high);
      i = lowestOf(seen, sign);
    }
  }
  return offsets;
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
  const [look, closer] = [0, 1].map(() => lookerOf(problem, watch, curves));
  for (let k = 0; k < curves[0].elements; k++) {
    const values = look(k);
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
      const changes = cuts.length;
      if (kind === 'corner' && changes <= 2) {
        const signs = (all: Float64Array): Float64Array =>
          all.subarray(2 * w * COUNT, (2 * w + 1) * COUNT);
        const dips = dipsOf(signs(values), to - from, (low, high) => signs(closer(k, low, high)));
        if (dips.length <= 4) cuts.push(...dips.map((offset) => from + offset));
      }
      const least = Math.max(
        kind === 'corner' ? Math.min(sliver, 1e-3 * (to - from)) : 0,
        8 * spacingAt(from),
      );
      const inner = cuts.filter((x) => Math.min(x - from, to - x) > least);
      // Many changes of sign in one element are ripples about a value that the curve rests on.
      if (inner.length > 0 && changes <= (kind === 'corner' ? 2 : 4))
        found.set(k, [...(found.get(k) ?? []), ...inner]);
    });
  }
  return found;
}
