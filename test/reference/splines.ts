import { chord, combined, coth, jump, lowerTerms, nodal, secondDifference } from './equation.js';
import type { Equation, Row, RowFormula, UnequalRowFormula } from './equation.js';
import { evenNodes, solveDense, type Nodes } from './solve.js';

/** Mamatha, Soujanya and Phaneendra. */
export const mixedSpline: RowFormula = ({ eps, a, b, f }, x, h, options = {}) => {
  const { alpha = 1 / 12, beta = 5 / 6, gamma = -2 } = options;
  const [m, p] = [x - h, x + h];
  const z = (a(x) * h) / (2 * eps);
  const K = ((2 * alpha + beta) * z * coth(z) * eps) / h ** 2;
  return [
    K + (alpha * (a(p) - 3 * a(m)) - beta * a(x)) / (2 * h) + alpha * b(m),
    gamma * K + (2 * alpha * (a(m) - a(p))) / h + beta * b(x),
    K + (alpha * (3 * a(p) - a(m)) + beta * a(x)) / (2 * h) + alpha * b(p),
    alpha * f(m) + beta * f(x) + alpha * f(p),
  ];
};

/** Sangeetha, Mahesh and Phaneendra (2019). */
export const trigonometricSpline: RowFormula = ({ eps, a, b, f }, x, h, options = {}) => {
  const { alpha = 1 / 12, beta = 5 / 12, omega = -1 / (20 * eps) } = options;
  const [m, p] = [x - h, x + h];
  const Wm = alpha + 2 * beta * omega * h * a(x);
  const Wp = alpha - 2 * beta * omega * h * a(x);
  return [
    eps / h ** 2 + (Wp * a(p) - 3 * Wm * a(m) - 2 * beta * a(x)) / (2 * h) + Wm * b(m),
    (-2 * eps) / h ** 2 + (2 * (Wm * a(m) - Wp * a(p))) / h + 2 * beta * b(x),
    eps / h ** 2 + (3 * Wp * a(p) - Wm * a(m) + 2 * beta * a(x)) / (2 * h) + Wp * b(p),
    Wm * f(m) + 2 * beta * f(x) + Wp * f(p),
  ];
};

/** The slope is continuous, with y'' from the equation and y' from the parabola. */
export const cubicSpline: UnequalRowFormula = (equation, x, hm, hp) => {
  const slopeAt = (d: number) => combined([1, chord(hp)], [d - hp / 2, secondDifference(hm, hp)]);
  const minusEpsM = (d: number) => lowerTerms(equation, x + d, slopeAt(d), nodal(d));
  return combined(
    [equation.eps, jump(chord, hm, hp)],
    [hm / 6, minusEpsM(-hm)],
    [(hm + hp) / 3, minusEpsM(0)],
    [hp / 6, minusEpsM(hp)],
  );
};

const viscosity = ({ eps, a }: Equation, x: number, h: number) =>
  ((a(x) * h) / 2) * coth((a(x) * h) / (2 * eps));

/** Each cell's cubic meets the equation at both ends. With S' continuous, so is S''. */
export const bSplineRow: RowFormula = (equation, x, h) => {
  const slopeOn = (d: number): Row => {
    // S' is chord - d*(2*M0 + M1)/6 at the node, and chord + d*(M0 + 2*M1)/6 at the far end.
    const [a0, a1] = [equation.a(x), equation.a(x + d)];
    const [r0, r1] = [0, d].map((at) => lowerTerms(equation, x + at, chord(d), nodal(at)));
    return chord(d).map((entry, k) => {
      const [M0, M1] = solveDense([
        [viscosity(equation, x, h) - (a0 * d) / 3, (-a0 * d) / 6, -r0[k]],
        [(a1 * d) / 6, viscosity(equation, x + d, h) + (a1 * d) / 3, -r1[k]],
      ]);
      return entry - (d * (2 * M0 + M1)) / 6;
    }) as Row;
  };
  return jump(slopeOn, h, h);
};

/** Solves for the coefficients of the n + 3 B-splines. */
export function bSpline(equation: Equation, n: number): Nodes {
  const { a, b, f, from, to, left, right } = equation;
  const [x, h] = [evenNodes(from, to, n), (to - from) / n];
  const [VALUE, SLOPE, CURVATURE] = [
    [1 / 6, 2 / 3, 1 / 6],
    [-1 / (2 * h), 0, 1 / (2 * h)],
    [1 / h ** 2, -2 / h ** 2, 1 / h ** 2],
  ];
  const atNode = (i: number, weights: number[], value: number) => [
    ...Array.from({ length: n + 3 }, (_, j) => weights[j - i] ?? 0),
    value,
  ];
  const collocation = x.map((node, i) => {
    const eta = viscosity(equation, node, h);
    const weights = VALUE.map(
      (value, k) => eta * CURVATURE[k] + a(node) * SLOPE[k] + b(node) * value,
    );
    return atNode(i, weights, f(node));
  });
  const c = solveDense([atNode(0, VALUE, left), ...collocation, atNode(n, VALUE, right)]);
  return { x, y: x.map((_, i) => (c[i] + 4 * c[i + 1] + c[i + 2]) / 6) };
}
