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
const GRID = 48;
const MOST_THRESHOLDS = 12;
// A term that grows this much towards a threshold may have a weight of its own there.
const PEAK = 1e3;

/** A state at a point, in which one term is then set at will. */
interface Probe {
  signsWith(term: number, value: number): Float64Array;
  /** The largest that any equation leaves. */
  residualWith(term: number, value: number): number;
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
    signsWith: (term, value) =>
      watch
        .sample(new Float64Array(2 * watch.kinds.length), 1, from, offsets, stateWith(term, value))
        .filter((_, at) => at % 2 === 0)
        .map(Math.sign),
    residualWith(term, value) {
      const [own, fields] = [
        stateWith(term, value),
        new Float64Array(entries.length + orders.length),
      ];
      problem.sample(fields, 1, from, offsets, own);
      const residuals = fields.subarray(entries.length);
      entries.forEach(
        (entry, field) => (residuals[entry.equation] -= fields[field] * own[entry.term]),
      );
      return Math.max(...residuals.map(Math.abs));
    },
  };
}

function zerosOf(probe: Probe, term: number, w: number, span: number): number[] {
  const signAt = (value: number): number => probe.signsWith(term, value)[w];
  const grid = Array.from({ length: GRID + 1 }, (_, i) => 2.1 * span * ((2 * i + 0.7) / GRID - 1));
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
  value + side * Math.max(2 * Number.EPSILON * Math.abs(value), 1e-60 * span);

function isBoundedAt(
  probe: Probe,
  term: number,
  value: number,
  side: number,
  span: number,
): boolean {
  const sizes = Array.from({ length: 80 }, (_, k) =>
    probe.residualWith(term, justPast(value + (side * span) / 3 ** (k + 1), side, span)),
  );
  return Math.max(...sizes) <= PEAK * Math.max(...sizes.slice(0, 4).filter(Number.isFinite));
}

/** `bent` is a curve like `start` on which no unknown is 0 or level throughout. */
export function thresholdsOf(problem: BoundProblem, start: Curves, bent: Curves): Threshold[] {
  const { watch, terms, orders, local } = problem;
  if (!watch) return [];
  const along = [0, ...PROBES, 1].map((share) => stateOn(problem, start, share));
  const states = PROBES.map((share) => stateOn(problem, bent, share));
  const probes = PROBES.map((share, i) => probeOf(problem, watch, states[i], share));
  const found = terms.flatMap(({ unknown, order, integral }, term): Threshold[] => {
    if (integral || (term < local && order === orders[unknown])) return [];
    const values = along.map((state) => state[term]);
    const span = Math.max(...[...values, ...states.map((state) => state[term])].map(Math.abs)) || 1;
    const byValue = new Map<number, number[]>();
    watch.kinds.forEach((_, w) => {
      for (const zero of zerosOf(probes[0], term, w, span)) {
        const gap = 1e-12 * Math.max(Math.abs(zero), 1e-12 * span);
        const isFixed = probes.every(
          (probe) =>
            probe.signsWith(term, zero - gap)[w] * probe.signsWith(term, zero + gap)[w] < 0,
        );
        // Saturating kinetics, as y/(k + y), have their pole just behind the round value that matters.
        const unit = 10 ** Math.floor(Math.log10(span) - 1);
        const round = Math.round(zero / unit) / (1 / unit);
        const isNear = Math.abs(round - zero) < 0.01 * unit;
        const value = watch.kinds[w] === 'pole' && isNear ? round + 0 : zero;
        if (isFixed) byValue.set(value, [...(byValue.get(value) ?? []), w]);
      }
    });
    return [...byValue].map(([value, watches]) => {
      const gaps = values.map((own) => (Math.abs(own - value) < 1e-9 * span ? 0 : own - value));
      const isDefined = (side: number): boolean =>
        probes.some((probe) =>
          Number.isFinite(probe.residualWith(term, value + side * 1e-6 * span)),
        );
      const defined = Number(isDefined(1)) - Number(isDefined(-1));
      const lying = Number(gaps.some((gap) => gap > 0)) - Number(gaps.some((gap) => gap < 0));
      const side = defined || (gaps.some(Boolean) ? lying : 1);
      const isEdge = defined !== 0 || watches.some((w) => watch.kinds[w] === 'pole');
      const isBounded =
        !(isEdge && side === 0) &&
        probes.every((probe) =>
          (isEdge ? [side] : [-1, 1]).every((way) => {
            const isSpoilt = Number.isNaN(probe.residualWith(term, value + way * 1e-3 * span));
            return isSpoilt || isBoundedAt(probe, term, value, way, span);
          }),
        );
      return { term, value, span, watches, side, isEdge, isBounded };
    });
  });
  return found.slice(0, MOST_THRESHOLDS);
}
