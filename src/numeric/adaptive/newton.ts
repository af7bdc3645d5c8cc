/** Damped Newton iteration on functions: each step solves a linear problem, and refines if it must. */
import { SolveError } from '../failure.js';
import type { Curve } from './curve.js';
import type { BoundProblem } from './kernel.js';
import type { Seed } from './seed.js';
import { nextMesh, solveOn, type Settled } from './settle.js';
import { simplifiedStep, tangentAt, type Easing } from './tangent.js';

/** What every Newton iteration of one solve shares. */
export interface Task {
  readonly problem: BoundProblem;
  readonly seed: Seed;
  /** The elements that may still be solved on, so that a hopeless problem fails soon. */
  budget: number;
}

export interface Patience {
  readonly steps: number;
  readonly leastDamping: number;
  /** How many times larger the mesh may get before the iteration is near a solution. */
  readonly growth: number;
}

// A step needs no more accuracy than this part of its own length.
const STEP_ACCURACY = 0.02;

export const diverged = (): SolveError =>
  new SolveError('no-convergence', "Newton's method did not converge");

/** The root mean square of the distance, element by element, so that thin layers count as well. */
function gap(p: Curve, q: Curve): number {
  let total = 0;
  for (let at = 0; at < p.coefficients.length; at += p.degree + 2)
    for (let j = 0; j <= p.degree; j++)
      total += (p.coefficients[at + j] - q.coefficients[at + j]) ** 2 / (2 * j + 1);
  return Math.sqrt(total / p.elements);
}

/**
 * The next iterate, and the fraction of the step that it took. A step counts as progress if a
 * further one with the same Jacobian would be shorter: Deuflhard's natural monotonicity test.
 */
function damped(
  task: Task,
  { system, curve: target }: Settled,
  iterate: Curve,
  easing: Easing | undefined,
  [first, least]: readonly [number, number],
): [Curve, number] {
  const length = gap(iterate, target);
  for (let fraction = first; fraction >= least;) {
    task.budget -= iterate.elements;
    const trial = iterate.towards(target, fraction);
    const onward = simplifiedStep(system, tangentAt(task.problem, trial, easing), trial);
    if (gap(trial, onward) < (1 - fraction / 4) * length) return [trial, fraction];
    // What the linear model missed measures the curvature, which gives the best fraction.
    const best = (0.5 * fraction * fraction * length) / gap(onward, target);
    fraction = best > fraction / 8 ? Math.min(best, fraction / 2) : fraction / 8;
  }
  throw diverged();
}

/** Converges from `start` until steps and errors are under `threshold` times the largest |y|. */
export function newton(
  task: Task,
  start: Curve,
  threshold: number,
  patience: Patience,
  easing?: Easing,
): Settled & { readonly steps: number } {
  const mostElements = patience.growth * (start.elements + 20);
  let iterate = start;
  let equation = tangentAt(task.problem, iterate, easing);
  let settled: Settled | undefined;
  let [fraction, lastStep] = [1, Infinity];
  for (let steps = 0; steps < patience.steps && task.budget > 0;) {
    settled = solveOn(equation, iterate.mesh, settled?.system);
    task.budget -= iterate.elements;
    const { curve } = settled;
    const height = curve.height();
    const distance = curve.distance(iterate);
    const step = distance === 0 ? 0 : distance / Math.max(height, iterate.height());
    if (!Number.isFinite(step)) break;
    const accuracy = Math.max(threshold, STEP_ACCURACY * Math.min(step, 10 * step * step));
    const mesh = nextMesh(settled, task.seed, accuracy);
    if (mesh !== iterate.mesh) {
      if (mesh.length > mostElements && step > 1e-3) break;
      iterate = iterate.on(mesh);
      continue;
    }
    // Steps that have stopped shrinking when already tiny are rounding, which the check will weigh.
    const isNoise = step < 1e-7 && step > lastStep / 2;
    if (accuracy === threshold && (step <= threshold || isNoise)) return { ...settled, steps };
    if (isNoise) return { ...settled, steps };
    lastStep = step;
    steps++;
    const fractions = [Math.min(1, 4 * fraction), patience.leastDamping] as const;
    [iterate, fraction] =
      step < 1e-5 ? [curve, 1] : damped(task, settled, iterate, easing, fractions);
    equation = tangentAt(task.problem, iterate, easing);
  }
  settled?.system.release();
  throw diverged();
}
