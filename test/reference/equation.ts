/** The references are written from the papers' corrected formulas, with no care for speed or range. */

export type Fn = (x: number) => number;

/** eps*y'' + a*y' + b*y = f on [from, to], with y given at both ends. */
export interface Equation extends Record<`${'' | 'd' | 'd2'}${'a' | 'b' | 'f'}`, Fn> {
  eps: number;
  from: number;
  to: number;
  left: number;
  right: number;
}

/** E*y[i-1] + F*y[i] + G*y[i+1] = H. */
export type Row = [E: number, F: number, G: number, H: number];
export type Options = Record<string, number>;
export type RowFormula = (equation: Equation, x: number, h: number, options?: Options) => Row;
export type UnequalRowFormula = (equation: Equation, x: number, hm: number, hp: number) => Row;

export const coth = (z: number) => 1 / Math.tanh(z);

export function valuesAt(equation: Equation, x: number) {
  const { eps, a, da, d2a, b, db, d2b, f, df, d2f } = equation;
  return {
    eps,
    ...{ a: a(x), da: da(x), d2a: d2a(x) },
    ...{ b: b(x), db: db(x), d2b: d2b(x) },
    ...{ f: f(x), df: df(x), d2f: d2f(x) },
  };
}

/** A*D2(y) + B*D1(y) + C*y = H with central differences. */
export const centred = (A: number, B: number, C: number, H: number, h: number): Row => [
  A / h ** 2 - B / (2 * h),
  C - (2 * A) / h ** 2,
  A / h ** 2 + B / (2 * h),
  H,
];
