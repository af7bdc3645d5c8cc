/** Phaneendra, Reddy and Prasad, with the coefficients taken at the half points. */
import { coth, type RowFormula } from './equation.js';

const withFactor =
  (sigma: (z: number) => number): RowFormula =>
  ({ eps, a, b, f }, x, h) => {
    const [m, p] = [x - h / 2, x + h / 2];
    const z = (a(x) * h) / (2 * eps);
    const Wm = (1 / 3 - z / 6) / (1 - (b(m) * h * h) / (8 * eps));
    const Wp = (1 / 3 + z / 6) / (1 - (b(p) * h * h) / (8 * eps));
    const E = (sigma(z) * eps) / h ** 2 - a(x) / (6 * h) + Wm * (b(m) / 2 - a(m) / h);
    const G = (sigma(z) * eps) / h ** 2 + a(x) / (6 * h) + Wp * (b(p) / 2 + a(p) / h);
    return [E, b(x) / 3 + Wm * b(m) + Wp * b(p) - E - G, G, f(x) / 3 + Wm * f(m) + Wp * f(p)];
  };

export const vanVeldhuizen = withFactor(() => 1);
export const vanVeldhuizenFitted = withFactor((z) => z * coth(z) - (z * z) / 3);
