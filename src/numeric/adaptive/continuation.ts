/**
 * Continuation from an easier problem. No parameter is special, so the easier problem is the same
 * one with more diffusion, which is then taken away in steps as long as Newton's method can follow.
 */
import { SolveError } from '../failure.js';
import { coarsened } from './coarsen.js';
import type { Curve } from './curve.js';
import { releaseElement, takeElement } from './element.js';
import { rule as working } from '../../../generated/adaptive/working.js';
import { newton, type Patience, type Task } from './newton.js';
import { tangentAt, type Easing } from './tangent.js';

/** The solution at the end of a path, or how many times its own diffusion the last one solved had. */
export type Outcome = Curve | number;

/** Solutions along the way only start the next step. */
export const PATH_ACCURACY = 1e-6;
const ONE_STEP: Patience = { steps: 12, leastDamping: 0.05, growth: 4 };
// Steps are in the logarithm of the diffusion. One this short means that the path has turned back.
const SHORTEST_STEP = 2e-3;

/** Newton's method, with undefined for any way in which it can fail. */
export function attempt(
  ...args: Parameters<typeof newton>
): { curve: Curve; steps: number } | undefined {
  try {
    const { system, curve, steps } = newton(...args);
    system.release();
    return { curve, steps };
  } catch (error) {
    if (error instanceof SolveError) return undefined;
    throw error;
  }
}

/** The problem's own diffusion about a curve, with its sign, and one that would outweigh all else. */
function diffusions({ problem }: Task, curve: Curve): [own: number, ample: number] {
  const length = problem.to - problem.from;
  const equation = tangentAt(problem, curve);
  const element = takeElement(working);
  const { size } = element;
  let [own, ample] = [0, 0];
  for (let k = 0; k < curve.elements; k++) {
    element.place(equation, curve.mesh[k], curve.mesh[k + 1]);
    for (let i = 0; i < working.points; i++) {
      const share = (working.weights[i] * element.radius) / length;
      own += share * element.samples[i];
      [0, 1, 2, ...problem.shifts.map(({ order }) => 2 - order)].forEach((power, field) => {
        ample += share * Math.abs(element.samples[field * size + i]) * length ** power;
      });
    }
  }
  releaseElement(element);
  return [own || 1e-12 * ample || 1, ample || 1];
}

/** Follows the path that starts near `anchor`. It has got nowhere if the outcome is Infinity. */
export function continueFrom(task: Task, anchor: Curve): Outcome {
  const { from, to } = task.problem;
  let own: number, ample: number;
  try {
    [own, ample] = diffusions(task, anchor);
  } catch (error) {
    if (error instanceof SolveError) return Infinity;
    throw error;
  }
  const easingAt = (level: number): Easing | undefined => {
    const diffusion = own * Math.expm1(level);
    return level > 0 ? { diffusion, restoring: diffusion / (to - from) ** 2, anchor } : undefined;
  };
  const solveAt = (level: number, start: Curve): ReturnType<typeof attempt> =>
    attempt(task, start, PATH_ACCURACY, ONE_STEP, easingAt(level));

  let level = Math.log1p(ample / Math.abs(own) / 4);
  let reached = solveAt(level, anchor);
  for (let tries = 0; !reached && tries < 6; tries++) reached = solveAt((level += 3), anchor);
  if (!reached) return Infinity;

  let { curve } = reached;
  for (let step = 1; level > 0;) {
    if (step < SHORTEST_STEP || task.budget <= 0) return Math.exp(level);
    const next = Math.max(0, level - step);
    const result = solveAt(next, curve);
    step =
      (level - next) * (!result ? 0.35 : result.steps <= 4 ? 2 : result.steps <= 6 ? 1.3 : 0.9);
    if (!result) continue;
    level = next;
    curve = coarsened(result.curve, task.seed, PATH_ACCURACY);
  }
  return curve;
}
