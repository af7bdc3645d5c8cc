/** The four parts of the row `diffusion*D2(y) + convection*D1(y) + reaction*y = source`. */
import { call, isNumber, mul, num, sum, sym, ZERO } from '../../language/expression/expr.js';
import type { Expr } from '../../language/expression/expr.js';
import type { Formula } from './derivation.js';
import { PARTS } from './schema.js';
import type { Row } from './scheme.js';
import { UNKNOWN } from './symbols.js';

export type Part = (typeof PARTS)[number];
export type Parts = Readonly<Record<Part, Expr>>;

export const listOf = (parts: Parts): Expr[] => PARTS.map((part) => parts[part]);

/** The parts of a row, and the values that they read by name. */
export const expressionsOf = (row: Parts & Pick<Row, 'locals'>): Expr[] => [
  ...listOf(row),
  ...(row.locals ?? []).map(({ value }) => value),
];

export const partsFrom = (make: (part: Part, index: number) => Expr): Parts =>
  Object.fromEntries(PARTS.map((part, index) => [part, make(part, index)])) as Parts;

export const mapParts = (parts: Parts, change: (e: Expr) => Expr): Parts =>
  partsFrom((part) => change(parts[part]));

/** Working symbols, so that a local value of the same name is not taken for one. */
export const LETTERS = ['A', 'B', 'C', 'H'].map((letter) => [`@${letter}`, letter] as const);

/** The row in letters, and then what each letter stands for. Parts that are 0 may be left out. */
export function rowFormulas(parts: Parts, unequal: boolean, isBrief = false): Formula[] {
  const y = sym(UNKNOWN);
  const operands = [call('D2', y), call('D1', y, ...(unequal ? [num(-1), num(1)] : [])), y];
  const letters = listOf(parts).map((part, k) =>
    isBrief && isNumber(part, 0) ? ZERO : sym(LETTERS[k][0]),
  );
  return [
    { left: sum(operands.map((operand, k) => mul(letters[k], operand))), right: letters[3] },
    ...listOf(parts).flatMap((right, k) =>
      letters[k] === ZERO ? [] : { left: letters[k], right },
    ),
  ];
}
