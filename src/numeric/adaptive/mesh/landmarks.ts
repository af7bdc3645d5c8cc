/**
 * Mesh points for what samples could miss. Between the zeros and the extremes of its argument a
 * function is monotone, so a spike or a step lies at one of those, or at an end.
 */
import { LayerfitError } from '../../../../generator/errors.js';
import { rough } from '../../wording.js';
import { spacingAt } from '../problem/doubles.js';
import type { Enclosure, Guard } from '../problem/kernel.js';
import { edgesOf, signOf } from './edges.js';
import { valueOf, zerosOf } from './interval-zeros.js';

export interface Landmark {
  readonly x: number;
  /** Another point nearer than this would serve as well. It is 0 for a point that must be met. */
  leeway: number;
  /** True if a coefficient may jump or have a kink here. */
  readonly isCorner: boolean;
  /** True at the middle of a narrow feature. */
  readonly isCentre?: boolean;
  /** True at a pulse that is narrower than the spacing of doubles, so that no element can hold it. */
  readonly isUnseen?: boolean;
}

// The nodes of one element see any feature wider than this part of the domain.
const VISIBLE = 1 / 24;
// exp(-40) is below rounding, and exp(-750) is 0.
const [FADED, VANISHED] = [40, 750];
// A divisor that changes by e to this power over a few doubles has a dip narrower than one.
const STEEP = 4;

/** The distance up to `limit` at which `change`, which grows with it, is about 1. */
function widthOf(change: (distance: number) => number, limit: number, least: number): number {
  let width = limit;
  while (change(width) > 1) if ((width /= 8) < least) return 0;
  if (width === limit) return Infinity;
  for (const factor of [2.8, 1.7, 1.3]) if (change(factor * width) <= 1) width *= factor;
  return width;
}

export const tooThin = (x: number, what = 'a coefficient'): LayerfitError =>
  new LayerfitError(
    'layer-too-thin',
    `${what} has a feature at ${rough(x, 10)} that is thinner than doubles can resolve there`,
  );

/** It can be weighed only if its middle is a double. */
function unseenPulse(x: number, isMiddle: (point: number) => boolean): Landmark {
  const middle = Array.from({ length: 33 }, (_, k) => x + ((k - 16) * spacingAt(x)) / 4).find(
    isMiddle,
  );
  if (middle === undefined) throw tooThin(x);
  return { x: middle, leeway: 0, isCorner: false, isUnseen: true };
}

type Measure = (x: number) => number;

/** Distances from a feature at x, growing by 3, until it has faded. `reach` has the side's sign. */
function featureSteps(
  kind: Guard['kind'],
  measure: Measure,
  x: number,
  reach: number,
  isEnd: boolean,
): number[] {
  const side = Math.sign(reach);
  const start = measure(x);
  if (!Number.isFinite(start) || (kind === 'level' && Math.abs(start) > VANISHED)) return [];
  const change = (distance: number): number => Math.abs(measure(x + side * distance) - start);
  const width = widthOf(change, Math.abs(reach), spacingAt(x) / 2);
  // A piece that holds at an end alone is no feature.
  if (width === 0 && Math.abs(change(4 * spacingAt(x)) - change(64 * spacingAt(x))) < 1e-9 && isEnd)
    return [];
  if (width === 0) throw tooThin(x);
  const isTail = Math.abs(start) > FADED && Math.abs(measure(x + side * width)) < Math.abs(start);
  if (kind === 'level' && isTail) return [];
  const steps: number[] = [];
  for (let step = kind === 'level' ? width : width / 2; step < Math.abs(reach); step *= 3) {
    steps.push(step);
    if (change(step) > FADED) break;
  }
  return steps;
}

/**
 * Distances from a turning point, until its Gaussian mode has died away. Where that mode grows
 * instead, it is followed further: the problem is then as sensitive as the mode is large, and a
 * mesh that lost track of it would hide that.
 */
function turningSteps(measure: Measure, x: number, reach: number): number[] {
  const side = Math.sign(reach);
  const peclet = (distance: number): number => Math.abs(measure(x + side * distance)) * distance;
  const width = 2 * widthOf(peclet, Math.abs(reach), 2 * spacingAt(x));
  const [enough, growth] = side * measure(x + side * width) > 0 ? [FADED, 0.8] : [5 * FADED, 0.4];
  const steps: number[] = [];
  let strength = 0;
  for (
    let step = width;
    step > 0 && step < Math.abs(reach);
    step += Math.max(1.2 * width, growth * step)
  ) {
    const before = strength;
    strength = peclet(step);
    // If the coefficient of y'' grows as well, no mode ever gets fast.
    if (strength < 1.2 * before) return steps;
    steps.push(step);
    if (strength > enough) break;
  }
  // Further out the fast root is in proportion to the distance; see `cutSteepRoots`.
  for (let step = 128 * steps[steps.length - 1]; 1.5 * step < Math.abs(reach); step *= 128)
    steps.push(step);
  return steps;
}

function landmarksWithin(
  { kind, argument, slope, measure: enclosure }: Guard<Enclosure>,
  from: number,
  to: number,
  parameters: Float64Array,
  poles: readonly number[],
): Landmark[] {
  const isFeature = kind === 'level' || kind === 'scale';
  if (isFeature) {
    const { low, high } = enclosure(from, to, parameters);
    if (high - low < 2) return [];
  }
  const zeros = (kind === 'corner' ? edgesOf : zerosOf)(argument, from, to, parameters);
  if (kind === 'corner') {
    // A zero with one sign on both sides may be two, which doubles cannot tell apart.
    const signAt = (x: number): number => Math.sign(valueOf(argument.program, x, parameters));
    const isDouble = (x: number): boolean => {
      const reach = Math.max(16 * spacingAt(x), 1e-6 * (to - from));
      return !argument.straight && signAt(x - reach) === signAt(x + reach);
    };
    return zeros
      .flatMap((x) => (isDouble(x) ? [x, x] : x))
      .map((x) => ({ x, leeway: 0, isCorner: true }));
  }
  const extremes = slope ? zerosOf(slope, from, to, parameters) : [];
  const places = [...zeros, ...extremes, ...(isFeature ? [from, to] : [])].sort((p, q) => p - q);
  const centres = places.filter((x, i) => i === 0 || x - places[i - 1] > 4 * spacingAt(x));

  const measure: Measure = (x) => valueOf(enclosure, x, parameters);
  const landmarks: Landmark[] = [];
  centres.forEach((x, i) => {
    // Interval bounds take a pole or a root at an end for a zero just beside it.
    const isBeside = (pole: number): boolean =>
      Math.abs(x - pole) < 1e-13 * (to - from) &&
      (kind === 'turning' || !Number.isFinite(measure(pole)));
    if ((kind === 'turning' ? poles : [from, to]).some(isBeside)) return;
    // A pole, a root or a logarithm has no width of its own; refinement closes in on it.
    const near = 4 * spacingAt(x);
    const isZero = kind === 'scale' && zeros.some((zero) => Math.abs(zero - x) <= near);
    const isInner = isFeature && x > from && x < to;
    const isPole = isInner && Number.isNaN(argument.program(x - near, x + near, parameters).low);
    if (isZero || isPole) {
      landmarks.push({ x, leeway: 0, isCorner: true });
      return;
    }
    // A pulse may rise and fall between two doubles, and show at neither.
    if (isFeature) {
      const { low, high } = enclosure(Math.max(x - near, from), Math.min(x + near, to), parameters);
      const isUnseen =
        kind === 'level'
          ? low < FADED && high > -FADED && Math.abs(measure(x)) > VANISHED
          : isInner && high - low > STEEP && high - low < Infinity;
      if (isUnseen) {
        const isMiddle = (point: number): boolean =>
          kind === 'level' ? Math.abs(measure(point)) < FADED : measure(point) < low + 1;
        landmarks.push(unseenPulse(x, (point) => point >= from && point <= to && isMiddle(point)));
        return;
      }
    }
    const before = i > 0 ? (centres[i - 1] - x) / 2 : from - x;
    const after = i + 1 < centres.length ? (centres[i + 1] - x) / 2 : to - x;
    for (const reach of [before, after]) {
      if (Math.abs(reach) <= 4 * spacingAt(x)) continue;
      const steps = isFeature
        ? featureSteps(kind, measure, x, reach, !isInner)
        : turningSteps(measure, x, reach);
      if (steps.length === 0 || (isFeature && steps[0] > VISIBLE * (to - from))) continue;
      landmarks.push({ x, leeway: steps[0] / 8, isCorner: false, isCentre: isFeature });
      steps.forEach((step, j) => {
        const leeway = 0.4 * (step - (steps[j - 1] ?? 0));
        landmarks.push({ x: x + Math.sign(reach) * step, leeway, isCorner: false });
      });
    }
  });
  return landmarks;
}

/** A function inside a `piecewise` counts only where its piece is chosen. */
export function landmarksOf(
  guard: Guard<Enclosure>,
  from: number,
  to: number,
  parameters: Float64Array,
  singularEnds: readonly number[] = [],
): Landmark[] {
  const { piece } = guard;
  if (!piece) return landmarksWithin(guard, from, to, parameters, singularEnds);
  const edges = piece.edges.flatMap((edge) => edgesOf(edge, from, to, parameters));
  const points = [...new Set([from, ...edges, to])].sort((p, q) => p - q);
  return points.slice(1).flatMap((high, k) => {
    const isChosen = signOf(piece.isChosen, points[k] / 2 + high / 2, parameters) > 0;
    return isChosen ? landmarksWithin(guard, points[k], high, parameters, singularEnds) : [];
  });
}
