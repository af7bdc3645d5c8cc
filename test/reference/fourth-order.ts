import { centred, coth, valuesAt, type Equation, type RowFormula } from './equation.js';

/** Choo and Schultz (1993), as used by Duressa and Reddy (2015). */
export const stableFourthOrder: RowFormula = (equation, x, h) => {
  const { eps, a, da, d2a, b, db, d2b, f, df, d2f } = valuesAt(equation, x);
  const p = (a * a) / eps + 2 * da + b;
  const q = (a * (da + b)) / eps + d2a + 2 * db;
  const r = (a * db) / eps + d2b;
  const S = eps / h ** 2 + p / 12;
  const T = a / (2 * h) + (h * q) / 24;
  return [S - T, b + (h * h * r) / 12 - 2 * S, S + T, f + ((h * h) / 12) * ((a * df) / eps + d2f)];
};

function weighted(equation: Equation, x: number, h: number, sigma: number, T: number) {
  const { eps, a, da, d2a, b, db, d2b, f, df, d2f } = valuesAt(equation, x);
  const S = (sigma * h * h) / 12;
  const P = sigma * eps + S * (2 * da + b) + T * a;
  const Q = a + S * (d2a + 2 * db) + T * (da + b);
  return centred(P, Q, b + S * d2b + T * db, f + S * d2f + T * df, h);
}

/** Kumara Swamy, Phaneendra and Reddy (2018). */
export const fittedFourthOrder: RowFormula = (equation, x, h) => {
  const { eps, a } = valuesAt(equation, x);
  const z = (a * h) / (2 * eps);
  const sigma = (z * coth(z) - (2 * z * z) / 3) / (1 - (z * z) / 3);
  return weighted(equation, x, h, sigma, ((2 - sigma) * a * h * h) / (12 * eps));
};

export const uniformFourthOrder: RowFormula = (equation, x, h) => {
  const z = (equation.a(x) * h) / (2 * equation.eps);
  return weighted(equation, x, h, 1, (h / 2) * (coth(z) - 1 / z));
};
