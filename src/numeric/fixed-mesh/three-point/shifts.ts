/** Shifted terms taken as written: each is a value at another node, or is known from the history. */
import { LayerfitError } from '../../../../generator/errors.js';
import type { LinearEquation, ShiftedTerm } from '../../equation.js';
import { rough } from '../../wording.js';
import { roundingOf } from '../mesh/layers.js';
import { taylorCoefficients } from './nodal-polynomials.js';
import { noCouplings, type Couplings } from './system.js';

const LARGEST_SUGGESTED_N = 1_000_000;

/** Both a node and the node that it is shifted to are rounded. */
const toleranceOf = (equation: LinearEquation): number => 2 * roundingOf(equation);

function misaligned(equation: LinearEquation, by: number, n: number): LayerfitError {
  const length = equation.to - equation.from;
  const tolerance = toleranceOf(equation);
  const shifts = equation.shifted
    .map((term) => Math.abs(term.by))
    .filter((shift) => shift < length);
  const fits = (count: number): boolean =>
    shifts.every(
      (shift) =>
        Math.abs(shift - (Math.round((shift * count) / length) * length) / count) <= tolerance,
    );
  let least = 1;
  while (least <= LARGEST_SUGGESTED_N && !fits(least)) least++;
  const cure =
    least > LARGEST_SUGGESTED_N
      ? `No n up to ${LARGEST_SUGGESTED_N} makes it one`
      : `On equal steps n must be a multiple of ${least}, such as n = ${least * Math.ceil(n / least)}`;
  return new LayerfitError(
    'invalid-option',
    `to take a shift as written, each shifted node must be a node, but at n = ${n} the shift ${rough(by, 12)} is not a whole number of steps. ${cure}. The adaptive solver takes any shift`,
  );
}

/** The index of the node at x + by; -1 or n + 1 if that lies past an end. The search starts at `near`. */
function shiftedNode(
  equation: LinearEquation,
  mesh: Float64Array,
  x: number,
  by: number,
  near: number,
): number {
  const n = mesh.length - 1;
  const [point, tolerance] = [x + by, toleranceOf(equation)];
  if (point < mesh[0] - tolerance) return -1;
  if (point > mesh[n] + tolerance) return n + 1;
  let i = Math.max(0, Math.min(near, n - 1));
  while (i > 0 && mesh[i] > point) i--;
  while (i < n - 1 && mesh[i + 1] < point) i++;
  const nearest = point - mesh[i] <= mesh[i + 1] - point ? i : i + 1;
  if (Math.abs(mesh[nearest] - point) > tolerance) throw misaligned(equation, by, n);
  return nearest;
}

export interface ShiftAssembly {
  readonly couplings: Couplings;
  /** Adds to a row the shifted terms at a node, which is the row's own or a neighbour. */
  add(row: number, node: number, weight: number): void;
}

/** What is known from the history goes into `source`; the rest into the couplings. */
export function shiftAssembly(
  equation: LinearEquation,
  mesh: Float64Array,
  source: Float64Array,
): ShiftAssembly {
  const n = mesh.length - 1;
  const couplings = noCouplings();
  // Rows come in order, so each term's node is a step or two from its last.
  const targets = equation.shifted.map(() => 0);

  function couple(row: number, column: number, weight: number): void {
    couplings.rows.push(row);
    couplings.columns.push(column);
    couplings.weights.push(weight);
  }

  function coupleSlope(row: number, node: number, weight: number): void {
    const first = Math.max(0, Math.min(node - 1, n - 2));
    const points = mesh.subarray(first, first + 3);
    for (let k = 0; k < 3; k++) {
      const basis = [0, 1, 2].map((j) => Number(j === k));
      couple(row, first + k, weight * taylorCoefficients(points, basis, mesh[node])[1]);
    }
  }

  /** y' jumps where the history ends. A row sees its own side of the jump, or both in proportion. */
  function historyShare(
    { by, derivative }: ShiftedTerm,
    row: number,
    node: number,
    target: number,
  ): number {
    if (target < 0 || target > n) return 1;
    if (derivative === 0 || by === 0 || target !== (by < 0 ? 0 : n)) return 0;
    const [first, last] = [mesh[Math.max(row - 1, 0)], mesh[Math.min(row + 1, n)]];
    return (by < 0 ? mesh[node] - first : last - mesh[node]) / (last - first);
  }

  function add(row: number, node: number, weight: number): void {
    if (weight === 0) return;
    const x = mesh[node];
    for (const [k, term] of equation.shifted.entries()) {
      const { by, derivative } = term;
      const factor = weight * term.coefficient(x);
      const target = (targets[k] = shiftedNode(equation, mesh, x, by, targets[k]));
      const share = historyShare(term, row, node, target);
      if (share < 1) (derivative ? coupleSlope : couple)(row, target, (1 - share) * factor);
      if (share > 0) {
        const { history } = by < 0 ? equation.left : equation.right;
        if (!history)
          throw new LayerfitError(
            'invalid-problem',
            `the shift ${by} reaches past an end that has no history`,
          );
        source[row] -= share * factor * history[derivative](x + by);
      }
      if (!Number.isFinite(factor + source[row]))
        throw new LayerfitError('not-finite', `a shifted term is not finite at x = ${x}`);
    }
  }
  return { couplings, add };
}
