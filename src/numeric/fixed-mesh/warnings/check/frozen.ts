/**
 * The scheme of the check solve: each cell is solved exactly with its coefficients frozen at its
 * middle, and the slopes are matched at the nodes. It needs no sign conditions, and it follows a
 * layer or a wave of any length, so its faults are unlike those of a difference scheme.
 */
import type { LinearEquation } from '../../../equation.js';

/**
 * With g = f - b*y: eps*y' is `start*(y1 - y0) - startLoad*g` at the start of the cell, and
 * `end*(y1 - y0) + endLoad*g` at its end.
 */
interface Cell {
  readonly start: number;
  readonly end: number;
  readonly startLoad: number;
  readonly endLoad: number;
}

/** Roots closer than this are held this far apart, which changes a cell by about its square. */
const LEAST_SPREAD = 1e-4;

const meanExp = (z: number): number => (z === 0 ? 1 : Math.expm1(z) / z);

function frozenCell(eps: number, a: number, b: number, h: number): Cell {
  if (a < 0) {
    const { start, end, startLoad, endLoad } = frozenCell(eps, -a, b, h);
    return { start: end, end: start, startLoad: endLoad, endLoad: startLoad };
  }
  const [drift, product] = [(a * h) / (2 * eps), (b * h * h) / eps];
  const discriminant = drift * drift - product;
  if (discriminant < -(LEAST_SPREAD ** 2)) {
    const angle = Math.sqrt(-discriminant);
    const [ratio, cotangent] = [angle / Math.sin(angle), angle / Math.tan(angle)];
    const [start, end] = [ratio * Math.exp(drift), ratio * Math.exp(-drift)];
    return {
      start: (start * eps) / h,
      end: (end * eps) / h,
      startLoad: (h * (start - drift - cotangent)) / product,
      endLoad: (h * (end + drift - cotangent)) / product,
    };
  }
  const spread = Math.sqrt(Math.max(discriminant, LEAST_SPREAD ** 2));
  const fast = drift + spread;
  const slow = spread > 1 ? product / fast : drift - spread;
  const [grown, decayed, gap] = [Math.exp(slow), Math.exp(-fast), -Math.expm1(-2 * spread)];
  const [slowMean, fastMean] = [meanExp(slow), meanExp(-fast)];
  return {
    start: (2 * spread * grown * eps) / (gap * h),
    end: (2 * spread * decayed * eps) / (gap * h),
    startLoad: (h * (slowMean - grown * fastMean)) / gap,
    endLoad: (h * (fastMean - decayed * slowMean)) / gap,
  };
}

/** The nodal values for a source given on each cell, and `ends` times the data at the two ends. */
export type FrozenSolver = (source: ArrayLike<number>, ends: 0 | 1) => number[];

/** Ignores f and the shifted terms. A singular system gives values that are not finite. */
export function frozenSolver(equation: LinearEquation, mesh: readonly number[]): FrozenSolver {
  const { eps, a, b, left, right } = equation;
  const n = mesh.length - 1;
  const cells: Cell[] = [];
  const sums = mesh.map(() => 0);
  for (let i = 0; i < n; i++) {
    const middle = (mesh[i] + mesh[i + 1]) / 2;
    const reaction = b(middle);
    cells.push(frozenCell(eps, a(middle), reaction, mesh[i + 1] - mesh[i]));
    sums[i] += reaction * cells[i].startLoad;
    sums[i + 1] += reaction * cells[i].endLoad;
  }
  // An end row is its condition, with eps*y' taken from the cell beside it.
  const [leftFlux, rightFlux] = [left.slope / eps, -right.slope / eps];
  sums[0] = leftFlux * sums[0] + left.value;
  sums[n] = rightFlux * sums[n] + right.value;
  const upper = (i: number): number => (i === n ? 0 : cells[i].start * (i === 0 ? leftFlux : 1));
  const lower = (i: number): number => cells[i - 1].end * (i === n ? rightFlux : 1);
  const pivots = [sums[0] - upper(0)];
  for (let i = 1; i <= n; i++) {
    sums[i] -= (lower(i) * sums[i - 1]) / pivots[i - 1];
    pivots.push(sums[i] - upper(i));
  }

  return (source, ends) => {
    const y = [leftFlux * cells[0].startLoad * source[0] + ends * left.equals];
    for (let i = 1; i <= n; i++) {
      const before = cells[i - 1].endLoad * source[i - 1];
      const load =
        i < n ? before + cells[i].startLoad * source[i] : rightFlux * before + ends * right.equals;
      y.push(load - (lower(i) * y[i - 1]) / pivots[i - 1]);
    }
    y[n] /= pivots[n];
    for (let i = n - 1; i >= 0; i--) y[i] = (y[i] - upper(i) * y[i + 1]) / pivots[i];
    return y;
  };
}
