/** A scheme's rows on any mesh, with any end conditions, shifts and coupled unknowns, to nodal values. */
import { LayerfitError } from '../../../../generator/errors.js';
import type { LinearEquation, RowAt } from '../../equation.js';
import { NOWHERE_FINE, type FineAt, type Mesh } from '../mesh/rule.js';
import { endRow } from './end-rows.js';
import { interleavedOrder } from './cuthill-mckee.js';
import { solveWithPivoting } from './pivoting.js';
import { solveBySeries } from './neumann-series.js';
import { shiftAssembly, type ShiftAssembly } from './shifts.js';
import {
  emptyTridiagonal,
  noCouplings,
  rowsOf,
  type Couplings,
  type Tridiagonal,
} from './system.js';
import { solveTridiagonal } from './tridiagonal.js';

/** Several numbers that belong to the row at x, between these two steps. */
export type ValuesAt = (...row: Parameters<RowAt>) => readonly number[];

/** Writes the rows at the inner nodes. With `step`, the nodes are equal steps apart but for rounding. */
export function assembleRows(
  rowAt: RowAt,
  mesh: Float64Array,
  step?: number,
  fineAt?: FineAt,
  system: Tridiagonal = emptyTridiagonal(mesh.length),
): Tridiagonal {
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

/** Past this reach in nodes, eliminating the band costs more than some dozens of tridiagonal solves. */
const WIDE_BAND = 24;

function solveCoupled(system: Tridiagonal, couplings: Couplings, unknowns: number): Float64Array {
  if (unknowns === 1 && couplings.rows.length === 0) return solveTridiagonal(system);
  const ordering = interleavedOrder(system.sum.length / unknowns, unknowns, couplings);
  const isWide = ordering.reach > WIDE_BAND * unknowns;
  const summed = isWide ? solveBySeries(system, couplings) : undefined;
  return summed ?? solveWithPivoting(system, couplings, ordering);
}

/** One equation of a system, with the scheme's row for it. */
export interface Rows {
  readonly equation: LinearEquation;
  readonly rowAt: RowAt;
  /** Shifted terms and other unknowns enter a row as f does: with these weights at its three nodes. */
  readonly shiftWeightsAt?: ValuesAt;
}

const AT_THE_NODE = [0, 1, 0];

function assembleEquation(
  { equation, rowAt, shiftWeightsAt = () => AT_THE_NODE }: Rows,
  { x, fineAt }: Mesh,
  system: Tridiagonal,
  addShifts: ShiftAssembly,
): void {
  const n = x.length - 1;
  assembleRows(rowAt, x, undefined, fineAt, system);
  for (const direction of [1, -1] as const) {
    const end = direction > 0 ? 0 : n;
    const [length, second] = [0, direction].map((k) =>
      Math.abs(x[end + k + direction] - x[end + k]),
    );
    const { inward, sum, source, shiftWeights } = endRow(equation, length, direction, second);
    (direction > 0 ? system.upper : system.lower)[end] = inward;
    system.sum[end] = sum;
    system.source[end] = source;
    shiftWeights.forEach((weight, k) => addShifts(end, end + direction * k, weight));
  }
  for (let i = 1; i < n && equation.shifted.length > 0; i++) {
    const weights = shiftWeightsAt(x[i], x[i] - x[i - 1], x[i + 1] - x[i], fineAt(i));
    for (let k = 0; k < 3; k++) addShifts(i, i - 1 + k, weights[k]);
  }
}

/** The nodal values of the unknowns, one after another. */
export function solveSystem(rows: readonly Rows[], mesh: Mesh): Float64Array {
  const size = mesh.x.length;
  const equations = rows.map(({ equation }) => equation);
  const [system, couplings] = [emptyTridiagonal(rows.length * size), noCouplings()];
  rows.forEach((own, k) => {
    const part = rowsOf(system, k * size, (k + 1) * size);
    assembleEquation(own, mesh, part, shiftAssembly(equations, k, mesh.x, part.source, couplings));
  });
  const y = solveCoupled(system, couplings, rows.length);
  // Pivoting may round a value that the end condition gives exactly.
  equations.forEach(({ left, right }, k) => {
    const [first, last] = [k * size, (k + 1) * size - 1];
    if (left.slope === 0) y[first] = system.source[first];
    if (right.slope === 0) y[last] = system.source[last];
  });
  return y;
}

/** One equation, on nodes that have no fine part. */
export const solveRows = (equation: LinearEquation, rowAt: RowAt, x: Float64Array): Float64Array =>
  solveSystem([{ equation, rowAt }], { x, fineAt: NOWHERE_FINE });
