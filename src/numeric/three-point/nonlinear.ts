/** A named scheme on a nonlinear problem: its own discrete solution, sought from an accurate one. */
import { collocate } from '../collocation/solve.js';
import type { CollocationRule } from '../collocation/interval.js';
import type { LinearEquation } from '../equation.js';
import { SolveError } from '../failure.js';
import type { Curve } from './curve.js';
import { fixedPoint, unsettled } from './iterate.js';
import type { Linearisation, MeshCurve } from './linearise.js';
import { solveRows } from './solve-rows.js';

/** A linear solve that breaks down on the way says nothing about the problem itself. */
function settle(
  step: (y: Float64Array) => Float64Array,
  start: Curve,
  x: Float64Array,
): Float64Array {
  try {
    return fixedPoint(
      step,
      x.map((node) => start.at(node)),
    );
  } catch (error) {
    const brokeDown =
      error instanceof SolveError && ['singular', 'not-finite'].includes(error.code);
    throw brokeDown ? unsettled(x.length - 1) : error;
  }
}

/**
 * `equation` is linearised about `start`. It serves for the end conditions, whose error is then the
 * square of the scheme's; nodal values could not give y' at an end inside a thin layer.
 */
export function iterateRows(
  linearisation: Linearisation,
  equation: LinearEquation,
  start: Curve,
  x: Float64Array,
): Float64Array {
  const step = (y: Float64Array): Float64Array => {
    const { equation: own, rowAt, shiftWeightsAt } = linearisation.aboutNodes(x, y, start);
    if (!rowAt) throw new TypeError('the kernel has no row');
    return solveRows({ ...equation, shifted: own.shifted }, rowAt, x, shiftWeightsAt);
  };
  return settle(step, start, x);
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
  settle(() => (solution = next(solution)).y, solution, x);
  return solution;
}
