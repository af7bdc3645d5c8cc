/** Where to cut the elements whose error is too large. */
import { SolveError } from '../failure.js';
import { locate, type Curve, type Mesh } from './curve.js';
import { rough, spacingAt } from './doubles.js';
import type { Element } from './element.js';
import { endSum, noiseOf, resolvedRoot, tailOf } from './indicator.js';
import type { Seed } from './seed.js';
import type { System } from './system.js';

export const MOST_ELEMENTS = 40_000;
const MOST_PIECES = 256;

/** What else calls for a cut, by element: an error that its own tail does not show, and where. */
export interface Demands {
  readonly errors: Float64Array;
  readonly cuts: ReadonlyMap<number, readonly number[]>;
}

const END_OF_SIDE = [-1, 1];

function cutEqually(cuts: number[], { from, radius }: Element, pieces: number): void {
  for (let j = 1; j < pieces; j++) cuts.push(from + (2 * radius * j) / pieces);
}

/** The rate, in terms of t, at which the fastest mode dies away from one end into the element. */
function decayFrom(element: Element, side: number): number {
  element.freeze(element.rule.points + side);
  return side === 0 ? -element.lowRoot : element.highRoot;
}

/** Cuts for a layer at one end. Its elements widen as it decays, until it is below `ratio` of its height. */
function cutLayer(cuts: number[], element: Element, side: number, ratio: number): void {
  const { from, to, radius, rule } = element;
  const decay = decayFrom(element, side);
  const speed = Math.hypot(decay, element.frequency);
  let depth = 0;
  for (let left = ratio; left < 4; left = ratio * Math.exp(decay * depth)) {
    const root = resolvedRoot(rule.points, left);
    // Over a wide element the mode is mostly gone, so its coefficients are smaller.
    depth += (2 * root * Math.exp((0.9 * root * decay) / (speed * rule.points))) / speed;
    if (depth > 1.5) break;
    cuts.push(side === 0 ? from + depth * radius : to - depth * radius);
  }
}

/**
 * A wave must be followed even where the solution seems to have none of it: its phase decides
 * whether the problem is near resonance.
 */
function cutWaves(cuts: number[], element: Element, ratio: number, failed: boolean): boolean {
  const { points } = element.rule;
  let frequency = 0;
  for (let i = 0; i < 3; i++) {
    element.freeze(i === 2 ? points / 2 : points + i);
    if (Math.abs(element.lowRoot) < 20) frequency = Math.max(frequency, element.frequency);
  }
  if (frequency < points / 2) return false;
  const root = resolvedRoot(points, failed ? Math.min(4 * ratio, 0.01) : 0.01);
  // Few at first, since the frequency may vary a great deal along a wide element.
  const pieces = Math.ceil(frequency / root);
  cutEqually(cuts, element, pieces > MOST_PIECES / 4 ? 16 : Math.max(2, pieces));
  return true;
}

/** Cuts at the roughest echoes that lie well inside the element. */
function cutEchoes(cuts: number[], { from, to, radius }: Element, { echoes }: Seed): boolean {
  const [low, high] = [from + 0.02 * radius, to - 0.02 * radius];
  let generations = 0;
  for (const generation of echoes) {
    const count = cuts.length;
    if (generation.length === 0) break;
    for (let j = locate(generation, low, 0); j < generation.length && generation[j] < high; j++)
      if (generation[j] > low) cuts.push(generation[j]);
    if (cuts.length > count && (++generations === 2 || cuts.length > 4)) break;
  }
  return generations > 0;
}

/** Cuts that close in on one end, down to the size of the element beyond it. */
function cutTowards(cuts: number[], { elements }: System, k: number, side: number): void {
  const { from, to, radius } = elements[k];
  const beyond = elements[k + END_OF_SIDE[side]]?.radius ?? radius;
  const least = beyond < radius / 4 ? 2.9 * beyond : radius / 5;
  for (let depth = radius / 1.5, count = 0; depth > least && count < 12; depth /= 3, count++)
    cuts.push(side === 0 ? from + depth : to - depth);
  if (least > radius / 1.5) cutEqually(cuts, elements[k], 2);
}

function cutByTail(
  cuts: number[],
  system: System,
  curve: Curve,
  seed: Seed,
  k: number,
  allowed: number,
): void {
  const element = system.elements[k];
  const { degree } = curve;
  const last = curve.mass(k, degree - 1, degree);
  const earlier = curve.mass(k, degree - 3, degree - 2);
  let fastest = 0;
  for (let side = 0; side < 2; side++) {
    const decay = decayFrom(element, side);
    const end = END_OF_SIDE[side];
    // A mode far too fast for the element shows in the last two coefficients alone.
    const isLayer = decay > degree / 2 && last > (decay < degree * degree ? 0.1 : 2) * earlier;
    if (!isLayer || endSum(curve, k, degree - 1, end) < Math.max(allowed / 4, last / 1e4)) continue;
    const height = 2 * endSum(curve, k, decay < degree * degree ? 3 : degree - 3, end) + last;
    cutLayer(cuts, element, side, allowed / height);
    fastest = Math.max(fastest, decay);
  }
  const isExplained = earlier < Math.max(10 * allowed, (4 * degree * degree * last) / fastest);
  if (cuts.length > 0 && isExplained) return;
  if (cuts.length > 0) return cutEqually(cuts, element, 2);

  const decaysSlowly = last > 0.12 * earlier;
  if (decaysSlowly && cutEchoes(cuts, element, seed)) return;
  const whole = curve.mass(k, degree - 5, degree - 2);
  for (let side = 0; side < 2 && decaysSlowly; side++) {
    const end = END_OF_SIDE[side];
    const aligned = endSum(curve, k, degree - 5, end) - endSum(curve, k, degree - 1, end);
    if (aligned > 0.95 * whole) return cutTowards(cuts, system, k, side);
  }
  const pieces = Math.ceil(1.15 * (tailOf(element, curve, k) / allowed) ** (1 / degree));
  cutEqually(cuts, element, Math.min(decaysSlowly ? 3 : 6, pieces));
}

/**
 * At a corner, or an end whose condition holds y', a layer may be too low to matter to y and still
 * carry all of y'. It is resolved for the sake of the slope.
 */
function cutSlopeLayers(
  cuts: number[],
  system: System,
  curve: Curve,
  seed: Seed,
  k: number,
  ratio: number,
): void {
  const element = system.elements[k];
  const { degree, coefficients } = curve;
  if (element.excessScale < 3) return;
  for (let side = 0; side < 2; side++) {
    const { left, right } = system.equation;
    const isEnd = k === side * (curve.elements - 1);
    const isWatched = isEnd
      ? (side === 0 ? left : right).slope !== 0
      : seed.corners.includes(curve.mesh[k + side]);
    if (!isWatched || decayFrom(element, side) < 2 * degree) continue;
    const mismatch = Math.abs(coefficients[k * (degree + 2) + degree + 1]) * element.excessScale;
    const allowed = ratio * (curve.mass(k, 1, degree) + 1e-3 * curve.mass(k, 0, 0));
    const isResolvable =
      element.radius / element.excessScale > 1e3 * spacingAt(curve.mesh[k + side]);
    if (mismatch > allowed && isResolvable)
      cutLayer(cuts, element, side, Math.max(allowed / mismatch, ratio));
  }
}

function tooThin(x: number): SolveError {
  return new SolveError(
    'layer-too-thin',
    `the solution changes at ${rough(x, 10)} over a distance that doubles cannot resolve there, ` +
      `about ${rough(spacingAt(x), 1)} or less; if that is a layer, move its place to 0 or widen it`,
  );
}

/** The mesh with `cutsOf(k)` added to each element k, or the same object if there are none. */
export function subdivided(mesh: Mesh, cutsOf: (k: number, cuts: number[]) => void): Mesh {
  const finer = [mesh[0]];
  const cuts: number[] = [];
  for (let k = 0; k < mesh.length - 1; k++) {
    cutsOf(k, cuts);
    if (cuts.length > 0) {
      const count = finer.length;
      for (const x of cuts.sort((p, q) => p - q))
        if (Math.min(x - finer[finer.length - 1], mesh[k + 1] - x) > spacingAt(x)) finer.push(x);
      if (finer.length === count) throw tooThin(cuts[0]);
      cuts.length = 0;
    }
    finer.push(mesh[k + 1]);
    if (finer.length > MOST_ELEMENTS) {
      throw new SolveError(
        'mesh-limit',
        `the limit of ${MOST_ELEMENTS} elements is not enough for this tolerance: the solution ` +
          'or a coefficient oscillates too fast, or rounding in a coefficient makes it rough',
      );
    }
  }
  return finer.length === mesh.length ? mesh : finer;
}

/** A mesh on which each element's error should be under `threshold` times the largest |y|. */
export function refined(
  system: System,
  curve: Curve,
  seed: Seed,
  threshold: number,
  demands?: Demands,
): Mesh {
  const allowedAnywhere = threshold * curve.height();
  return subdivided(system.mesh, (k, cuts) => {
    const element = system.elements[k];
    const tail = tailOf(element, curve, k);
    const allowed = Math.max(allowedAnywhere, noiseOf(curve, k));
    if (cutWaves(cuts, element, threshold, tail > allowed)) return;
    if (tail > allowed) cutByTail(cuts, system, curve, seed, k, allowed);
    else cutSlopeLayers(cuts, system, curve, seed, k, Math.max(100 * threshold, 1e-9));
    if (!demands || demands.errors[k] <= allowed) return;
    const demanded = demands.cuts.get(k);
    if (demanded) cuts.push(...demanded);
    else if (cuts.length === 0) cutEqually(cuts, element, 2);
  });
}
