/** The ways to cut one element. Each adds its points to `cuts`, in any order. */
import { locate, type Curve } from '../problem/piecewise-polynomial.js';
import { spacingAt } from '../problem/doubles.js';
import type { Element } from '../elements/element.js';
import { endSum, resolvedRoot } from '../elements/error-indicator.js';
import { LayerfitError } from '../../../../generator/errors.js';
import { rough } from '../../wording.js';
import { shiftAt } from '../problem/arguments.js';
import { isNonlocal } from '../problem/equation.js';
import { hidesModes } from '../problem/delay-modes.js';
import { LEAST_WIDTH } from './singular-grading.js';
import type { Seed } from './initial-mesh.js';
import type { System } from '../elements/system.js';

const END_OF_SIDE = [-1, 1];
// An element this many widths of a mode long lets the least of it through, about exp(-15).
const BEST_DAMPED = 20;

function cutEqually(cuts: number[], { from, radius }: Element, pieces: number): void {
  for (let j = 1; j < pieces; j++) cuts.push(from + (2 * radius * j) / pieces);
}

/**
 * Cuts for the layers at one end, which start `behind` it by so many radii. Their elements widen as
 * they decay, until each is below `ratio` of its height.
 */
function cutLayer(cuts: number[], element: Element, side: number, ratio: number, behind = 0): void {
  const { from, to, radius, rule } = element;
  const modes = element.layerModes(side);
  const least = Math.max(ratio, 1e-20);
  for (let depth = 0; ;) {
    let width = Infinity;
    for (const { decay, speed, spare } of modes) {
      const left = least * Math.exp(decay * (behind + depth));
      if (spare > 0 && left >= 4 && Math.log(left / 4) < 1.4 * spare)
        width = Math.min(width, BEST_DAMPED / speed);
      if (!(left < 4)) continue;
      const root = resolvedRoot(rule.points, Math.min(4 * left, 4));
      // Over a wide element the mode is mostly gone, so its coefficients are smaller.
      const reach = (2 * root * Math.exp((0.9 * root * decay) / (speed * rule.points))) / speed;
      width = Math.min(width, reach);
    }
    if (!((depth += width) <= 1.5)) return;
    cuts.push(side === 0 ? from + depth * radius : to - depth * radius);
  }
}

/**
 * Cuts for modes that must be followed even where the solution seems to have none of them, since
 * they decide whether the problem is near resonance, or magnifies its data without bound.
 */
export function cutModes(
  cuts: number[],
  { equation, elements }: System,
  k: number,
  ratio: number,
): boolean {
  const element = elements[k];
  const { wave, rule, samples, size, radius, from, offsets } = element;
  const { problem } = equation;
  const middle = (field: number): number => samples[field * size + rule.points / 2];
  if (wave < rule.points / 2) {
    if (!isNonlocal(problem)) return false;
    const shifts = problem.terms.map((term) => shiftAt(term, from, offsets[rule.points / 2]));
    if (!hidesModes(problem, middle, shifts, radius)) return false;
    cutEqually(cuts, element, 4);
    return true;
  }
  const pieces = Math.ceil(wave / resolvedRoot(rule.points, Math.min(ratio, 0.01)));
  // Few at first, since the frequency may vary a great deal along a wide element.
  cutEqually(cuts, element, pieces > 64 ? 16 : Math.max(2, pieces));
  return true;
}

/** Cuts at the roughest echoes that lie well inside the element. */
function cutEchoes(cuts: number[], { equation, elements }: System, k: number, seed: Seed): boolean {
  const { from, to, radius } = elements[k];
  if (equation.problem.terms.every(({ by }) => Math.abs(by) < 0.01 * radius)) return false;
  const [low, high] = [from + 0.02 * radius, to - 0.02 * radius];
  const count = cuts.length;
  let last = Infinity;
  for (const [index, generation] of seed.echoes().entries()) {
    if (index > last || generation.length === 0) break;
    for (let j = locate(generation, low, 0); j < generation.length && generation[j] < high; j++)
      if (generation[j] > low) cuts.push(generation[j]);
    // Echoes that have lasted this long are likely to last half as long again.
    if (cuts.length > count) last = Math.min(last, generation.length > 4 ? index : 1.5 * index);
  }
  return cuts.length > count;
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

/** A power of the distance from a singular end needs elements that shrink in proportion, to this share of the width. */
function cutTowardsSingularEnd(
  cuts: number[],
  { from, to, radius, singularSide }: Element,
  share: number,
): void {
  const end = singularSide === 0 ? from : to;
  const least = Math.max(64 * spacingAt(end), LEAST_WIDTH);
  if (radius < 4 * least)
    throw new LayerfitError(
      'singular',
      `the equation is singular at ${rough(end, 10)}, and the solution is unbounded there, or approaches its limit more slowly than doubles can follow`,
    );
  for (let depth = radius / 2; depth > Math.max(least, radius * Math.min(share, 0.1)); depth /= 4)
    cuts.push(end - END_OF_SIDE[singularSide] * depth);
}

/** Cuts for the layers at the element's ends. True if they account for its whole tail. */
export function cutLayers(
  cuts: number[],
  element: Element,
  curve: Curve,
  k: number,
  allowed: number,
): boolean {
  const { degree } = curve;
  const last = curve.mass(k, degree - 1, degree);
  const earlier = curve.mass(k, degree - 3, degree - 2);
  let fastest = 0;
  for (let side = 0; side < 2; side++) {
    const decay = element.decays[side];
    const end = END_OF_SIDE[side];
    const hidden = decay > degree ? element.hiddenLayerOf(curve, k, side) : 0;
    // A mode far too fast for the element shows in the last two coefficients, and in the last unknown.
    const isFar = decay > degree * degree;
    const leastShare = !isFar ? 0.1 : hidden > last / 4 ? 0.5 : 2;
    // A layer at the other end spills a little into this end's sum.
    const spill = last * Math.min(0.35, 1e-4 + (2 * degree * degree) / decay);
    const shows =
      decay > degree / 2 &&
      last > leastShare * earlier &&
      endSum(curve, k, degree - 1, end) > Math.max(allowed / 4, spill);
    const isHidden = hidden > Math.max(allowed / 2, 2 * last);
    if (!shows && !isHidden) continue;
    const height = isHidden ? 4 * hidden : 2 * endSum(curve, k, isFar ? degree - 3 : 3, end) + last;
    cutLayer(cuts, element, side, allowed / height);
    fastest = Math.max(fastest, decay);
  }
  return (
    cuts.length > 0 && earlier < Math.max(10 * allowed, (4 * degree * degree * last) / fastest)
  );
}

/** Cuts for a tail that is not a layer's: at echoes, towards something near an end, or evenly. */
export function cutBody(
  cuts: number[],
  system: System,
  curve: Curve,
  seed: Seed,
  k: number,
  allowed: number,
): void {
  const element = system.elements[k];
  const { degree } = curve;
  const decaysSlowly =
    curve.mass(k, degree - 1, degree) > 0.12 * curve.mass(k, degree - 3, degree - 2);
  if (decaysSlowly && element.singularSide >= 0 && cuts.length === 0)
    return cutTowardsSingularEnd(
      cuts,
      element,
      Math.max(1e-6, Math.sqrt(allowed / element.tailOf(curve, k))),
    );
  if (decaysSlowly && cutEchoes(cuts, system, k, seed)) return;
  if (cuts.length > 0) return cutEqually(cuts, element, 2);
  const whole = curve.mass(k, degree - 5, degree - 2);
  for (let side = 0; side < 2 && decaysSlowly; side++) {
    const end = END_OF_SIDE[side];
    const aligned = endSum(curve, k, degree - 5, end) - endSum(curve, k, degree - 1, end);
    if (aligned > 0.95 * whole) return cutTowards(cuts, system, k, side);
  }
  const pieces = Math.ceil(1.15 * (element.tailOf(curve, k) / allowed) ** (1 / degree));
  cutEqually(cuts, element, Math.min(decaysSlowly ? 3 : 6, pieces));
}

/**
 * At a corner, or an end whose condition holds y', a layer may be too low to matter to y and still
 * carry all of y'. The scalar element resolves it for the sake of the slope.
 */
export function cutSlopeLayers(
  cuts: number[],
  { equation, elements }: System,
  curve: Curve,
  seed: Seed,
  k: number,
  ratio: number,
): void {
  const element = elements[k];
  for (let side = 0; side < 2; side++) {
    if (!(element.decays[side] >= 2 * curve.degree) || !isResolvable(element, side)) continue;
    const isWatched =
      k === side * (curve.elements - 1)
        ? equation.conditions[side][1] !== 0
        : seed.corners.includes(curve.mesh[k + side]);
    const share = (isWatched && element.slopeLayerShare?.(curve, k, ratio)) || 1;
    if (share < 1) cutLayer(cuts, element, side, share);
  }
}

/**
 * The general element follows every fast mode from each end and corner until it has died, whatever
 * the solution shows. A tail cannot tell several layers apart. And a wide element lets through about
 * one over its root of a mode: where that reaches a condition on a high derivative, both solves of
 * the check would meet the condition with the wrong modes, and agree.
 */
export function cutFastModes(
  cuts: number[],
  system: System,
  seed: Seed,
  k: number,
  ratio: number,
): void {
  const element = system.elements[k];
  for (let side = 0; side < 2; side++)
    if (isFast(element, side) && isResolvable(element, side))
      cutLayer(cuts, element, side, ratio / 1000, distanceBehind(system, seed, k, side));
}

/** For slopes every element follows those modes. A layer that is too thin for that gets one short element. */
export function cutForSlopes(
  cuts: number[],
  system: System,
  seed: Seed,
  k: number,
  ratio: number,
): void {
  cutFastModes(cuts, system, seed, k, ratio);
  const element = system.elements[k];
  [element.from, element.to].forEach((end, side) => {
    const width = 1e3 * spacingAt(end);
    if (element.radius > 2 * width && startsTooThinLayer(system, seed, k, side))
      cuts.push(end - END_OF_SIDE[side] * width);
  });
}

/** The largest root of a layer that may start at an end of the element, and that doubles cannot resolve; or 0. */
export const tooThinLayers = (system: System, seed: Seed, k: number): number =>
  Math.max(
    ...system.elements[k].decays.map((decay, side) =>
      startsTooThinLayer(system, seed, k, side) ? decay : 0,
    ),
  );

const startsTooThinLayer = (system: System, seed: Seed, k: number, side: number): boolean =>
  isFast(system.elements[k], side) &&
  !isResolvable(system.elements[k], side) &&
  distanceBehind(system, seed, k, side) === 0;

/** From one side of an element back to the nearest end or corner, in radii. */
const distanceBehind = ({ mesh, elements }: System, seed: Seed, k: number, side: number): number =>
  [mesh[side * elements.length], ...seed.corners]
    .map((origin) => (END_OF_SIDE[side] * (origin - mesh[k + side])) / elements[k].radius)
    .reduce((least, next) => (next >= 0 && next < least ? next : least));

const isFast = ({ decays, rule }: Element, side: number): boolean =>
  decays[side] > 1.2 * rule.points;

const isResolvable = ({ from, to, radius, speeds, rule }: Element, side: number): boolean =>
  (rule.points * radius) / speeds[side] > 1e3 * spacingAt(side === 0 ? from : to);
