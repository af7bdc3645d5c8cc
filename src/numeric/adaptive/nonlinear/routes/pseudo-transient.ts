/**
 * Pseudo-transient continuation: implicit Euler steps in a made-up time, which lengthen as the curves come to
 * rest. It follows a front or an ignition that Newton's method cannot jump to, and ends at a stable solution.
 */
import { unlessRefused } from '../../../attempt.js';
import { solveOn, nextMesh } from '../../accuracy/solve-and-refine.js';
import { ofSystem } from '../../elements/measured-system.js';
import { coarsened } from '../../mesh/coarsen.js';
import type { MeshSolution } from '../../mesh/refine.js';
import { areFinite, curvesOn, type Curves } from '../../problem/piecewise-polynomial.js';
import { combined, lengthOf, productOf } from '../distance.js';
import { simplifiedStep, tangentAt } from '../linearisation.js';
import { isBarred, type Task } from '../newton.js';
import { inertiasOf, reactionRates, withTimeStep, type Inertia } from '../pseudo-time.js';

// The path in time need not be right, but a value that is small now may grow.
const ACCURACY = 1e-6;
// What the linearised step leaves undone, as a share of the step: the aim, and the most that is taken.
const [AIMED, ROUGHEST] = [0.25, 0.6];
// Implicit Euler damps a growing mode if the step is too long. So the motion may speed up by no more than this.
const FASTEST_GAIN = 4;
const AT_REST = 1e-4;
const [MOST_ROUNDS, MOST_REJECTIONS] = [8, 40];
// The factors by which the values, and the rate of the steps, grow in a motion that has no end.
const [BLOWN_UP, RUNAWAY] = [1e10, 1e4];

interface Step extends Pick<MeshSolution, 'curves' | 'sizes'> {
  readonly change: Curves;
  readonly undone: number;
}

function stepFrom(
  task: Task,
  inertias: readonly Inertia[],
  last: Curves,
  rate: number,
): Step | undefined {
  const { problem, seed } = task;
  const equation = withTimeStep(tangentAt(problem, last), inertias, rate, last);
  let solved = solveOn(equation, last[0].mesh);
  for (let round = 0; areFinite(solved.curves); round++) {
    task.budget -= solved.system.effort.spent;
    const mesh = round < MOST_ROUNDS ? nextMesh(solved, seed, ACCURACY) : solved.system.mesh;
    if (mesh === solved.system.mesh || mesh.length > 4 * last[0].elements + 100) break;
    solved = solveOn(equation, mesh, solved.system);
  }
  const { system, curves } = solved;
  const before = curvesOn(last, system.mesh);
  const sizes = solved.sizes.map((size, j) => Math.max(size, before[j].height()));
  const onward =
    areFinite(curves) && !isBarred(task, curves)
      ? simplifiedStep(
          system,
          withTimeStep(tangentAt(problem, curves), inertias, rate, last),
          curves,
        )
      : undefined;
  system.release();
  if (!onward) return undefined;
  const change = combined(curves, -1, before);
  const undone =
    lengthOf(combined(onward, -1, curves), sizes) / (lengthOf(change, sizes) + ACCURACY);
  return { curves, sizes, change, undone };
}

export interface Motion {
  readonly curves: Curves;
  /** False if the budget ran out first. */
  readonly isAtRest: boolean;
}

/** Undefined if the motion blows up, or cannot be followed. */
export function movedFrom(task: Task, start: Curves): Motion | undefined {
  const { problem, seed } = task;
  const inertias = inertiasOf(problem);
  if (inertias.length === 0) return undefined;
  const rates = ofSystem(tangentAt(problem, start), start[0].mesh, (system) =>
    reactionRates(system, inertias),
  );
  const firstRate = 2 * (rates?.speed || 1);
  let [curves, rate] = [start, firstRate];
  let last: { readonly change: Curves; readonly rate: number } | undefined;
  let firstHeight: number | undefined;
  for (let rejections = 0, calm = 0; task.budget > 0 && rejections < MOST_REJECTIONS;) {
    const step = unlessRefused(() => stepFrom(task, inertias, curves, rate));
    task.budget -= 2 * curves[0].elements;
    const length = step ? lengthOf(step.change, step.sizes) : NaN;
    let [gain, turn] = [1, 1];
    if (step && last && length > 10 * ACCURACY) {
      const before = curvesOn(last.change, step.change[0].mesh);
      const lengthBefore = lengthOf(before, step.sizes) + ACCURACY;
      gain = (length * rate) / (lengthBefore * last.rate);
      turn = productOf(step.change, before, step.sizes) / (length * lengthBefore);
    }
    const isOvershot =
      rejections < 3 && (gain > FASTEST_GAIN || (turn < -0.5 && rate < (last?.rate ?? 0)));
    if (!step || !(step.undone < ROUGHEST) || isOvershot) {
      rate *= 3 ** Math.min(++rejections, 4);
      calm = 0;
      continue;
    }
    const height = Math.max(...step.sizes);
    if (height > BLOWN_UP * (firstHeight ??= height)) return undefined;
    // A step that shrinks though its time has grown is near the end of the motion.
    calm =
      last && length < AT_REST && (length < 10 * ACCURACY || gain * last.rate < rate)
        ? calm + 1
        : 0;
    curves = coarsened(step, seed, ACCURACY);
    if (calm >= (length < 10 * ACCURACY ? 12 : 2)) return { curves, isAtRest: true };
    last = { change: step.change, rate };
    const lengthening = Math.min(
      rejections > 0 ? 1 : 3,
      Math.sqrt(AIMED / step.undone),
      gain > 1.1 ? Math.min(1.4, 0.4 / (1 - 1 / gain)) : 3,
    );
    [rate, rejections] = [rate / lengthening, 0];
  }
  // An exponential source blows up with values that are still modest, in steps that grow ever shorter.
  const isBlowingUp =
    rate > RUNAWAY * firstRate &&
    curves.some((curve, j) => curve.height() > 5 * (start[j].height() || 1));
  return task.budget > 0 || isBlowingUp ? undefined : { curves, isAtRest: false };
}
