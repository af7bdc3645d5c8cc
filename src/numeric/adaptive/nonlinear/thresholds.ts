/**
 * The values of an unknown at which the equations change abruptly: the edge of the range in which they are
 * defined, as 0 is for sqrt(y), a corner, a steep step, or a pole. They are the zeros of the watched arguments.
 */
import type { BoundProblem, Watch } from '../problem/kernel.js';
import type { Curves } from '../problem/piecewise-polynomial.js';
import { stateAt } from './linearisation.js';

export interface Threshold {
  readonly term: number;
  readonly value: number;
  /** The size of the term along the starts. */
  readonly span: number;
  /** The watched arguments that change sign there, or at the pole behind it. */
  readonly watches: readonly number[];
  /** 1 if the start lies above it, -1 if below, and 0 if it passes through. */
  readonly side: number;
  /** True if the equations have no meaning on the other side. */
  readonly isEdge: boolean;
  /** False if a term peaks there, as the slope of a steep conductivity does. */
  readonly isBounded: boolean;
}

// Shares of the domain, off any symmetry.
const PROBES = [0.29, 0.53, 0.83];
const GRID = 24;
const MOST_OF_A_TERM = 3;
// A term that grows this much towards a threshold may have a weight of its own there.
const PEAK = 30;
// A smooth feature counts if its measure moves by this much within a hundredth of the span.
const ABRUPT = 3;

/** A state at a point, in which one term is then set at will. */
interface Probe {
  /** The fields of `Watch.sample`. */
  readonly watchedWith: (term: number, value: number) => Float64Array;
  /** The largest that any equation leaves, beyond the rounding of its tangent. */
  readonly residualWith: (term: number, value: number) => number;
}

function stateOn(problem: BoundProblem, curves: Curves, share: number): Float64Array {
  const { from, to, terms } = problem;
  const state = new Float64Array(terms.length);
  // An integral may be undefined on a start, and holds no threshold.
  const plain = { ...problem, terms: terms.filter(({ integral }) => !integral) };
  const values = new Float64Array(terms.length);
  stateAt(values, plain, curves, 1, from, Float64Array.of(share * (to - from)));
  return state.map((_, t) => values[plain.terms.indexOf(terms[t])] ?? 1);
}

function probeOf(problem: BoundProblem, watch: Watch, state: Float64Array, share: number): Probe {
  const { from, to, entries, orders } = problem;
  const offsets = Float64Array.of(share * (to - from));
  const stateWith = (term: number, value: number): Float64Array =>
    state.map((own, t) => (t === term ? value : own));
  return {
    watchedWith: (term, value) =>
      watch.sample(
        new Float64Array(2 * watch.kinds.length),
        1,
        from,
        offsets,
        stateWith(term, value),
      ),
    residualWith(term, value) {
      const [own, fields] = [
        stateWith(term, value),
        new Float64Array(entries.length + orders.length),
      ];
      problem.sample(fields, 1, from, offsets, own);
      const residuals = fields.subarray(entries.length);
      const roundings = residuals.map(() => 0);
      entries.forEach((entry, field) => {
        const part = fields[field] * own[entry.term];
        residuals[entry.equation] -= part;
        roundings[entry.equation] += 8 * Number.EPSILON * Math.abs(part);
      });
      return Math.max(0, ...residuals.map((residual, j) => Math.abs(residual) - roundings[j]));
    },
  };
}

function zerosOf(probe: Probe, term: number, w: number, span: number): number[] {
  const signAt = (value: number): number => Math.sign(probe.watchedWith(term, value)[2 * w]);
  // Even steps near the starts, and then doubling ones.
  const reaches = Array.from({ length: 2 * GRID }, (_, i) =>
    i < GRID ? (2 * (i + 0.37)) / GRID : 2.03 * 2 ** (i - GRID),
  ).map((reach) => reach * span);
  const grid = [...reaches.map((reach) => -0.97 * reach).reverse(), ...reaches];
  return grid.slice(1).flatMap((end, i) => {
    let [low, high] = [grid[i], end];
    const sign = signAt(low);
    if (!(sign * signAt(high) < 0)) return [];
    // Halving would take a thousand steps to reach 0 itself.
    if (low < 0 && high > 0 && signAt(-1e-100) * signAt(1e-100) < 0) return 0;
    for (let step = 0; step < 400; step++) {
      const middle = low / 2 + high / 2;
      const own = signAt(middle);
      if (own === 0 || middle === low || middle === high) return middle;
      if (own === sign) low = middle;
      else high = middle;
    }
    return low;
  });
}

/** The nearest number that counts as past a threshold. */
export const justPast = (value: number, side: number, span: number): number =>
  value + side * Math.max(2 * Number.EPSILON * Math.abs(value), 1e-140 * span);

function isBoundedAt(
  probe: Probe,
  { term, value, span }: Place,
  sides: readonly number[],
): boolean {
  const sizesAt = (k: number): number[] =>
    sides.map((side) =>
      probe.residualWith(term, justPast(value + (side * span) / 3 ** k, side, span)),
    );
  const far = [1, 2, 3, 4].flatMap(sizesAt).filter(Number.isFinite);
  const near = Array.from({ length: 76 }, (_, k) => sizesAt(k + 5)).flat();
  // A spike may be narrower than the spacing of doubles.
  const middle = probe.residualWith(term, value);
  if (middle < Infinity) near.push(middle);
  // Another term may be undefined on this probe, which then says nothing.
  return Number.isNaN(near[0]) || Math.max(...near) <= PEAK * Math.max(...far);
}

/** A zero of some watched arguments, or the round value that stands for a pole. */
interface Place extends Pick<Threshold, 'term' | 'value' | 'span' | 'watches'> {
  readonly pole?: number;
}

function placeOf(
  probe: Probe,
  watch: Watch,
  term: number,
  w: number,
  zero: number,
  size: number,
): Place {
  const span = Math.max(size, Math.abs(zero));
  // Saturating kinetics, as y/(k + y), have their pole just behind the round value that matters.
  const scale = 10 ** (1 - Math.floor(Math.log10(span)));
  const round = Math.round(zero * scale) / scale + 0;
  const distance = Math.abs(round - zero);
  const gap =
    distance < (round === 0 ? 0.03 : 1e-3) * span && distance > 30 * Number.EPSILON * Math.abs(zero)
      ? round - zero
      : 0;
  // A squared divisor does not change sign, so only its size shows its pole.
  const isPole =
    watch.kinds[w] === 'pole' ||
    probe.residualWith(term, zero + 1e-6 * gap) > 1e6 * probe.residualWith(term, zero + 2 * gap);
  const value = isPole && gap !== 0 ? round : zero;
  return { term, value, span, watches: [w], pole: isPole ? zero : undefined };
}

/** The zeros that lie at one value of the term, whatever the rest of the state. */
function placesOf(probes: readonly Probe[], watch: Watch, term: number, size: number): Place[] {
  const byValue = new Map<number, Place>();
  watch.kinds.forEach((_, w) => {
    for (const zero of zerosOf(probes[0], term, w, size)) {
      const gap = 1e-12 * Math.max(Math.abs(zero), 1e-12 * size);
      const changesSign = ({ watchedWith }: Probe): boolean =>
        Math.sign(watchedWith(term, zero - gap)[2 * w]) * watchedWith(term, zero + gap)[2 * w] < 0;
      if (!probes.every(changesSign)) continue;
      const place = placeOf(probes[0], watch, term, w, zero, size);
      const [middle, beside] = [0, 0.01 * place.span].map(
        (distance) => probes[0].watchedWith(term, zero + distance)[2 * w + 1],
      );
      if (watch.kinds[w] === 'feature' && Math.abs(beside - middle) < ABRUPT) continue;
      const { watches = [], pole = place.pole } = byValue.get(place.value) ?? {};
      byValue.set(place.value, { ...place, watches: [...watches, w], pole });
    }
  });
  return [...byValue.values()];
}

/** `values` are those of the term along the start. */
function thresholdAt(probes: readonly Probe[], place: Place, values: readonly number[]): Threshold {
  const { term, value, span, watches, pole } = place;
  const gaps = values.map((own) => (Math.abs(own - value) < 1e-9 * span ? 0 : own - value));
  const isDefined = (side: number): boolean =>
    probes.some((probe) => Number.isFinite(probe.residualWith(term, value + side * 1e-6 * span)));
  const defined = Number(isDefined(1)) - Number(isDefined(-1));
  const lying = Number(gaps.some((gap) => gap > 0)) - Number(gaps.some((gap) => gap < 0));
  const side = defined || (gaps.some(Boolean) ? lying : Math.sign(value - (pole ?? value)) || 1);
  const isEdge = defined !== 0 || pole !== undefined;
  const isBounded =
    pole === undefined
      ? probes.every((probe) => isBoundedAt(probe, place, isEdge ? [side] : [-1, 1]))
      : side * (value - pole) > 0;
  return { term, value, span, watches, side, isEdge, isBounded };
}

/** Those that a route can use, so not a bare pole. `bent` is a curve like `start` on which no unknown is 0 or level throughout. */
export function thresholdsOf(problem: BoundProblem, start: Curves, bent: Curves): Threshold[] {
  const { watch, terms, orders, local } = problem;
  if (!watch) return [];
  const along = [0, ...PROBES, 1].map((share) => stateOn(problem, start, share));
  const states = PROBES.map((share) => stateOn(problem, bent, share));
  const probes = PROBES.map((share, i) => probeOf(problem, watch, states[i], share));
  return terms.flatMap(({ unknown, order, integral }, term) => {
    if (integral || (term < local && order === orders[unknown])) return [];
    const values = along.map((state) => state[term]);
    const size = Math.max(...[...values, ...states.map((state) => state[term])].map(Math.abs)) || 1;
    const all = placesOf(probes, watch, term, size).map((place) =>
      thresholdAt(probes, place, values),
    );
    const isBeyondEdge = ({ value }: Threshold): boolean =>
      all.some((edge) => edge.isEdge && edge.side * (edge.value - value) > 0);
    const gapOf = ({ value }: Threshold): number =>
      Math.min(...values.map((own) => Math.abs(own - value)));
    return all
      .filter((own) => !isBeyondEdge(own) && (own.isBounded || !own.isEdge))
      .sort((p, q) => gapOf(p) - gapOf(q))
      .slice(0, MOST_OF_A_TERM);
  });
}
