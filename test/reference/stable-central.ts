/** Sirisha and Reddy (2014). */
import { centred, coth, valuesAt, type RowFormula } from './equation.js';

export const fittedStableCentral: RowFormula = (equation, x, h) => {
  const { eps, a, da, b, db, f, df } = valuesAt(equation, x);
  const [m, z] = [(h * h * a) / (6 * eps), (a * h) / eps];
  const sigma = ((3 * z) / (6 + z * z)) * coth(z / 2);
  return centred(sigma * (eps + m * a), a + m * (da + b), b + m * db, f + m * df, h);
};

export const fittedStableCentralAsPrinted: RowFormula = (equation, x, h) => {
  const { eps, a, da, b, db, f, df } = valuesAt(equation, x);
  const start = valuesAt(equation, equation.from);
  const [m, z0] = [(h * h * a) / (6 * eps), (start.a * h) / eps];
  const sigma = ((3 * z0) / (6 + z0 * z0)) * coth((z0 - (h * start.b) / start.a) / 2);
  return centred(sigma * (eps + m * a), a + 2 * h * m * (da + b), b + m * db, f + m * df, h);
};
