/** Shifted terms as written, and other unknowns: each is a nodal value, or is known from a history. */
import { LayerfitError } from '../../../../generator/errors.js';
import {
  shiftsOf,
  type LinearEquation,
  type LinearSystem,
  type ShiftedTerm,
} from '../../equation.js';
import { rough } from '../../wording.js';
import { roundingOf } from '../mesh/layers.js';
import { taylorCoefficients } from './nodal-polynomials.js';
import type { Couplings } from './system.js';

const LARGEST_SUGGESTED_N = 1_000_000;

/** Both a node and the node that it is shifted to are rounded. */
const toleranceOf = (equation: LinearEquation): number => 2 * roundingOf(equation);

function misaligned(system: LinearSystem, by: number, n: number): LayerfitError {
  const [equation] = system;
  const length = equation.to - equation.from;
  const tolerance = toleranceOf(equation);
  const shifts = shiftsOf(system)
    .map(Math.abs)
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
  system: LinearSystem,
  mesh: Float64Array,
  x: number,
  by: number,
  near: number,
): number {
  const n = mesh.length - 1;
  const [point, tolerance] = [x + by, toleranceOf(system[0])];
  if (point < mesh[0] - tolerance) return -1;
  if (point > mesh[n] + tolerance) return n + 1;
  let i = Math.max(0, Math.min(near, n - 1));
  while (i > 0 && mesh[i] > point) i--;
  while (i < n - 1 && mesh[i + 1] < point) i++;
  const nearest = point - mesh[i] <= mesh[i + 1] - point ? i : i + 1;
  if (Math.abs(mesh[nearest] - point) > tolerance) throw misaligned(system, by, n);
  return nearest;
}

/** A smaller difference between a history and an end value, as a share of them, is rounding. */
const SMALLEST_JUMP = 1e-9;

/** True if the history need not meet the solution at this end, as one given apart from it need not. */
function mayJump(equation: LinearEquation, by: number): boolean {
  const { value, slope, equals, history } = by < 0 ? equation.left : equation.right;
  if (!history || slope !== 0) return history !== undefined;
  const [inside, outside] = [equals / value, history[0](by < 0 ? equation.from : equation.to)];
  return Math.abs(inside - outside) > SMALLEST_JUMP * Math.max(Math.abs(inside), Math.abs(outside));
}

/** Adds to a row the shifted terms at a node, which is the row's own or a neighbour. */
export type ShiftAssembly = (row: number, node: number, weight: number) => void;

/**
 * For the equation of the unknown `own`. What is known from a history goes into that equation's
 * `source`, and the rest into the couplings of the whole system.
 */
export function shiftAssembly(
  system: LinearSystem,
  own: number,
  mesh: Float64Array,
  source: Float64Array,
  couplings: Couplings,
): ShiftAssembly {
  const equation = system[own];
  const n = mesh.length - 1;
  // Rows come in order, so each term's node is a step or two from its last.
  const targets = equation.shifted.map(() => 0);

  function couple(row: number, node: number, weight: number, unknown = own): void {
    couplings.rows.push(own * (n + 1) + row);
    couplings.columns.push(unknown * (n + 1) + node);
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

  /** Where the history ends y' jumps, and y may. A row sees its own side of the jump, or both in proportion. */
  function historyShare(
    { by, derivative, unknown = own }: ShiftedTerm,
    row: number,
    node: number,
    target: number,
  ): number {
    if (target < 0 || target > n) return 1;
    if (by === 0 || target !== (by < 0 ? 0 : n)) return 0;
    if (derivative === 0 && !mayJump(system[unknown], by)) return 0;
    const [first, last] = [mesh[Math.max(row - 1, 0)], mesh[Math.min(row + 1, n)]];
    return (by < 0 ? mesh[node] - first : last - mesh[node]) / (last - first);
  }

  return (row, node, weight) => {
    if (weight === 0) return;
    const x = mesh[node];
    for (const [k, term] of equation.shifted.entries()) {
      const { by, derivative, unknown = own } = term;
      const factor = weight * term.coefficient(x, mesh[row]);
      const target = by === 0 ? node : (targets[k] = shiftedNode(system, mesh, x, by, targets[k]));
      const share = historyShare(term, row, node, target);
      if (share < 1 && derivative) coupleSlope(row, target, (1 - share) * factor);
      else if (share < 1) couple(row, target, (1 - share) * factor, unknown);
      if (share > 0) {
        const { history } = system[unknown][by < 0 ? 'left' : 'right'];
        if (!history)
          throw new LayerfitError(
            'invalid-problem',
            `the shift ${by} reaches past an end that has no history`,
          );
        source[row] -= share * factor * history[derivative](x + by);
      }
      if (!Number.isFinite(factor + source[row]))
        throw new LayerfitError(
          'not-finite',
          `${unknown === own ? 'a shifted term' : 'a term in another unknown'} is not finite at x = ${x}`,
        );
    }
  };
}
