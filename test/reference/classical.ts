import { centred, chord, combined, coth, lowerTerms, nodal, secondDifference } from './equation.js';
import { valuesAt, type RowFormula, type UnequalRowFormula } from './equation.js';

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

/** Exactness on the layer fixes E/G, and whatever sigma is, G*hp - E*hm = a. */
export const unequalIlin: UnequalRowFormula = (equation, x, hm, hp) => {
  const { eps, a, b, f } = valuesAt(equation, x);
  const ratio = -Math.expm1((-a * hp) / eps) / Math.expm1((a * hm) / eps);
  const [E, G] = [a / (hp / ratio - hm), a / (hp - ratio * hm)];
  return [E, b - E - G, G, f];
};

/** Central differences where the mesh is fine, and midpoint upwind elsewhere. */
export const hybrid: UnequalRowFormula = (equation, x, hm, hp, fine = 0) => {
  if (fine) return central(equation, x, hm, hp);
  const d = equation.a(x) > 0 ? hp : -hm;
  const mean = combined([1 / 2, nodal(0)], [1 / 2, nodal(d)]);
  return combined(
    [equation.eps, secondDifference(hm, hp)],
    [1, lowerTerms(equation, x + d / 2, chord(d), mean)],
  );
};

/** G*u^2 + F*u + E has the roots exp(r*h), and is b at u = 1. */
export const fittedTwoRoots: RowFormula = (equation, x, h) => {
  const { eps, a, b, f } = valuesAt(equation, x);
  const discriminant = a * a - 4 * eps * b;
  const spread = Math.sqrt(Math.abs(discriminant)) / (2 * eps);
  const centre = -a / (2 * eps);
  const far = centre + (a > 0 ? -spread : spread);
  /** (exp(r1*d) - 1)*(exp(r2*d) - 1). */
  const product = (d: number) =>
    discriminant < 0
      ? Math.expm1(centre * d) ** 2 + 4 * Math.exp(centre * d) * Math.sin((spread * d) / 2) ** 2
      : Math.expm1(far * d) * Math.expm1((b / (eps * far)) * d);
  const [E, G] = [b / product(-h), b / product(h)];
  return [E, b - E - G, G, f];
};
