/**
 * Continuation from an easier problem. No parameter is special, so the easier problem is the same
 * one with larger highest derivatives, which then shrink in steps as long as Newton's method can follow.
 */
import { rule as working } from '../../../../../generated/adaptive/working.js';
import { unlessRefused } from '../../../attempt.js';
import { coarsened } from '../../mesh/coarsen.js';
import type { MeshSolution } from '../../mesh/refine.js';
import type { Curves } from '../../problem/piecewise-polynomial.js';
import { NOWHERE, type Stall } from '../failure.js';
import type { Path } from './arclength.js';
import { withAliases } from '../initial-guess.js';
import { reshaped, shockOf, type Shock } from './shock-tracking.js';
import { newton, type Patience, type Task } from '../newton.js';
import { amplificationOf, probe, profileOf } from '../../accuracy/conditioning.js';
import { ofSystem } from '../../elements/measured-system.js';
import type { System } from '../../elements/system.js';
import { tangentAt, type Easing } from '../linearisation.js';

/** A rough solution. */
export type Found = Pick<MeshSolution, 'curves' | 'sizes'>;

const ONE_STEP: Patience = { steps: 12, leastDamping: 0.05, growth: 4 };
// Steps are in the logarithm of the factor. One this short means that the path has turned back.
const SHORTEST_STEP = 1e-3;

/** What `measure` makes of the problem's tangent at some curves. */
function ofTangent<Result>(
  task: Task,
  curves: Curves,
  easing: Easing | undefined,
  measure: (system: System, heights: number[]) => Result,
): Result | undefined {
  const heights = curves.map((curve) => curve.height());
  const tangent = tangentAt(task.problem, curves, easing);
  return ofSystem(tangent, curves[0].mesh, (system) => measure(system, heights));
}

export const amplificationAt = (task: Task, curves: Curves, easing?: Easing): number =>
  ofTangent(task, curves, easing, (system, heights) => {
    const profile = profileOf(curves, heights);
    return amplificationOf(probe(system, profile), profile);
  }) ?? NaN;

/** For each equation, by how much all its terms together outweigh its highest derivative, on average. */
function stiffnesses({ elements, equation }: System, heights: number[]): number[] {
  const { from, to, terms, entries, rows, orders } = equation.problem;
  const sizes = entries.map(({ equation: own, term }, field) => {
    const { unknown, order } = terms[term];
    let total = 0;
    for (const { samples, size, radius } of elements)
      working.weights.forEach(
        (weight, i) => (total += weight * radius * Math.abs(samples[field * size + i])),
      );
    return (
      total * (to - from) ** (orders[own] - order) * ((heights[unknown] || 1) / (heights[own] || 1))
    );
  });
  return orders.map(
    (_, j) =>
      sizes.slice(rows[j], rows[j + 1]).reduce((total, size) => total + size) / sizes[rows[j]],
  );
}

// An equation that is less stiff than this, such as y' = v, is left as it is.
const MILD = 8;

/** The easier problems, by the logarithm of the factor, and the level at which the highest derivatives outweigh the rest. */
function easingsOf(
  task: Task,
  anchor: Curves,
): [easingAt: (level: number) => Easing | undefined, first: number] {
  const { problem } = task;
  // Constants and the integrals of conditions are never eased.
  const isEased = (j: number): boolean =>
    j < problem.functions || (problem.fluxes ?? []).some(({ flux }) => flux === j);
  const stiff = ofTangent(task, anchor, undefined, stiffnesses)?.map((own, j) =>
    isEased(j) ? own : 0,
  ) ?? [NaN];
  const stiffest = Math.max(...stiff);
  const first = Math.log1p(stiffest / 4);
  // The logarithms of the equations' factors keep their proportions, so that all reach 0 together.
  const shares = problem.orders.map((_, j) =>
    stiff[j] >= Math.min(MILD, stiffest) ? Math.log1p(stiff[j] / 4) / first : 0,
  );
  const easingAt = (level: number): Easing | undefined =>
    level > 0 ? { extras: shares.map((share) => Math.expm1(share * level)), anchor } : undefined;
  return [easingAt, first];
}

/** The same problems, to be followed round folds. */
export function easedPath(task: Task, anchor: Curves): Path | undefined {
  const [easingAt, first] = easingsOf(task, anchor);
  if (!Number.isFinite(first)) return undefined;
  return {
    tangentAt: (curves, level) => tangentAt(task.problem, curves, easingAt(level)),
    anchor,
    levels: [0, 3, 6, 12].map((rise) => first + rise),
    isFromAnchor: false,
  };
}

/** Follows the path that starts near `anchor`, solving to `accuracy` along the way. */
export function continueFrom(task: Task, anchor: Curves, accuracy: number): Found | Stall {
  const { problem, seed } = task;
  const [easingAt, first] = easingsOf(task, anchor);
  if (!Number.isFinite(first)) return NOWHERE;
  let level = first;
  const solveAt = (level: number, start: Curves): ReturnType<typeof newton> | undefined => {
    const result = unlessRefused(() => newton(task, start, accuracy, ONE_STEP, easingAt(level)));
    result?.system.release();
    return result;
  };

  let reached = solveAt(level, anchor);
  for (let tries = 0; !reached && tries < 8; tries++) reached = solveAt((level += 3), anchor);
  if (!reached) return NOWHERE;

  let { curves, sizes } = reached;
  const fixed = seed.mesh;
  // The shock, if there is one, and how far it goes for each unit of the factor.
  let shock: Shock | undefined;
  let drift = 0;
  for (let step = 1; level > 0;) {
    if (step < SHORTEST_STEP || task.budget <= 0)
      return {
        factor: Math.exp(level),
        amplification: amplificationAt(task, curves, easingAt(level)),
      };
    const next = Math.max(0, level - step);
    const change = Math.exp(next) - Math.exp(level);
    const moved = shock && reshaped(curves, fixed, shock, drift * change, Math.exp(next - level));
    const result = solveAt(next, moved ? withAliases(problem, moved) : curves);
    step = (level - next) * (!result ? 0.35 : result.steps <= 3 ? 2 : result.steps <= 6 ? 1.3 : 1);
    if (!result) continue;
    const before = shock;
    shock = shockOf(result.curves.slice(0, problem.functions), fixed);
    drift = shock && before ? (shock.centre - before.centre) / change : 0;
    level = next;
    [curves, sizes] = [coarsened(result, seed, accuracy), result.sizes];
  }
  return { curves, sizes };
}
