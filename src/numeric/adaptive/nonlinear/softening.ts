/**
 * Equations that are smooth across their thresholds, and defined beyond them. With u the distance past a
 * threshold and s = sqrt(u^2 + width^2), f(u) becomes f(0) + (f(s) - f(0))*u/s, which goes on
 * as a line where u < 0. A threshold that the solution passes through has f(-s) and f(s) blended instead.
 * Many widths away nothing changes.
 */
import type { BoundProblem, Sampler, Watch } from '../problem/kernel.js';
import { MOST_SAMPLES } from './linearisation.js';
import { justPast, type Threshold } from './thresholds.js';

/** A state at which the stated equations are sampled, and their tangent there by the true state. */
class Mapped {
  readonly state: Float64Array;
  /** The derivative of each term by its true value. */
  readonly slopes: Float64Array;
  /** The Jacobian, then the right sides. */
  readonly fields: Float64Array;
  private readonly problem: BoundProblem;

  constructor(problem: BoundProblem) {
    const { terms, entries, orders } = problem;
    this.problem = problem;
    this.state = new Float64Array(terms.length * MOST_SAMPLES);
    this.slopes = new Float64Array(terms.length * MOST_SAMPLES);
    this.fields = new Float64Array((entries.length + orders.length) * MOST_SAMPLES);
  }

  /** Leaves the negative of each residual in place of the right side. */
  sample(count: number, base: number, offsets: Float64Array): Float64Array {
    const { problem, state, slopes, fields } = this;
    const { entries } = problem;
    problem.sample(fields, count, base, offsets, state);
    for (let field = 0; field < entries.length; field++) {
      const { equation, term } = entries[field];
      for (let i = 0, at = field * count; i < count; i++, at++) {
        fields[(entries.length + equation) * count + i] -= fields[at] * state[term * count + i];
        fields[at] *= slopes[term * count + i];
      }
    }
    return fields;
  }
}

function softenedSampler(
  problem: BoundProblem,
  thresholds: readonly Threshold[],
  widths: readonly number[],
): Sampler {
  const { entries, orders, terms } = problem;
  const [inner, outer] = [new Mapped(problem), new Mapped(problem)];
  const [shares, shareSlopes] = [0, 1].map(() => new Float64Array(MOST_SAMPLES));
  /** Moves each term to s past its threshold. */
  const mapInwards = (state: Float64Array, count: number): void => {
    for (let at = 0; at < terms.length * count; at++) inner.state[at] = state[at];
    inner.slopes.fill(1);
    thresholds.forEach(({ term, value, side }, n) => {
      for (let at = term * count; at < (term + 1) * count; at++) {
        const way = side || (state[at] < value ? -1 : 1);
        const u = way * (state[at] - value);
        const s = u > 0 ? Math.sqrt(u * u + widths[n] * widths[n]) : widths[n];
        const excess = u > 0 ? (widths[n] * widths[n]) / (s + u) : s - u;
        inner.state[at] += way * excess;
        inner.slopes[at] -= u > 0 ? excess / s : 1;
      }
    });
  };
  /** Moves one term on to the threshold, or to its mirror image, and finds the weight of that state. */
  const mapOutwards = (state: Float64Array, count: number, n: number): void => {
    const { term, value, side, span, isEdge } = thresholds[n];
    // A step counts from its foot.
    const foot = justPast(value, isEdge ? side : -side, span);
    const [part, square] = [side ? 1 : 0.5, widths[n] * widths[n]];
    outer.state.set(inner.state);
    outer.slopes.set(inner.slopes);
    for (let i = 0, at = term * count; i < count; i++, at++) {
      const way = side || (state[at] < value ? -1 : 1);
      const u = way * (state[at] - value);
      const s = u > 0 ? Math.sqrt(u * u + square) : widths[n];
      shares[i] = (part * (u > 0 ? square / (s + u) : s - u)) / s;
      shareSlopes[i] = (-way * part * square) / (s * s * s);
      outer.state[at] = side ? foot : outer.state[at] - 2 * way * s;
      outer.slopes[at] = side ? 0 : outer.slopes[at] - (2 * u) / s;
    }
  };
  return (out, count, base, offsets, state) => {
    const [sources, fieldCount] = [entries.length * count, entries.length + orders.length];
    mapInwards(state, count);
    const near = inner.sample(count, base, offsets);
    for (let at = 0; at < fieldCount * count; at++) out[at] = near[at];
    for (let n = 0; n < thresholds.length; n++) {
      mapOutwards(state, count, n);
      const far = outer.sample(count, base, offsets);
      for (let field = 0; field < fieldCount; field++) {
        const entry = entries.at(field);
        const residual = entry?.term === thresholds[n].term ? sources + entry.equation * count : -1;
        for (let i = 0, at = field * count; i < count; i++, at++) {
          out[at] += shares[i] * (far[at] - near[at]);
          if (residual >= 0) out[at] -= shareSlopes[i] * (far[residual + i] - near[residual + i]);
        }
      }
    }
    for (let field = 0; field < entries.length; field++) {
      const { equation, term } = entries[field];
      for (let i = 0; i < count; i++)
        out[sources + equation * count + i] += out[field * count + i] * state[term * count + i];
    }
    return out;
  };
}

/** Curves that rest on a corner or an edge cross it with every ripple. All else stays watched, so that no spike is lost. */
const without = ({ kinds, sample }: Watch, silenced: readonly number[]): Watch => ({
  kinds,
  sample(out, count, ...rest) {
    sample(out, count, ...rest);
    for (const w of silenced) out.fill(1, 2 * w * count, 2 * (w + 1) * count);
    return out;
  },
});

// Each sampler that wraps another doubles the work.
const MOST_NESTED = 4;

/** `widths` has one for each threshold. */
export function softened(
  problem: BoundProblem,
  thresholds: readonly Threshold[],
  widths: readonly number[],
): BoundProblem {
  const { watch } = problem;
  // Within one sampler the changes add up, which would leave a small jump where two steps act on one term.
  const nested = [...thresholds.keys()]
    .filter((n) => thresholds[n].side === 0)
    .slice(0, MOST_NESTED);
  const added = [...thresholds.keys()].filter((n) => !nested.includes(n));
  const sample = [added, ...nested.map((n) => [n])]
    .filter(({ length }) => length > 0)
    .reduce(
      (inner, group) =>
        softenedSampler(
          { ...problem, sample: inner },
          group.map((n) => thresholds[n]),
          group.map((n) => widths[n]),
        ),
      problem.sample,
    );
  const silenced = thresholds.flatMap(({ watches, side, isEdge }) =>
    watches.filter((w) => side !== 0 && (isEdge || watch?.kinds[w] === 'corner')),
  );
  return { ...problem, sample, watch: watch && without(watch, silenced) };
}
