/**
 * Equations that are smooth across their thresholds, and defined beyond them. With u the distance past a
 * threshold and s = sqrt(u^2 + width^2), f(u) becomes f(0) + (f(s) - f(0))*u/s. One that the solution
 * passes through has f(-s) and f(s) blended instead. Many widths away nothing changes.
 */
import type { BoundProblem, Sampler, Watch } from '../problem/kernel.js';
import { justPast, type Threshold } from './thresholds.js';

/** A state at which the stated equations are sampled, and its derivative by the true state. */
interface Mapped {
  readonly state: Float64Array;
  readonly slopes: Float64Array;
}

function softenedSampler(
  { sample, entries, orders, terms }: BoundProblem,
  thresholds: readonly Threshold[],
  widths: readonly number[],
): Sampler {
  const fieldCount = entries.length + orders.length;
  return (out, count, base, offsets, given) => {
    const state = given.slice(0, terms.length * count);
    const inner: Mapped = { state: state.slice(), slopes: state.map(() => 1) };
    const blends = thresholds.map(({ term, value, side }, n) =>
      Array.from({ length: count }, (_, i) => {
        const at = term * count + i;
        const way = side || (state[at] < value ? -1 : 1);
        const [u, width] = [way * (state[at] - value), widths[n]];
        const s = Math.hypot(u, width);
        const excess = u > 0 ? (width * width) / (s + u) : s - u;
        inner.state[at] += way * excess;
        inner.slopes[at] -= excess / s;
        const part = side ? 1 : 0.5;
        return {
          way,
          u,
          s,
          share: (part * excess) / s,
          slope: (-way * part * (width / s) ** 2) / s,
        };
      }),
    );
    /** The Jacobian by the true state, then what each equation leaves. */
    const tangentOf = ({ state: own, slopes }: Mapped): Float64Array => {
      const fields = sample(new Float64Array(fieldCount * count), count, base, offsets, own);
      for (let at = entries.length * count; at < fields.length; at++) fields[at] *= -1;
      entries.forEach(({ equation, term }, field) => {
        for (let i = 0; i < count; i++) {
          const [at, read] = [field * count + i, term * count + i];
          fields[(entries.length + equation) * count + i] += fields[at] * own[read];
          fields[at] *= slopes[read];
        }
      });
      return fields;
    };
    const near = tangentOf(inner);
    out.set(near);
    thresholds.forEach(({ term, value, side, span, isEdge }, n) => {
      const other: Mapped = { state: inner.state.slice(), slopes: inner.slopes.slice() };
      blends[n].forEach(({ way, u, s }, i) => {
        const at = term * count + i;
        // A step counts from its foot.
        other.state[at] = side
          ? justPast(value, isEdge ? side : -side, span)
          : other.state[at] - 2 * way * s;
        other.slopes[at] = side ? 0 : other.slopes[at] - (2 * u) / s;
      });
      const far = tangentOf(other);
      for (let at = 0; at < near.length; at++)
        out[at] += blends[n][at % count].share * (far[at] - near[at]);
      entries.forEach((entry, field) => {
        for (let i = 0; entry.term === term && i < count; i++) {
          const residual = (entries.length + entry.equation) * count + i;
          out[field * count + i] += blends[n][i].slope * (far[residual] - near[residual]);
        }
      });
    });
    for (let at = entries.length * count; at < near.length; at++) out[at] *= -1;
    entries.forEach(({ equation, term }, field) => {
      for (let i = 0; i < count; i++)
        out[(entries.length + equation) * count + i] +=
          out[field * count + i] * state[term * count + i];
    });
    return out;
  };
}

const without = ({ kinds, sample }: Watch, silenced: readonly number[]): Watch => ({
  kinds,
  sample(out, count, ...rest) {
    sample(out, count, ...rest);
    for (const w of silenced) out.fill(1, 2 * w * count, 2 * (w + 1) * count);
    return out;
  },
});

/** `widths` has one for each threshold. */
export const softened = (
  problem: BoundProblem,
  thresholds: readonly Threshold[],
  widths: readonly number[],
): BoundProblem => ({
  ...problem,
  sample: softenedSampler(problem, thresholds, widths),
  watch:
    problem.watch &&
    without(
      problem.watch,
      thresholds.flatMap(({ watches }) => watches),
    ),
});
