import { combined } from './equation.js';
import type { Equation, Options, Row, RowFormula, UnequalRowFormula } from './equation.js';

export interface Nodes {
  x: number[];
  y: number[];
}

/** Gaussian elimination with row pivoting. Each row ends with its right side. */
export function solveDense(rows: number[][]): number[] {
  const size = rows.length;
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    for (let i = k + 1; i < size; i++) {
      const factor = rows[i][k] / rows[k][k];
      for (let j = k; factor !== 0 && j <= size; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  const y = new Array<number>(size);
  for (let i = size - 1; i >= 0; i--) {
    let rest = rows[i][size];
    for (let j = i + 1; j < size; j++) rest -= rows[i][j] * y[j];
    y[i] = rest / rows[i][i];
  }
  return y;
}

export const given = (value: number): Row => [0, 1, 0, value];

export function matrixOf(rows: Row[]): number[][] {
  return rows.map(([E, F, G, H], i) => [...rows.map((_, j) => [E, F, G][j - i + 1] ?? 0), H]);
}

export const evenNodes = (from: number, to: number, n: number) =>
  Array.from({ length: n + 1 }, (_, i) => from + ((to - from) * i) / n);

/** The rows at the inner nodes of n equal steps. */
export const innerRows = (
  formula: RowFormula,
  equation: Equation,
  [from, to]: number[],
  n: number,
  options?: Options,
) =>
  evenNodes(from, to, n)
    .slice(1, -1)
    .map((x) => formula(equation, x, (to - from) / n, options));

export const onEqualSteps =
  (formula: RowFormula) =>
  (equation: Equation, n: number, options?: Options): Nodes => {
    const { from, to, left, right } = equation;
    const rows = [
      given(left),
      ...innerRows(formula, equation, [from, to], n, options),
      given(right),
    ];
    return { x: evenNodes(from, to, n), y: solveDense(matrixOf(rows)) };
  };

/** The values at the nodes x. `isFine` tells which of them lie inside a fine part. */
export type MeshSolver = (
  equation: Equation,
  x: number[],
  isFine?: (i: number) => boolean,
) => number[];

export const onNodes =
  (formula: UnequalRowFormula): MeshSolver =>
  (equation, x, isFine = () => false) => {
    const rows = x
      .slice(1, -1)
      .map((node, i) => formula(equation, node, node - x[i], x[i + 2] - node, +isFine(i + 1)))
      // Rows of one size, so that the pivots are not chosen by the steps.
      .map((row) => combined([1 / Math.hypot(row[0], row[1], row[2]), row]));
    return solveDense(matrixOf([given(equation.left), ...rows, given(equation.right)]));
  };

/** Cancels an error of order 1, by a second solve with every cell halved. */
export const extrapolated =
  (solver: MeshSolver): MeshSolver =>
  (equation, x) => {
    const halved = x.flatMap((node, i) => (i === 0 ? node : [(x[i - 1] + node) / 2, node]));
    const fine = solver(equation, halved);
    return solver(equation, x).map((value, i) => 2 * fine[2 * i] - value);
  };

export const onEvenNodes =
  (solver: MeshSolver) =>
  (equation: Equation, n: number): Nodes => {
    const x = evenNodes(equation.from, equation.to, n);
    return { x, y: solver(equation, x) };
  };
