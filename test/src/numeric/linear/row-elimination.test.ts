import { expect, it } from 'vitest';
import { eliminateRows } from '../../../../src/numeric/linear/row-elimination.js';
import { RowSum, SparseRows } from '../../../../src/numeric/linear/sparse-rows.js';

function matrixOf(rows: [column: number, value: number][][]) {
  const [matrix, row] = [new SparseRows(), new RowSum(rows.length)];
  for (const entries of rows) {
    for (const entry of entries) row.add(...entry);
    row.moveTo(matrix);
  }
  return matrix;
}

const ones = (size: number) => new Float64Array(size).fill(1);
const guide = (size: number) => ({
  typical: ones(size),
  rowBlocks: ones(size),
  columnBlocks: ones(size),
});

/** Wright's two-point problem with joined ends, on which row pivoting grows exponentially. */
function wright(steps: number) {
  const [c, s] = [Math.cosh(0.3), Math.sinh(0.3)].map((entry) => entry * Math.exp(-0.05));
  const rows: [number, number][][] = [];
  for (let k = 0; k < 2 * steps; k++)
    rows.push([
      [k, -c],
      [k ^ 1, -s],
      [k + 2, 1],
    ]);
  for (const k of [0, 1])
    rows.push([
      [k, 1],
      [2 * steps + k, 1],
    ]);
  return matrixOf(rows);
}

it('is stable where a condition joins the ends, at a cost linear in the length', () => {
  const [short, long] = [400, 4000].map((steps) => {
    const [matrix, size] = [wright(steps), 2 * steps + 2];
    const exact = ones(size).map((_, i) => Math.sin(i));
    const factors = eliminateRows(matrix, guide(size), Infinity)!;
    const found = factors.solve(exact.map((_, r) => matrix.times(r, exact)));
    expect(Math.max(...found.map((value, i) => Math.abs(value - exact[i])))).toBeLessThan(1e-13);
    return factors.operations;
  });
  expect(long / short).toBeLessThan(10.5);
});

it('gives no finite solution of a singular matrix, and no factors past the limit', () => {
  const singular = matrixOf([
    [
      [0, 1],
      [1, 2],
    ],
    [
      [0, 2],
      [1, 4],
    ],
  ]);
  expect([...eliminateRows(singular, guide(2), Infinity)!.solve(ones(2))]).toEqual([NaN, NaN]);
  expect(eliminateRows(wright(50), guide(102), 400)).toBeUndefined();
});
