/** Phaneendra and Mahesh (2017): collocation at seven equally spaced points of each interval. */
import type { Equation } from './equation.js';
import { evenNodes, solveDense, type Nodes } from './solve.js';

/** W[k][j] is the integral from 0 to k + 1 of the j-th Lagrange polynomial on 0..6. */
export const W = [
  [19087, 65112, -46461, 37504, -20211, 6312, -863],
  [18224, 90240, 528, 21248, -12912, 4224, -592],
  [18495, 87480, 31347, 58752, -19683, 5832, -783],
  [18304, 89088, 24576, 96256, 11136, 3072, -512],
  [18575, 87000, 31875, 80000, 58125, 28200, -1375],
  [17712, 93312, 11664, 117504, 11664, 93312, 17712],
].map((row) => row.map((weight) => weight / 60480));

/** One system for y and y' at every point, interleaved. */
export function sevenPointsOn({ eps, a, b, f, left, right }: Equation, x: number[]): Nodes {
  const size = 12 * (x.length - 1) + 2;
  const rows: number[][] = [];
  const newRow = (entries: [number, number][]) => {
    const row = new Array<number>(size + 1).fill(0);
    for (const [column, value] of entries) row[column] += value;
    rows.push(row);
  };
  const condition = (column: number, value: number) =>
    newRow([
      [column, 1],
      [size, value],
    ]);
  condition(0, left);
  for (let i = 0; i < x.length - 1; i++) {
    const h = (x[i + 1] - x[i]) / 6;
    const y = (j: number) => 12 * i + 2 * j;
    for (let k = 1; k <= 6; k++) {
      const [values, slopes] = [0, 1].map((d): [number, number][] => [
        [y(k) + d, 1],
        [y(0) + d, -1],
      ]);
      W[k - 1].forEach((weight, j) => {
        const [t, w] = [x[i] + j * h, (h * weight) / eps];
        values.push([y(j) + 1, -h * weight]);
        slopes.push([y(j), w * b(t)], [y(j) + 1, w * a(t)], [size, w * f(t)]);
      });
      newRow(values);
      newRow(slopes);
    }
  }
  condition(size - 2, right);
  return { x, y: solveDense(rows).filter((_, index) => index % 12 === 0) };
}

export const sevenPoints = (equation: Equation, n: number) =>
  sevenPointsOn(equation, evenNodes(equation.from, equation.to, n));
