/** The references are written from the papers' corrected formulas, with no care for speed or range. */

export type Fn = (x: number) => number;

/** eps*y'' + a*y' + b*y = f on [from, to], with y given at both ends. */
export interface Equation extends Record<`${'' | 'd' | 'd2' | 'd3' | 'd4'}${'a' | 'b' | 'f'}`, Fn> {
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
/** `fine` is 1 at a node inside a fine part of the mesh. */
export type UnequalRowFormula = (
  equation: Equation,
  x: number,
  hm: number,
  hp: number,
  fine?: number,
) => Row;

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

/** A sum of multiples. A row also stands for the quantity E*y[i-1] + F*y[i] + G*y[i+1] - H. */
export const combined = (...terms: [factor: number, row: Row][]) =>
  [0, 1, 2, 3].map((k) => terms.reduce((sum, [factor, row]) => sum + factor * row[k], 0)) as Row;

/** The value at the node on this side, or at the row's own node for 0. */
export const nodal = (side: number): Row => [+(side < 0), +(side === 0), +(side > 0), 0];

export const constant = (value: number): Row => [0, 0, 0, -value];

/** The slope of the chord to the node at the signed distance d. */
export const chord = (d: number) => combined([1 / d, nodal(d)], [-1 / d, nodal(0)]);

export const secondDifference = (hm: number, hp: number) =>
  combined([2 / (hm + hp), chord(hp)], [-2 / (hm + hp), chord(-hm)]);

/** a*y' + b*y - f at x, given y' and y there. */
export const lowerTerms = ({ a, b, f }: Equation, x: number, slope: Row, value: Row) =>
  combined([a(x), slope], [b(x), value], [-1, constant(f(x))]);

/** What a quantity gains from the cell before the node to the cell after it. */
export const jump = (onCell: (d: number) => Row, hm: number, hp: number) =>
  combined([1, onCell(hp)], [-1, onCell(-hm)]);
