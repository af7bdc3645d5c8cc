/** Duressa and Reddy (2015), with the layer on the left. */
import { valuesAt, type Equation, type Options, type Row } from './equation.js';
import { stableFourthOrder } from './fourth-order.js';
import { evenNodes, given, innerRows, matrixOf, solveDense, type Nodes } from './solve.js';

const withJunction =
  (junction: (equation: Equation, xp: number, k: number, h: number) => Row) =>
  (equation: Equation, n: number, { tp, inner = n / 2 }: Options = {}): Nodes => {
    const { eps, from, to, left, right } = equation;
    const xp = from + Math.min(tp * eps, (to - from) / 2);
    const rows = [
      given(left),
      ...innerRows(stableFourthOrder, equation, [from, xp], inner),
      junction(equation, xp, (xp - from) / inner, (to - xp) / (n - inner)),
      ...innerRows(stableFourthOrder, equation, [xp, to], n - inner),
      given(right),
    ];
    const x = [...evenNodes(from, xp, inner), ...evenNodes(xp, to, n - inner).slice(1)];
    return { x, y: solveDense(matrixOf(rows)) };
  };

export const terminalPoint = withJunction((equation, xp, k, h) => {
  const { eps, a, b, f } = valuesAt(equation, xp);
  const [E, F, G, H] = stableFourthOrder(equation, xp, h);
  const [s, t] = [(2 * eps) / (k + h), a / (2 * h * E)];
  return [s / k, b - s / h - s / k + t * F, s / h + t * (E + G), f + t * H];
});

export const terminalPointAsPrinted = withJunction((equation, xp, _, h) => {
  const { eps, a, b, f } = valuesAt(equation, xp);
  const [E, F, G, H] = stableFourthOrder(equation, xp, h);
  const d = xp - equation.from;
  const c1 = d * (2 * eps + d * a);
  const c2 = d * d * b - 2 * eps;
  const c3 = d * d * f - 2 * eps * equation.left;
  return [0, F - (2 * h * E * c2) / c1, E + G, H + (2 * h * E * c3) / c1];
});
