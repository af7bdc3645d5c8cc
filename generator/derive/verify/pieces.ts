/** The pieces of a row that switches, and those among them that can hold as the steps shrink. */
import { LayerfitError } from '../../errors.js';
import { num, sub, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { substitute, symbolsOf } from '../../language/expression/traverse.js';
import { Atoms } from '../algebra/atoms.js';
import { definiteSign, isPositive } from '../algebra/positive-symbols.js';
import { Ratio } from '../algebra/ratio.js';
import type { Context } from '../context/context.js';
import { listOf, mapParts, type Parts } from '../declaration/parts.js';
import { STEP_RATIO, Truncation } from './truncation.js';

/** One branch of a row. It applies where each `left < right` (or `<=`) is as `holds` says. */
export interface Piece {
  readonly parts: Parts;
  readonly conditions: readonly { left: Expr; right: Expr; holds: boolean }[];
}

/** Every piece, with its local values written out and these values of the options put in. */
export function piecesOf(
  stated: Parts,
  options: ReadonlyMap<string, Expr>,
  context: Context,
): Piece[] {
  const { definitions, switches } = context;
  const written = (e: Expr): Expr => substitute(definitions.inlined(e), options);
  const parts = mapParts(stated, written);
  const read = symbolsOf(...listOf(parts));
  // A condition comes after any that it reads, so the last are looked at first.
  const conditions = [...switches.conditions].reverse().flatMap(([symbol, { args }]) => {
    if (!read.has(symbol)) return [];
    const [left, right] = args.map(written);
    symbolsOf(left, right).forEach((name) => read.add(name));
    return { symbol, left, right };
  });
  return Array.from({ length: 2 ** conditions.length }, (_, bits) => {
    const truths = conditions.map((_, k) => ((bits >> k) & 1) === 0);
    const values = new Map(conditions.map(({ symbol }, k) => [symbol, num(Number(truths[k]))]));
    const chosen = (e: Expr): Expr => substitute(e, values);
    return {
      parts: mapParts(parts, chosen),
      conditions: conditions.map(({ left, right }, k) => ({
        left: chosen(left),
        right: chosen(right),
        holds: truths[k],
      })),
    };
  });
}

const isNotNegative = (symbol: string): boolean =>
  isPositive(symbol) || symbol === STEP_RATIO || /^~(abs|sqrt)\(/.test(symbol);

/** For short steps a margin has the sign of its leading term: that of `key`, or else its own. */
function limitingSign(margin: Expr, truncation: Truncation): { key: string; sign: number } {
  try {
    const { factor } = truncation.leadingTermOf(margin);
    const [{ coefficient, monomial }] = factor.top.content.terms;
    const signed = monomial.filter(([symbol, k]) => k % 2 !== 0 && !isNotNegative(symbol));
    const rest = Ratio.of(factor.top.primitive, factor.bottom);
    const own = definiteSign(rest, isNotNegative);
    const key = `${signed.map(([symbol]) => symbol).join()} ${own ? '' : rest.key}`.trim();
    return { key, sign: coefficient.sign * (own || 1) };
  } catch (error) {
    if (error instanceof LayerfitError) return { key: printText(margin), sign: 1 };
    throw error;
  }
}

/**
 * The rows that can hold at a point as the steps shrink at fixed eps. So abs(a)*h/eps < 2 holds, and
 * a[1/2] > 0 goes with a[-1/2] > 0. A point on the edge of a condition is left out.
 */
export function limitingRows(pieces: readonly Piece[], context: Context): Parts[] {
  const truncation = new Truncation(new Atoms(), pieces[0].parts, context);
  const possible = pieces.filter(({ conditions }) => {
    const signs = new Map([['', 1]]);
    return conditions.every(({ left, right, holds }) => {
      const { key, sign } = limitingSign(sub(right, left), truncation);
      const needed = holds ? sign : -sign;
      return signs.set(key, signs.get(key) ?? needed).get(key) === needed;
    });
  });
  const textOf = (parts: Parts): string =>
    listOf(parts)
      .map((part) => printText(part))
      .join();
  const rows = possible.map(({ parts }) => parts);
  return rows.length > 1
    ? [...new Map(rows.map((parts) => [textOf(parts), parts])).values()]
    : rows;
}
