/**
 * Continuation from an easier problem. No parameter is special, so the easier problem is the same
 * one with a larger y'' term, which then shrinks in steps as long as Newton's method can follow.
 */
import { rule as working } from '../../../../generated/adaptive/working.js';
import { unlessRefused } from '../../attempt.js';
import { coarsened } from '../mesh/coarsen.js';
import type { Curve } from '../problem/piecewise-polynomial.js';
import { reshaped, shockOf, type Shock } from './shock-tracking.js';
import { newton, type Patience, type Task } from './newton.js';
import { amplificationOf, probe } from '../accuracy/conditioning.js';
import { System } from '../elements/system.js';
import { tangentAt, type Easing } from './linearisation.js';

/** Where a path gave out: how many times too large the y'' term still was, and how sensitive the problem. */
export interface Stall {
  readonly factor: number;
  readonly amplification: number;
}

export const NOWHERE: Stall = { factor: Infinity, amplification: NaN };

const ONE_STEP: Patience = { steps: 12, leastDamping: 0.05, growth: 4 };
// Steps are in the logarithm of the factor. One this short means that the path has turned back.
const SHORTEST_STEP = 1e-3;

/** What `measure` makes of the problem's tangent at a curve. */
function ofTangent(
  task: Task,
  curve: Curve,
  easing: Easing | undefined,
  measure: (system: System) => number,
): number {
  const system = unlessRefused(
    () => new System(tangentAt(task.problem, curve, easing), working, curve.mesh),
  );
  const result = system && unlessRefused(() => measure(system));
  system?.release();
  return result ?? NaN;
}

export const amplificationAt = (task: Task, curve: Curve, easing?: Easing): number =>
  ofTangent(task, curve, easing, (system) => amplificationOf(probe(system)));

/** By how much all the terms together outweigh the y'' term, on average. */
function stiffness({ elements, equation }: System): number {
  const { from, to, shifts } = equation.problem;
  const powers = [0, 1, 2, ...shifts.map(({ order }) => 2 - order)];
  const sizes = powers.map((power, field) => {
    let total = 0;
    for (const { samples, size, radius } of elements)
      working.weights.forEach(
        (weight, i) => (total += weight * radius * Math.abs(samples[field * size + i])),
      );
    return total * (to - from) ** power;
  });
  return sizes.reduce((total, size) => total + size) / sizes[0];
}

/** Follows the path that starts near `anchor`, solving to `accuracy` along the way. */
export function continueFrom(task: Task, anchor: Curve, accuracy: number): Curve | Stall {
  const easingAt = (level: number): Easing | undefined =>
    level > 0 ? { extra: Math.expm1(level), anchor } : undefined;
  const solveAt = (level: number, start: Curve): { curve: Curve; steps: number } | undefined => {
    const result = unlessRefused(() => newton(task, start, accuracy, ONE_STEP, easingAt(level)));
    result?.system.release();
    return result;
  };

  let level = Math.log1p(ofTangent(task, anchor, undefined, stiffness) / 4);
  if (!Number.isFinite(level)) return NOWHERE;
  let reached = solveAt(level, anchor);
  for (let tries = 0; !reached && tries < 8; tries++) reached = solveAt((level += 3), anchor);
  if (!reached) return NOWHERE;

  let { curve } = reached;
  const fixed = task.seed.mesh;
  // The shock, if there is one, and how far it goes for each unit of the factor.
  let shock: Shock | undefined;
  let drift = 0;
  for (let step = 1; level > 0;) {
    if (step < SHORTEST_STEP || task.budget <= 0)
      return {
        factor: Math.exp(level),
        amplification: amplificationAt(task, curve, easingAt(level)),
      };
    const next = Math.max(0, level - step);
    const change = Math.exp(next) - Math.exp(level);
    const result = solveAt(
      next,
      shock ? reshaped(curve, fixed, shock, drift * change, Math.exp(next - level)) : curve,
    );
    step = (level - next) * (!result ? 0.35 : result.steps <= 3 ? 2 : result.steps <= 6 ? 1.3 : 1);
    if (!result) continue;
    const before = shock;
    shock = shockOf(result.curve, fixed);
    drift = shock && before ? (shock.centre - before.centre) / change : 0;
    level = next;
    curve = coarsened(result.curve, task.seed, accuracy);
  }
  return curve;
}
