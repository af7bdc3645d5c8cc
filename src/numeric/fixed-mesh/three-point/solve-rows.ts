/** A scheme's rows on any mesh, with any end conditions and shifted terms, to nodal values. */
import { LayerfitError } from '../../../../generator/errors.js';
import type { LinearEquation, RowAt } from '../../equation.js';
import { NOWHERE_FINE, type FineAt } from '../mesh/rule.js';
import { endRow } from './end-rows.js';
import { narrowOrder } from './cuthill-mckee.js';
import { solveWithPivoting } from './pivoting.js';
import { solveBySeries } from './neumann-series.js';
import { shiftAssembly } from './shifts.js';
import { emptyTridiagonal, type Couplings, type Tridiagonal } from './system.js';
import { solveTridiagonal } from './tridiagonal.js';

/** Several numbers that belong to the row at x, between these two steps. */
export type ValuesAt = (...row: Parameters<RowAt>) => readonly number[];

/** Writes the rows at the inner nodes. With `step`, the nodes are equal steps apart but for rounding. */
export function assembleRows(
  rowAt: RowAt,
  mesh: Float64Array,
  step?: number,
  fineAt?: FineAt,
): Tridiagonal {
  const system = emptyTridiagonal(mesh.length);
  const { lower, upper, skew, sum, source } = system;
  for (let i = 1; i < mesh.length - 1; i++) {
    const before = step ?? mesh[i] - mesh[i - 1];
    const after = step ?? mesh[i + 1] - mesh[i];
    const row = rowAt(mesh[i], before, after, fineAt ? fineAt(i) : 0);
    const half = 2 / (before + after);
    lower[i] = (row.diffusion * half) / before;
    upper[i] = (row.diffusion * half) / after;
    skew[i] = (row.convection * half) / 2;
    sum[i] = row.reaction;
    source[i] = row.source;
    if (!Number.isFinite(lower[i] + upper[i] + skew[i] + sum[i] + source[i]))
      throw new LayerfitError(
        'not-finite',
        `the scheme's row at x = ${mesh[i]} is not finite: a coefficient, a derivative of one that the scheme uses, or a fitting factor is infinite or undefined there (a fitting factor may be, if the equation lacks the layer that it is fitted to, so that a square root in the scheme is not real)`,
      );
  }
  return system;
}

/** Past this reach, eliminating the band costs more than some dozens of tridiagonal solves. */
const WIDE_BAND = 24;

function solveCoupled(system: Tridiagonal, couplings: Couplings): Float64Array {
  if (couplings.rows.length === 0) return solveTridiagonal(system);
  const ordering = narrowOrder(system.sum.length, couplings);
  const summed = ordering.reach > WIDE_BAND ? solveBySeries(system, couplings) : undefined;
  return summed ?? solveWithPivoting(system, couplings, ordering);
}

const AT_THE_NODE = [0, 1, 0];

/**
 * Shifted terms belong with f, and enter a row as f does: `shiftWeightsAt` gives the weights of
 * their values at the row's three nodes.
 */
export function solveRows(
  equation: LinearEquation,
  rowAt: RowAt,
  mesh: Float64Array,
  shiftWeightsAt: ValuesAt = () => AT_THE_NODE,
  fineAt: FineAt = NOWHERE_FINE,
): Float64Array {
  const n = mesh.length - 1;
  const system = assembleRows(rowAt, mesh, undefined, fineAt);
  const shifts = shiftAssembly(equation, mesh, system.source);
  for (const direction of [1, -1] as const) {
    const end = direction > 0 ? 0 : n;
    const { inward, sum, source, shiftWeights } = endRow(
      equation,
      Math.abs(mesh[end + direction] - mesh[end]),
      direction,
    );
    (direction > 0 ? system.upper : system.lower)[end] = inward;
    system.sum[end] = sum;
    system.source[end] = source;
    shiftWeights.forEach((weight, k) => shifts.add(end, end + direction * k, weight));
  }
  for (let i = 1; i < n && equation.shifted.length > 0; i++) {
    const weights = shiftWeightsAt(
      mesh[i],
      mesh[i] - mesh[i - 1],
      mesh[i + 1] - mesh[i],
      fineAt(i),
    );
    for (let k = 0; k < 3; k++) shifts.add(i, i - 1 + k, weights[k]);
  }
  const y = solveCoupled(system, shifts.couplings);
  // Pivoting may round a value that the end condition gives exactly.
  if (equation.left.slope === 0) y[0] = system.source[0];
  if (equation.right.slope === 0) y[n] = system.source[n];
  return y;
}
