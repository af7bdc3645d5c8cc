/** Collocation on a given mesh: each interval is condensed, then all are solved together. */
import { LayerfitError } from '../../../../generator/errors.js';
import type { LinearEquation } from '../../equation.js';
import { intervalAt } from '../mesh/interval-search.js';
import type { NumericSolution } from '../../solution.js';
import { eliminate, scaleRow } from '../../linear/dense-elimination.js';
import { intervalSolver, lagrangeBasis } from './interval.js';
import type { CollocationRule, IntervalSolver } from './interval.js';

/** A row holds the weights of Y at an interval's two ends, then its right side. */
const WIDTH = 5;
const SCALE_SAMPLES = 16;

/** The size of y'/y in a reaction layer; dividing y' by it balances the two unknowns. */
function slopeScaleOf({ eps, b, from, to }: LinearEquation): number {
  let scale = 1 / (to - from);
  for (let k = 0.5; k < SCALE_SAMPLES; k++) {
    const rate = Math.sqrt(Math.abs(b(from + ((to - from) * k) / SCALE_SAMPLES)) / eps);
    if (Number.isFinite(rate)) scale = Math.max(scale, rate);
  }
  return scale;
}

const singular = (): LayerfitError =>
  new LayerfitError(
    'singular',
    'The collocation equations are singular: the problem has no unique solution, or this mesh ' +
      'is too coarse for it.',
  );

/**
 * Y at every node, interleaved. Marching from one end would follow the growing mode, so the left
 * condition is carried along as a third row and each Y is eliminated with pivoting.
 */
function solveNodes(
  { left, right }: LinearEquation,
  interval: IntervalSolver,
  mesh: Float64Array,
  slopeScale: number,
): Float64Array {
  const n = mesh.length - 1;
  const end = interval.points.length - 1;
  const kept = new Float64Array(2 * WIDTH * (n + 1));
  const block = new Float64Array(3 * WIDTH);
  const pivotRows = block.subarray(0, 2 * WIDTH);
  block.set([left.value, left.slope * slopeScale, 0, 0, left.equals]);
  for (let i = 0; i <= n; i++) {
    block.fill(0, WIDTH);
    if (i === n) block.set([right.value, right.slope * slopeScale, 0, 0, right.equals], WIDTH);
    else interval.solve(mesh[i], mesh[i + 1]);
    for (let component = 0; i < n && component < 2; component++) {
      const start = (component + 1) * WIDTH;
      block[start] = -interval.entry(end, component, 0);
      block[start + 1] = -interval.entry(end, component, 1);
      block[start + 2 + component] = 1;
      block[start + 4] = interval.entry(end, component, 2);
    }
    for (let row = 0; row < 3; row++) scaleRow(block, row * WIDTH, WIDTH, 4);
    if (!eliminate(block, WIDTH, 2)) throw singular();
    kept.set(pivotRows, 2 * WIDTH * i);
    block.copyWithin(0, 2 * WIDTH + 2, 2 * WIDTH + 4).fill(0, 2, 4);
    block[4] = block[2 * WIDTH + 4];
  }
  const values = new Float64Array(2 * n + 4);
  for (let row = 2 * n + 1; row >= 0; row--) {
    const component = row % 2;
    let value = kept[row * WIDTH + 4];
    for (let k = component + 1; k < 4; k++) {
      value -= kept[row * WIDTH + k] * values[row - component + k];
    }
    values[row] = value / kept[row * WIDTH + component];
    if (!Number.isFinite(values[row])) throw singular();
  }
  return values;
}

export function collocate(
  equation: LinearEquation,
  rule: CollocationRule,
  mesh: Float64Array,
): Pick<NumericSolution, 'x' | 'y' | 'at' | 'slopeAt'> {
  if (equation.shifted.length > 0) {
    throw new LayerfitError(
      'unsupported',
      'A collocation scheme on a given mesh takes shifts by Taylor reduction only. To take them ' +
        'as written, name no scheme: the adaptive solver is collocation too.',
    );
  }
  const { left, right } = equation;
  const slopeScale = slopeScaleOf(equation);
  const interval = intervalSolver(equation, rule, slopeScale);
  const values = solveNodes(equation, interval, mesh, slopeScale);
  if (left.slope === 0) values[0] = left.equals / left.value;
  if (right.slope === 0) values[2 * mesh.length - 2] = right.equals / right.value;

  const inner = interval.points.flatMap((t, point) => (t > 0 && t < 1 ? [point] : []));
  const abscissas = [0, 1, ...inner.map((point) => interval.points[point])];
  const kept: number[][][] = [];
  /**
   * Both components at the abscissas of an interval, worked out again on demand. They are kept,
   * since in a nonlinear iteration that reads the iterate before, and so on back to the first.
   */
  function valuesIn(i: number): number[][] {
    interval.solve(mesh[i], mesh[i + 1]);
    return [0, 1].map((component) => [
      values[2 * i + component],
      values[2 * i + 2 + component],
      ...inner.map((point) => {
        const term = (index: number): number => interval.entry(point, component, index);
        return term(0) * values[2 * i] + term(1) * values[2 * i + 1] + term(2);
      }),
    ]);
  }
  function between(x: number, component: number): number {
    const i = intervalAt(mesh, x);
    const known = (kept[i] ??= valuesIn(i))[component];
    const basis = lagrangeBasis(abscissas, (x - mesh[i]) / (mesh[i + 1] - mesh[i]));
    return basis.reduce((sum, weight, k) => sum + weight * known[k], 0);
  }

  return {
    x: mesh,
    y: mesh.map((_, i) => values[2 * i]),
    at: (x) => between(x, 0),
    slopeAt: (x) => slopeScale * between(x, 1),
  };
}
