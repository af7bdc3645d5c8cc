/** Collocation on one interval, for Y = (y, y'/slopeScale). */
import { LayerfitError } from '../../../../generator/errors.js';
import type { LinearEquation } from '../../equation.js';
import { eliminate, scaleRow, substituteBack } from '../../linear/dense-elimination.js';

/** What the solver reads of a derived tableau. */
export interface CollocationRule {
  readonly nodes: readonly number[];
  readonly stages: readonly (readonly number[])[];
  readonly weights: readonly number[];
}

export type Terms = Pick<LinearEquation, 'eps' | 'a' | 'b' | 'f'>;

export interface IntervalSolver {
  /** The rule's nodes and the interval's right end, as fractions of the interval. */
  readonly points: readonly number[];
  /** Solves on [from, to]; `entry` then reads the result. */
  solve(from: number, to: number): void;
  /** Y[component] at a point is entry(0)*Y[0] + entry(1)*Y[1] + entry(2), with Y at `from`. */
  entry(point: number, component: number, term: number): number;
}

/** The Lagrange basis polynomials on `points`, at t. */
export const lagrangeBasis = (points: readonly number[], t: number): number[] =>
  points.map((own) =>
    points.reduce((product, p) => (p === own ? product : (product * (t - p)) / (own - p)), 1),
  );

/**
 * The unknowns are the values at the nodes, not the derivatives there: in an unresolved layer the
 * derivatives are huge, and summing them would lose every digit.
 */
export function intervalSolver(
  { eps, a, b, f }: Terms,
  { nodes, stages, weights }: CollocationRule,
  slopeScale: number,
): IntervalSolver {
  const endsOnNode = nodes.at(-1) === 1;
  const points = endsOnNode ? nodes : [...nodes, 1];
  // Without a node at 0, the polynomial is fixed by its values at 0 and the nodes.
  const toEnd = endsOnNode || nodes[0] === 0 ? undefined : lagrangeBasis([0, ...nodes], 1);
  const integrals = endsOnNode || toEnd ? stages : [...stages, weights];
  const size = 2 * points.length;
  const width = size + 3;
  const matrix = new Float64Array(size * width);

  function solve(from: number, to: number): void {
    const step = to - from;
    matrix.fill(0);
    for (let j = 0; j < nodes.length; j++) {
      const x = nodes[j] === 1 ? to : from + nodes[j] * step;
      const [convection, reaction, source] = [a(x), b(x) / slopeScale, f(x) / slopeScale];
      if (!Number.isFinite(convection + reaction + source)) {
        throw new LayerfitError(
          'not-finite',
          `A coefficient of the equation is not finite at ${x}.`,
        );
      }
      for (let k = 0; k < integrals.length; k++) {
        const weight = step * integrals[k][j];
        const slopeRow = (2 * k + 1) * width;
        matrix[slopeRow - width + 2 * j + 1] = -weight * slopeScale;
        matrix[slopeRow + 2 * j] = (weight * reaction) / eps;
        matrix[slopeRow + 2 * j + 1] = (weight * convection) / eps;
        matrix[slopeRow + size + 2] += (weight * source) / eps;
      }
    }
    for (let row = 0; row < size; row++) {
      const [start, component] = [row * width, row % 2];
      const extrapolated = toEnd && row >= size - 2;
      matrix[start + row] += 1;
      matrix[start + size + component] = extrapolated ? toEnd[0] : 1;
      for (let j = 0; extrapolated && j < nodes.length; j++) {
        matrix[start + 2 * j + component] = -toEnd[j + 1];
      }
      scaleRow(matrix, start, width, size);
    }
    if (!eliminate(matrix, width, size)) {
      throw new LayerfitError(
        'singular',
        `The collocation equations on [${from}, ${to}] are singular. Use another n.`,
      );
    }
    substituteBack(matrix, width, size);
  }

  return {
    points,
    solve,
    entry: (point, component, term) => matrix[(2 * point + component) * width + size + term],
  };
}
