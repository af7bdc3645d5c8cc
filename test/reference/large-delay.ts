/** Ejere, Duressa, Woldaregay and Dinka (2022): eps*y'' + b*y + c*y(x - delay) = f, b < 0. */
import type { Equation, Fn, Row, RowFormula } from './equation.js';
import { evenNodes, given, matrixOf, solveDense, type Nodes } from './solve.js';

export interface DelayEquation extends Equation {
  c: Fn;
  delay: number;
  history: Fn;
}

function K({ eps, b }: Equation, x: number, h: number) {
  const theta = h * Math.sqrt(-b(x) / eps);
  return ((eps / h ** 2) * (theta / 2) ** 2) / Math.sinh(theta / 2) ** 2;
}

export const fittedReaction: RowFormula = (equation, x, h) => {
  const k = K(equation, x, h);
  return [k, equation.b(x) - 2 * k, k, equation.f(x)];
};

function withDelay(
  { from, to, right, c, delay, history }: DelayEquation,
  n: number,
  rowAt: (x: number, h: number, i: number) => Row,
): Nodes {
  const [x, h] = [evenNodes(from, to, n), (to - from) / n];
  const m = Math.round(delay / h);
  const inner = x.slice(1, -1).map((node, k) => rowAt(node, h, k + 1));
  const matrix = matrixOf([given(history(from)), ...inner, given(right)]);
  for (let i = 1; i < n; i++) {
    if (i <= m) matrix[i][n + 1] -= c(x[i]) * history(x[i] - delay);
    else matrix[i][i - m] += c(x[i]);
  }
  return { x, y: solveDense(matrix) };
}

export const largeDelay = (equation: DelayEquation, n: number) =>
  withDelay(equation, n, (x, h) => fittedReaction(equation, x, h));

/** On [0, 2] with the delay 1. */
export const largeDelayAsPrinted = (equation: DelayEquation, n: number) =>
  withDelay(equation, n, (x, h, i) => {
    const { b, c, f, history } = equation;
    let k = 0;
    if (i < n / 8) k = K(equation, 0, h);
    if (i >= (3 * n) / 8 && i < (5 * n) / 8) k = K(equation, 1, h);
    if (i >= (7 * n) / 8) k = K(equation, 2, h);
    const u = (f(1 - h) - c(1 - h) * history(-h)) / b(1 - h);
    return [k, b(x) - 2 * k, k, i === n / 2 ? -u : f(x)];
  });
