/**
 * Follows a path of solutions by its length and not by its parameter, so that it passes folds, where the
 * parameter turns back. Each correction is at right angles to the path.
 */
import { unlessRefused } from '../../../attempt.js';
import { nextMesh, solveOn } from '../../accuracy/solve-and-refine.js';
import { coarsened } from '../../mesh/coarsen.js';
import { subdivided, type MeshSolution } from '../../mesh/refine.js';
import { curvesOn, type Curves } from '../../problem/piecewise-polynomial.js';
import { crossings } from '../crossings.js';
import { combined, lengthOf, productOf, scaled } from '../distance.js';
import { simplifiedStep, type Tangent } from '../linearisation.js';
import { isBarred, type Task } from '../newton.js';

/** Problems that tend to the stated one as `level` falls to 0. */
export interface Path {
  tangentAt(curves: Curves, level: number): Tangent;
  /** Near the solution at each of `levels`, which are tried in turn. */
  readonly anchor: Curves;
  readonly levels: readonly number[];
  /** True if the solutions leave the anchor in proportion to exp(-level), and are measured from it. */
  readonly isFromAnchor: boolean;
  /** Of the mesh at every step, if the usual will not do. */
  readonly accuracy?: number;
}

interface Point {
  readonly curves: Curves;
  readonly level: number;
}

interface Corrected extends Point {
  /** The derivative of the curves by the level. */
  readonly drift: Curves;
  readonly sizes: readonly number[];
  readonly steps: number;
}

const ACCURACY = 1e-7;
const [MOST_STEPS, MOST_SOLVES] = [7, 24];
const NUDGE = 1e-5;
const [SHORTEST, FIRST, LONGEST] = [1e-4, 0.5, 2];
// The cosine of the sharpest turn between two points. Beyond it the corrections may have reached another path.
const SHARPEST_TURN = 0.5;
// A path that has gone back this far in level is taken not to return.
const FURTHEST_BACK = 25;

/** The point of the path near `guess`; with `isPinned`, that at the same level. */
function corrected(task: Task, path: Path, guess: Point, isPinned: boolean): Corrected | undefined {
  let { curves, level } = guess;
  let solved: MeshSolution | undefined;
  let result: Corrected | undefined;
  for (let solves = 0, steps = 0, last = Infinity; !result && solves < MOST_SOLVES; solves++) {
    solved = solveOn(path.tangentAt(curves, level), curves[0].mesh, solved?.system);
    const { system, curves: target } = solved;
    task.budget -= 2 * system.effort.spent;
    const nudged = simplifiedStep(system, path.tangentAt(curves, level + NUDGE), curves);
    const drift = scaled(1 / NUDGE, combined(nudged, -1, target));
    const moved = path.isFromAnchor
      ? combined(target, -1, curvesOn(path.anchor, system.mesh))
      : curves;
    const sizes = moved.map((curve, j) =>
      Math.max(curve.height() || target[j].height(), 1e-7 * (solved?.sizes[j] ?? 0)),
    );
    const newton = combined(target, -1, curves);
    const shift = isPinned
      ? 0
      : -productOf(drift, newton, sizes) / (1 + productOf(drift, drift, sizes));
    const next = combined(target, shift, drift);
    const step = Math.hypot(lengthOf(combined(next, -1, curves), sizes), shift);
    const isDone = step < (path.accuracy ? 0.1 : 100) * ACCURACY;
    const accuracy = path.accuracy ?? Math.max(ACCURACY, 0.01 * step * Math.min(step, 1));
    if (!(isDone || step < 0.7 * last)) break;
    let mesh = nextMesh({ ...solved, curves: next, sizes }, task.seed, accuracy);
    if (mesh === system.mesh && step < 1e-3) {
      const found = crossings(task.problem, curves, 1e-3);
      mesh = subdivided(mesh, (k, cuts) => cuts.push(...(found.get(k) ?? [])));
    }
    if (mesh.length > 4 * guess.curves[0].elements + 80) break;
    if (mesh !== system.mesh) {
      [curves, last] = [curvesOn(curves, mesh), Infinity];
      continue;
    }
    if (isBarred(task, next) || ++steps > MOST_STEPS) break;
    [curves, level, last] = [next, level + shift, step];
    if (isDone) result = { curves, level, drift, sizes, steps };
  }
  solved?.system.release();
  return result;
}

/** The curves at level 0, if the path gets there. */
export function followed(task: Task, path: Path): Curves | undefined {
  const correct = (guess: Point, isPinned: boolean): Corrected | undefined =>
    unlessRefused(() => corrected(task, path, guess, isPinned));
  let point: Corrected | undefined;
  for (const level of path.levels) point ??= correct({ curves: path.anchor, level }, true);
  const highest = (point?.level ?? 0) + FURTHEST_BACK;
  // The way in which the level changes along the path.
  let way = -1;
  for (let length = FIRST; point && length > SHORTEST && task.budget > 0;) {
    const { curves, level, drift, sizes }: Corrected = point;
    if (level === 0) return curves;
    if (level > highest) return undefined;
    const rise = Math.max(-level, (way * length) / Math.hypot(1, lengthOf(drift, sizes)));
    // A straight line in exp(-level) is exact for a linear problem.
    const predicted = combined(curves, path.isFromAnchor ? -Math.expm1(-rise) : rise, drift);
    const guess = {
      curves: coarsened({ curves: predicted, sizes }, task.seed, path.accuracy ?? ACCURACY),
      level: level + rise,
    };
    const next = correct(guess, rise === -level);
    const before = next && curvesOn(drift, next.drift[0].mesh);
    const turn =
      next && before
        ? (1 + productOf(before, next.drift, next.sizes)) /
          Math.hypot(1, lengthOf(before, next.sizes)) /
          Math.hypot(1, lengthOf(next.drift, next.sizes))
        : 0;
    if (!next || next.level < 0 || !(Math.abs(turn) > SHARPEST_TURN)) {
      length = 0.4 * Math.abs(rise) * Math.hypot(1, lengthOf(drift, sizes));
      continue;
    }
    way *= Math.sign(turn);
    length = Math.min(LONGEST, length * (next.steps <= 3 ? 2 : next.steps <= 5 ? 1.3 : 1));
    point = next;
  }
  return undefined;
}
