/**
 * A start for an eigenvalue problem that has no guess. A step of Newton's method that keeps the
 * constants at their starts is one of inverse iteration, so it tends to the mode that is nearest them.
 */
import { rule as working } from '../../../../../generated/adaptive/working.js';
import { unlessRefused } from '../../../attempt.js';
import { solveAndRefineLinear } from '../../accuracy/solve-and-refine.js';
import { Curve, curvesOn, type Curves } from '../../problem/piecewise-polynomial.js';
import { tangentAt } from '../linearisation.js';
import type { Task } from '../newton.js';

const MOST_STEPS = 40;
const ACCURACY = 1e-4;
// Newton's method can take over once a step changes the shape by less than this.
const STEADY = 1e-3;

export function nearestMode({ problem, seed }: Task, plain: Curves): Curves | undefined {
  const { from, to, functions, names } = problem;
  const isConstant = (j: number): boolean => j >= functions && j < names.length;
  // Lopsided, so that it holds some of every mode.
  let curves = plain.map((curve, j) =>
    j < functions
      ? Curve.fit(
          (base, offset) => Math.exp((-(3 + j) * (base - from + offset)) / (to - from)),
          curve.mesh,
          working.points,
        )
      : curve,
  );
  for (let step = 0, change = 1; step < MOST_STEPS && change > STEADY; step++) {
    const last = curves;
    const solved = unlessRefused(() =>
      solveAndRefineLinear(tangentAt(problem, last), seed, last[0].mesh, ACCURACY),
    );
    if (!solved) return undefined;
    solved.system.release();
    const before = curvesOn(last, solved.system.mesh);
    curves = solved.curves.map((curve, j) => (isConstant(j) ? before[j] : curve));
    change = Math.max(
      ...curves
        .slice(0, functions)
        .map((curve, j) => curve.distance(before[j]) / solved.sizes[j] || 0),
    );
  }
  return curves;
}
