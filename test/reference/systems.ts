/** Central and upwind differences for a system that is coupled through values, as the papers write them. */
import type { Fn } from './equation.js';
import { solveDense } from './solve.js';

/** eps*u'' + a*u' + the sum of b[j]*(unknown j) = f for one unknown u, which is given at both ends. */
export interface CoupledEquation {
  eps: number;
  a: Fn;
  b: Fn[];
  f: Fn;
  left: number;
  right: number;
}

/** The weights of u' at three nodes, between the steps hm and hp. */
const SLOPES = {
  central: (_a: number, hm: number, hp: number) => [-1 / (hm + hp), 0, 1 / (hm + hp)],
  upwind: (a: number, hm: number, hp: number) =>
    a > 0 ? [0, -1 / hp, 1 / hp] : [-1 / hm, 1 / hm, 0],
};

/** The values of each unknown at the nodes x. */
export function solveCoupled(
  scheme: keyof typeof SLOPES,
  equations: CoupledEquation[],
  x: number[],
): number[][] {
  const [m, n] = [equations.length, x.length - 1];
  const size = m * (n + 1);
  const rows = x.flatMap((node, i) =>
    equations.map(({ eps, a, b, f, left, right }, k) => {
      const row = new Array<number>(size + 1).fill(0);
      if (i === 0 || i === n) {
        [row[m * i + k], row[size]] = [1, i === 0 ? left : right];
        return row;
      }
      const [hm, hp] = [node - x[i - 1], x[i + 1] - node];
      const second = [2 / (hm * (hm + hp)), -2 / (hm * hp), 2 / (hp * (hm + hp))];
      SLOPES[scheme](a(node), hm, hp).forEach((first, j) => {
        row[m * (i - 1 + j) + k] = eps * second[j] + a(node) * first;
      });
      b.forEach((coefficient, j) => (row[m * i + j] += coefficient(node)));
      row[size] = f(node);
      const scale = Math.max(...row.slice(0, size).map(Math.abs));
      return row.map((entry) => entry / scale);
    }),
  );
  const y = solveDense(rows);
  return equations.map((_, k) => x.map((_, i) => y[m * i + k]));
}
