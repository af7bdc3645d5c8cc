/** A named scheme on a nonlinear problem: its own discrete solution, sought from an accurate one. */
import { attempt, failed } from '../attempt.js';
import { collocate } from './collocation/solve.js';
import { lagrangeBasis, type CollocationRule } from './collocation/interval.js';
import type { LinearEquation } from '../equation.js';
import { intervalAt } from './mesh/interval-search.js';
import type { Mesh } from './mesh/rule.js';
import type { Curve } from './three-point/nodal-polynomials.js';
import { fixedPoint, unsettled } from './anderson-acceleration.js';
import type { Linearisation, MeshCurve } from './linearise.js';
import { solveRows } from './three-point/solve-rows.js';

/** A linear solve that breaks down after the first says nothing about the problem itself. */
function settle(
  step: (y: Float64Array) => Float64Array,
  start: Curve,
  x: Float64Array,
): Float64Array {
  const first = step(x.map((node) => start.at(node)));
  const y = attempt(() => fixedPoint(step, first));
  if (!failed(y)) return y;
  throw ['singular', 'not-finite'].includes(y.code) ? unsettled(x.length - 1) : y;
}

/**
 * `equation` is linearised about `start`. It serves for the end conditions, whose error is then the
 * square of the scheme's; nodal values could not give y' at an end inside a thin layer.
 */
export function iterateRows(
  linearisation: Linearisation,
  equation: LinearEquation,
  start: Curve,
  { x, fineAt }: Mesh,
): Float64Array {
  const step = (y: Float64Array): Float64Array => {
    const { equation: own, rowAt, shiftWeightsAt } = linearisation.aboutNodes(x, y, start);
    if (!rowAt) throw new TypeError('the kernel has no row');
    return solveRows({ ...equation, shifted: own.shifted }, rowAt, x, shiftWeightsAt, fineAt);
  };
  return settle(step, start, x);
}

/** A copy of piecewise polynomials that no longer calls on the equation, and so on every earlier step. */
function tabulated({ x, at, slopeAt }: MeshCurve, degree: number): MeshCurve {
  const shares = Array.from(
    { length: degree + 1 },
    (_, k) => Math.sin((Math.PI * k) / (2 * degree)) ** 2,
  );
  const [values, slopes] = [0, 1].map(() => new Float64Array(degree * (x.length - 1) + 1));
  for (let m = 0; m < values.length; m++) {
    const [i, k] = [Math.floor(m / degree), m % degree];
    const point = k === 0 ? x[i] : x[i] + shares[k] * (x[i + 1] - x[i]);
    [values[m], slopes[m]] = [at(point), slopeAt(point)];
  }
  const through = (table: Float64Array) => (point: number) => {
    const i = intervalAt(x, point);
    const basis = lagrangeBasis(shares, (point - x[i]) / (x[i + 1] - x[i]));
    return basis.reduce((sum, weight, k) => sum + weight * table[degree * i + k], 0);
  };
  return { x, at: through(values), slopeAt: through(slopes) };
}

/** Newton's method: each step is linearised about the last one's polynomials. */
export function iterateCollocation(
  linearisation: Linearisation,
  rule: CollocationRule,
  start: MeshCurve,
  x: Float64Array,
): ReturnType<typeof collocate> {
  const next = (curve: MeshCurve): ReturnType<typeof collocate> =>
    collocate(linearisation.aboutCurve(curve).equation, rule, x);
  let solution = next(start);
  settle(() => (solution = next(tabulated(solution, rule.nodes.length))).y, solution, x);
  return solution;
}
