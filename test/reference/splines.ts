import { coth, type RowFormula } from './equation.js';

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
