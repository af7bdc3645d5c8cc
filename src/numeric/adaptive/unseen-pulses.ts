/**
 * No element holds a pulse that is narrower than the spacing of doubles, so the solve leaves it out. Samples
 * at a point plus an offset can still weigh it, and the response to that weight tells if it matters.
 */
import { ofSystem } from './elements/measured-system.js';
import type { Instance } from './instance.js';
import { tooThin } from './mesh/landmarks.js';
import { residualsAt, tangentAt } from './nonlinear/linearisation.js';
import { spacingAt } from './problem/doubles.js';
import type { BoundProblem } from './problem/kernel.js';
import { locate, type Curves } from './problem/piecewise-polynomial.js';

// Offsets shrink by 2 from a few spacings down to this.
const LEAST_OFFSET = 1e-300;

/** By equation, the integral of the size of what the curves leave about x. */
function weightsAt(problem: BoundProblem, curves: Curves, x: number): number[] {
  const sample = residualsAt(problem, curves);
  const weights = problem.orders.map(() => 0);
  const ways = [-1, 1].filter((way) => x !== (way < 0 ? problem.from : problem.to));
  for (let offset = 16 * spacingAt(x); offset > LEAST_OFFSET; offset /= 2)
    for (const way of ways)
      sample(x, way * offset).residuals.forEach(
        (left, j) => (weights[j] += offset * Math.abs(left)),
      );
  return weights;
}

export function checkUnseenPulses({ problem, seed }: Instance, curves: Curves, tol: number): void {
  const [{ mesh }] = curves;
  for (const x of new Set(seed.unseen)) {
    const weights = weightsAt(problem, curves, x);
    const k = locate(mesh, x, 0);
    const response = ofSystem(tangentAt(problem, curves), mesh, (system) => {
      const { points, weights: shares } = system.rule;
      const source = new Float64Array(system.source.length);
      weights.forEach(
        (weight, j) =>
          (source[(k * weights.length + j) * points] =
            weight / (shares[0] * system.elements[k].radius)),
      );
      return system.respond(source);
    });
    const isHarmless = problem.names.every(
      (_, j) => response && response[j].bound() <= 0.1 * tol * curves[j].height(),
    );
    if (!isHarmless) throw tooThin(x, 'a coefficient or a history');
  }
}
