/** Damped Newton iteration on functions: each step solves a linear problem, and refines if it must. */
import { LayerfitError } from '../../../../generator/errors.js';
import { unlessRefused } from '../../attempt.js';
import { Curve, curvesOn, type Curves } from '../problem/piecewise-polynomial.js';
import type { BoundProblem } from '../problem/kernel.js';
import { subdivided, type MeshSolution } from '../mesh/refine.js';
import type { Seed } from '../mesh/initial-mesh.js';
import { roundingErrors } from '../accuracy/rounding-error.js';
import { nextMesh, solveOn } from '../accuracy/solve-and-refine.js';
import { simplifiedStep, tangentAt, type Easing } from './linearisation.js';
import type { Equation } from '../problem/equation.js';
import { tangentWithSteps, withStepsOnMesh } from './moving-interfaces.js';
import { crossesPole, crossings } from './crossings.js';
import { turnsInFeature } from './narrow-features.js';

/** What every Newton iteration of one solve shares. */
export interface Task {
  readonly problem: BoundProblem;
  readonly seed: Seed;
  /** False if the start itself passes a zero of a divisor, which may then be removable, as in sin(y)/y. */
  readonly shunsPoles: boolean;
  /** By unknown, the least size that its errors count against. */
  readonly floors?: readonly number[];
  /** The effort that may still be spent, so that a hopeless problem fails soon. */
  budget: number;
}

export interface Patience {
  readonly steps: number;
  readonly leastDamping: number;
  /** How many times larger the mesh may get before the iteration is near a solution. */
  readonly growth: number;
  /** The share of an unknown's size over which the equations are close to linear, if it is very small. */
  readonly reach?: number;
}

// A step needs no more accuracy than this part of its own length.
const STEP_ACCURACY = 0.02;
// After a step shorter than this part of y, the iterate has the shape of the solution.
const NEAR = 1e-3;
const COLLAPSE = 1e-8;

/** Beyond a pole lie curves that meet the equation at every node and solve nothing. */
export const isBarred = (task: Task, curves: Curves): boolean =>
  task.shunsPoles && crossesPole(task.problem, curves);

/** The root mean square of the distance, element by element, so that thin layers count as well. */
function gapOf(ps: Curves, qs: Curves, sizes: readonly number[]): number {
  const largest = Math.max(...sizes);
  let total = 0;
  ps.forEach(({ coefficients: p, degree }, unknown) => {
    const [q, weight] = [qs[unknown].coefficients, largest / (sizes[unknown] || largest)];
    for (let at = 0; at < p.length; at += degree + 2)
      for (let j = 0; j <= degree; j++)
        total += (weight * (p[at + j] - q[at + j])) ** 2 / (2 * j + 1);
  });
  return Math.sqrt(total / ps[0].elements);
}

/**
 * The next iterate, and the fraction of the step that it took. A step counts as progress if a
 * further one with the same Jacobian would be shorter: Deuflhard's natural monotonicity test.
 */
function damped(
  task: Task,
  { system, curves: target }: MeshSolution,
  iterate: Curves,
  sizes: readonly number[],
  easing: Easing | undefined,
  [first, least]: readonly [number, number],
): [Curves, number] | undefined {
  const gap = (p: Curves, q: Curves): number => gapOf(p, q, sizes);
  const length = gap(iterate, target);
  for (let fraction = first; fraction >= least;) {
    task.budget -= system.elements.length;
    const trial = iterate.map((curve, j) => curve.towards(target[j], fraction));
    if (isBarred(task, trial)) {
      fraction /= 2;
      continue;
    }
    // An integrand that is not finite there is refused; any other term gives NaN.
    const onward =
      unlessRefused(() => simplifiedStep(system, tangentAt(task.problem, trial, easing), trial)) ??
      trial.map((curve) => curve.towards(curve, NaN));
    if (gap(trial, onward) < (1 - fraction / 4) * length) return [trial, fraction];
    // What the linear model missed measures the curvature, which gives the best fraction.
    const best = (0.5 * fraction * fraction * length) / gap(onward, target);
    fraction = best > fraction / 8 ? Math.min(best, fraction / 2) : fraction / 8;
  }
  return undefined;
}

/** True if a step that has stopped shrinking is rounding, which the check will weigh. */
const isNoise = (
  { system, curves, sizes }: MeshSolution,
  distances: number[],
  threshold: number,
): boolean =>
  roundingErrors(system, curves).every(
    (error, j) => distances[j] < 3 * error || distances[j] <= threshold * sizes[j],
  );

/** An unknown whose solution is 0 shrinks at each step and never settles, so 0 itself is tried. */
const withoutCollapsed = (next: Curves, last: Curves): Curves =>
  next.length === 1
    ? next
    : next.map((curve, j) =>
        curve.height() < COLLAPSE * last[j].height()
          ? new Curve(curve.mesh, curve.degree, new Float64Array(curve.coefficients.length))
          : curve,
      );

/** Converges from `start` until steps and errors are under `threshold` times the size of each unknown. */
export function newton(
  task: Task,
  start: Curves,
  threshold: number,
  patience: Patience,
  easing?: Easing,
): MeshSolution & { readonly steps: number } {
  const mostElements = patience.growth * (start[0].elements + 20);
  const near = Math.min(NEAR, patience.reach ?? 1);
  const linearised = (curves: Curves): [Curves, Equation] => {
    if (easing) return [curves, tangentAt(task.problem, curves, easing)];
    const meshed = withStepsOnMesh(task.problem, curves);
    return [meshed, tangentWithSteps(task.problem, meshed)];
  };
  let [iterate, equation] = linearised(start);
  let solved: MeshSolution | undefined;
  let [fraction, lastStep] = [1, Infinity];
  for (let steps = 0; steps < patience.steps && task.budget > 0;) {
    solved = solveOn(equation, iterate[0].mesh, solved?.system);
    task.budget -= solved.system.effort.spent;
    const { floors } = task;
    if (floors)
      solved = { ...solved, sizes: solved.sizes.map((size, j) => Math.max(size, floors[j])) };
    const { curves, system } = solved;
    const sizes = solved.sizes.map((size, j) => Math.max(size, iterate[j].height()));
    const distances = curves.map((curve, j) => curve.distance(iterate[j]));
    const step = Math.max(
      ...distances.map((distance, j) => (distance === 0 ? 0 : distance / sizes[j])),
    );
    if (!Number.isFinite(step)) break;
    const isDone =
      (step <= threshold ||
        (step > lastStep / 2 &&
          (step < 1e-12 || (step < 0.01 && isNoise(solved, distances, threshold))))) &&
      !turnsInFeature(task.problem, iterate, curves, threshold);
    const accuracy = isDone
      ? threshold
      : Math.max(threshold, STEP_ACCURACY * Math.min(step, 10 * step * step));
    let mesh = nextMesh(solved, task.seed, accuracy);
    if (mesh === system.mesh && step < near) {
      const found = crossings(task.problem, iterate, Math.max(threshold, 100 * step));
      mesh = subdivided(mesh, (k, cuts) => cuts.push(...(found.get(k) ?? [])));
    }
    if (mesh !== system.mesh) {
      if (mesh.length > mostElements && step > near) break;
      iterate = curvesOn(iterate, mesh);
      lastStep = Infinity;
      continue;
    }
    if (isDone && isBarred(task, curves)) break;
    if (isDone) return { ...solved, steps };
    // A step that is small and gains well costs little, so it does not count against the patience.
    if (step > near || step > 0.8 * lastStep) steps++;
    const fractions = [Math.min(1, 4 * fraction), patience.leastDamping] as const;
    // The test of a damped step would count the move of a step in y twice.
    const next: [Curves, number] | undefined =
      (step < near / 100 || equation.saltations) && !isBarred(task, curves)
        ? [curves, 1]
        : damped(task, solved, iterate, sizes, easing, fractions);
    if (!next) break;
    [iterate, equation] = linearised(withoutCollapsed(next[0], iterate));
    [fraction, lastStep] = [next[1], step];
  }
  solved?.system.release();
  throw new LayerfitError('no-convergence', "Newton's method did not converge");
}
