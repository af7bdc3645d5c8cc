/** File, Gadisa, Aga and Reddy (2017), and its fitted form by Ayalew, Kiltu and Duressa (2021). */
import { centred, coth, valuesAt, type Fn, type RowFormula } from './equation.js';

const variant =
  ({ fitted = false, frozen = false, lastSign = 1 }): RowFormula =>
  (equation, x, h) => {
    const { eps, a, da, d2a, b, db, d2b, f, df, d2f } = valuesAt(equation, x);
    const D2 = (g: Fn) => (g(x - h) - 2 * g(x) + g(x + h)) / h ** 2;
    const [k, w, z] = [(h * h) / 12, (h ** 4 * b) / (72 * eps), (a * h) / eps];
    let A = eps + k * ((a * a) / eps + b + 2 * da) + w * ((a * a) / eps - b - 2 * da);
    let B = a + k * ((a * (da + b)) / eps + d2a + 2 * db);
    B += lastSign * w * ((a * (da + b)) / eps - d2a - 2 * db);
    let C = b + k * ((a * db) / eps + d2b) + w * ((a * db) / eps - d2b);
    let H = f + k * ((a * df) / eps - 2 * d2f) + w * ((a * df) / eps - d2f);
    H += ((h * h) / 4) * D2(equation.f) + (h ** 4 / 72) * D2(equation.d2f);
    if (frozen) [A, B, C] = [A - 6 * k * da, B - 3 * k * (d2a + 2 * db), C - 3 * k * d2b];
    const sigma = fitted ? ((6 * z) / (12 + z * z)) * coth(z / 2) : 1;
    return centred(sigma * A, B, C, H, h);
  };

export const pade = variant({});
export const padeAsPrinted = variant({ lastSign: -1 });
export const fittedPade = variant({ fitted: true });
export const fittedPadeAsPrinted = variant({ fitted: true, frozen: true });
