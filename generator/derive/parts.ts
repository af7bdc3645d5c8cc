/** The four parts of the row `diffusion*D2(y) + convection*D1(y) + reaction*y = source`. */
import { call, mul, num, sum, sym, type Expr } from '../expression/expr.js';
import type { Formula } from '../scheme/derivation.js';
import { PARTS } from '../scheme/schema.js';
import { UNKNOWN } from '../scheme/symbols.js';

export type Part = (typeof PARTS)[number];
export type Parts = Readonly<Record<Part, Expr>>;

export const listOf = (parts: Parts): Expr[] => PARTS.map((part) => parts[part]);

export const partsFrom = (make: (part: Part, index: number) => Expr): Parts =>
  Object.fromEntries(PARTS.map((part, index) => [part, make(part, index)])) as Parts;

export const mapParts = (parts: Parts, change: (e: Expr) => Expr): Parts =>
  partsFrom((part) => change(parts[part]));

const LETTERS = ['A', 'B', 'C', 'H'].map(sym);

/** The row in letters, and then what each letter stands for. */
export function rowFormulas(parts: Parts, unequal: boolean): Formula[] {
  const y = sym(UNKNOWN);
  const operands = [call('D2', y), call('D1', y, ...(unequal ? [num(-1), num(1)] : [])), y];
  return [
    { left: sum(operands.map((operand, k) => mul(LETTERS[k], operand))), right: LETTERS[3] },
    ...listOf(parts).map((right, k) => ({ left: LETTERS[k], right })),
  ];
}
