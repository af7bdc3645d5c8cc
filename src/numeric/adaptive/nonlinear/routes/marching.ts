/**
 * A start for a problem whose conditions all stand at one end. Newton's method cannot guess many
 * turns of a solution at once, so it is run on short windows, each from the state where the last ended.
 */
import { rule as working } from '../../../../../generated/adaptive/working.js';
import { LayerfitError } from '../../../../../generator/errors.js';
import { unlessRefused } from '../../../attempt.js';
import { rough } from '../../../wording.js';
import { historyAt } from '../../problem/histories.js';
import { spacingAt } from '../../problem/doubles.js';
import { imageBeyond, reachesOf } from '../../problem/arguments.js';
import type { Argument, BoundProblem, Condition, SplitFunction } from '../../problem/kernel.js';
import { Curve, type Curves, type Mesh } from '../../problem/piecewise-polynomial.js';
import { plainStart } from '../initial-guess.js';
import { newton, type Patience, type Task } from '../newton.js';

const ONE_WINDOW: Patience = { steps: 8, leastDamping: 0.2, growth: 2 };
// Errors grow from window to window, and the whole must still be near the solution.
const ACCURACY = 1e-7;
// An unknown is followed to its own digits down to this share of its largest value, in case it grows again.
const FAINTEST = 1e-120;

/** 1 if all conditions stand at the left end and no term looks ahead, -1 for the right end, or else 0. */
export function directionOf(problem: BoundProblem, mesh: Mesh): number {
  const { from, to, conditions, shifts, remote, orders, functions } = problem;
  const standAt = (end: number): boolean =>
    conditions.every(({ readings }) => readings.every(({ x }) => x === end));
  const direction = orders.length > functions ? 0 : standAt(from) ? 1 : standAt(to) ? -1 : 0;
  const looksBack = (argument: Argument): boolean =>
    mesh.slice(1).every((end, k) =>
      [-1, ...working.nodes, 1].every((t) => {
        const offset = ((end - mesh[k]) * (1 + t)) / 2;
        return direction * (imageBeyond(argument, mesh[k], offset, mesh[k]) - offset) <= 0;
      }),
    );
  const isCausal =
    shifts.every(({ by }) => by * direction <= 0) && remote.flatMap(reachesOf).every(looksBack);
  return isCausal ? direction : 0;
}

/** The curves of two neighbouring stretches as one. */
function joined(left: Curves, right: Curves): Curves {
  const mesh = [...left[0].mesh, ...right[0].mesh.slice(1)];
  return left.map(({ degree, coefficients }, j) => {
    const both = new Float64Array(coefficients.length + right[j].coefficients.length);
    both.set(coefficients);
    both.set(right[j].coefficients, coefficients.length);
    return new Curve(mesh, degree, both);
  });
}

/** What the problem is from x on, once it is solved up to there. */
function continued(
  problem: BoundProblem,
  done: Curves,
  x: number,
  direction: number,
): Partial<BoundProblem> {
  const { orders } = problem;
  const conditions = orders.flatMap((highest, unknown) =>
    Array.from({ length: highest }, (_, order): Condition => {
      const value = done[unknown].at(x, 0, order);
      return { readings: [{ unknown, order, x }], tangent: () => [1, value] };
    }),
  );
  const side = direction > 0 ? 'before' : 'after';
  const histories = orders.map((highest, unknown) =>
    Array.from(
      { length: highest },
      (_, order): SplitFunction =>
        (base, offset) =>
          historyAt(problem, { unknown, order }, base, offset) ??
          done[unknown].at(base, offset, order),
    ),
  );
  return { conditions, [side]: histories };
}

/** The Taylor polynomial of each unknown at x, as far as its state goes. */
function extrapolated({ orders }: BoundProblem, done: Curves, x: number, mesh: Mesh): Curves {
  return done.map((curve, j) => {
    const state = Array.from({ length: orders[j] }, (_, order) => curve.at(x, 0, order));
    const taylor: SplitFunction = (base, offset) =>
      state.reduceRight((rest, value, order) => value + (rest * (base - x + offset)) / (order + 1));
    return Curve.fit(taylor, mesh, working.points);
  });
}

export function march(task: Task, direction: number): Curves {
  const { problem, seed } = task;
  const [first, last] = direction > 0 ? [problem.from, problem.to] : [problem.to, problem.from];
  let done: Curves | undefined;
  let [x, width] = [first, Math.abs(last - first)];
  while (x !== last) {
    if (task.budget <= 0 || width < 1e3 * spacingAt(x))
      throw new LayerfitError(
        task.budget <= 0 ? 'mesh-limit' : 'no-convergence',
        `the solution was followed from ${rough(first, 6)} as far as ${rough(x, 6)}, ` +
          (task.budget <= 0
            ? 'where the limit on work was reached: it may blow up there, or have more turns than can be followed'
            : 'and no further: it may blow up there, or leave the range in which the equation is defined'),
      );
    const next = 1.2 * width > Math.abs(last - x) ? last : x + direction * width;
    const [from, to] = direction > 0 ? [x, next] : [next, x];
    const inside = seed.mesh.filter(
      (point) => Math.min(point - from, to - point) > 8 * spacingAt(point),
    );
    const mesh = [from, ...inside, to];
    const window = { ...problem, from, to, ...(done && continued(problem, done, x, direction)) };
    const start = done ? extrapolated(problem, done, x, mesh) : plainStart(window, mesh);
    const floors = done?.map((curve) => FAINTEST * curve.height());
    // One window that goes astray must leave effort for shorter ones.
    const budget = task.budget / 10;
    const own = { ...task, problem: window, seed: { ...seed, mesh }, floors, budget };
    const result = unlessRefused(() => newton(own, start, ACCURACY, ONE_WINDOW));
    task.budget -= budget - own.budget + 1;
    width = (to - from) * (!result ? 0.25 : result.steps <= 3 ? 2 : 1);
    if (!result) continue;
    result.system.release();
    done = !done
      ? result.curves
      : direction > 0
        ? joined(done, result.curves)
        : joined(result.curves, done);
    x = next;
  }
  return done as Curves;
}
