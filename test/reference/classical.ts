import { centred, coth, valuesAt, type RowFormula, type UnequalRowFormula } from './equation.js';

export const central: UnequalRowFormula = (equation, x, hm, hp) => {
  const { eps, a, b, f } = valuesAt(equation, x);
  const E = (2 * eps) / (hm * (hm + hp)) - a / (hm + hp);
  const G = (2 * eps) / (hp * (hm + hp)) + a / (hm + hp);
  return [E, b - E - G, G, f];
};

export const upwind: UnequalRowFormula = (equation, x, hm, hp) => {
  const { eps, a, b, f } = valuesAt(equation, x);
  const E = (2 * eps) / (hm * (hm + hp)) - (a < 0 ? a / hm : 0);
  const G = (2 * eps) / (hp * (hm + hp)) + (a > 0 ? a / hp : 0);
  return [E, b - E - G, G, f];
};

export const ilin: RowFormula = (equation, x, h) => {
  const { eps, a, b, f } = valuesAt(equation, x);
  const z = (a * h) / (2 * eps);
  return centred(z * coth(z) * eps, a, b, f, h);
};
