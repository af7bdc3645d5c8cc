/** A named scheme on a nonlinear problem: its own discrete solution, sought from an accurate one. */
import { LayerfitError } from '../../../generator/errors.js';
import { attempt, failed } from '../attempt.js';
import { collocate } from './collocation/solve.js';
import { lagrangeBasis, type CollocationRule } from './collocation/interval.js';
import type { LinearEquation, LinearSystem, ShiftedTerm } from '../equation.js';
import { largestSize } from '../linear/vectors.js';
import { intervalAt } from './mesh/interval-search.js';
import type { Mesh } from './mesh/rule.js';
import type { Curve } from './three-point/nodal-polynomials.js';
import { fixedPoint } from './anderson-acceleration.js';
import { withRow } from './kernel.js';
import type { Linearisation, MeshCurve } from './linearise.js';
import { solveSystem } from './three-point/solve-rows.js';
import { byUnknown } from './three-point/system.js';

/** For each entry, the power of 2 that brings its unknown to about the size of the largest. */
function weightsOf(values: Float64Array, unknowns: number): Float64Array {
  const largest = largestSize(values);
  const weights = values.slice();
  for (const part of byUnknown(weights, unknowns)) {
    const ratio = largest / largestSize(part);
    part.fill(Number.isFinite(ratio) ? 2 ** Math.floor(Math.log2(ratio)) : 1);
  }
  return weights;
}

/** A linear solve that breaks down after the first says nothing about the problem itself. */
function settle(
  step: (y: Float64Array) => Float64Array,
  starts: readonly Curve[],
  x: Float64Array,
): Float64Array {
  const start = new Float64Array(starts.length * x.length);
  starts.forEach((curve, k) =>
    start.set(
      x.map((node) => curve.at(node)),
      k * x.length,
    ),
  );
  const first = step(start);
  // Each unknown must settle against its own size.
  const weights = weightsOf(first, starts.length);
  const scaled = (y: Float64Array): Float64Array => y.map((value, i) => value * weights[i]);
  const unscaled = (y: Float64Array): Float64Array => y.map((value, i) => value / weights[i]);
  const y = attempt(() => fixedPoint((z) => scaled(step(unscaled(z))), scaled(first)));
  if (y && !failed(y)) return unscaled(y);
  if (y && !['singular', 'not-finite'].includes(y.code)) throw y;
  throw new LayerfitError(
    'no-convergence',
    `the scheme's nonlinear equations did not settle at n = ${x.length - 1}, though the problem has a solution: the mesh is too coarse for it. Raise n, or use a layer-adapted mesh or the adaptive solver`,
  );
}

/** The terms of `inner`, but that the end rows read other unknowns as `atEnds` does. */
function withInnerTerms(atEnds: LinearEquation, inner: LinearEquation): LinearEquation {
  const shifted = inner.shifted.map((term, k): ShiftedTerm => {
    if (term.unknown === undefined) return term;
    const termIn = (row?: number): ShiftedTerm =>
      row === atEnds.from || row === atEnds.to ? atEnds.shifted[k] : term;
    return { ...term, coefficient: (x, row) => termIn(row).coefficient(x, row) };
  });
  return { ...atEnds, shifted };
}

/**
 * `system` is linearised about `starts`. It serves for the end conditions, whose error is then the
 * square of the scheme's; nodal values could not give y' at an end inside a thin layer.
 */
export function iterateRows(
  linearisation: Linearisation,
  system: LinearSystem,
  starts: readonly Curve[],
  mesh: Mesh,
): Float64Array {
  const step = (y: Float64Array): Float64Array => {
    const rows = linearisation
      .aboutNodes(mesh.x, byUnknown(y, system.length), starts)
      .map((own, k) => withRow({ ...own, equation: withInnerTerms(system[k], own.equation) }));
    return solveSystem(rows, mesh);
  };
  return settle(step, starts, mesh.x);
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
    collocate(linearisation.aboutCurves([curve])[0].equation, rule, x);
  let solution = next(start);
  settle(() => (solution = next(tabulated(solution, rule.nodes.length))).y, [solution], x);
  return solution;
}
