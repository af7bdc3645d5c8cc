/** The pieces of a row that switches, and those among them that can hold as the steps shrink. */
import { LayerfitError } from '../../errors.js';
import { num, sub, ZERO, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { substitute, symbolsOf } from '../../language/expression/traverse.js';
import { Atoms } from '../algebra/atoms.js';
import { Polynomial } from '../algebra/polynomial.js';
import { signedPart } from '../algebra/positive-symbols.js';
import type { Context } from '../context/context.js';
import { listOf, mapParts, type Parts } from '../declaration/parts.js';
import { mapPoints } from '../declaration/symbols.js';
import { Truncation } from './truncation.js';

/** One branch of a row. It applies where each `left < right` (or `<=`) is as `holds` says. */
export interface Piece {
  readonly parts: Parts;
  readonly conditions: readonly { left: Expr; right: Expr; orEqual?: boolean; holds: boolean }[];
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
  const conditions = [...switches.conditions]
    .reverse()
    .flatMap(([symbol, { name: relation, args }]) => {
      if (!read.has(symbol)) return [];
      const [left, right] = args.map(written);
      symbolsOf(left, right).forEach((name) => read.add(name));
      return { symbol, left, right, orEqual: relation === '<=' };
    });
  return Array.from({ length: 2 ** conditions.length }, (_, bits) => {
    const truths = conditions.map((_, k) => ((bits >> k) & 1) === 0);
    const values = new Map(conditions.map(({ symbol }, k) => [symbol, num(Number(truths[k]))]));
    const chosen = (e: Expr): Expr => substitute(e, values);
    return {
      parts: mapParts(parts, chosen),
      conditions: conditions.map(({ left, right, orEqual }, k) => ({
        left: chosen(left),
        right: chosen(right),
        orEqual,
        holds: truths[k],
      })),
    };
  });
}

export interface LimitingRow {
  readonly parts: Parts;
  /** Set for a piece that holds just for equations without this coefficient. */
  readonly absent?: string;
}

/** For short steps a margin has the sign of its leading term: `sign` times that of `key`, if any. */
function limitingSign(margin: Expr, truncation: Truncation): { key: string; sign: number } {
  try {
    if (truncation.atoms.toRatio(margin).isZero) return { key: '', sign: 0 };
    const { top } = signedPart(truncation.leadingTermOf(margin).factor);
    const { sign } = top.ordered[0].coefficient;
    return { key: top.value ? '' : top.mul(Polynomial.constant(sign)).key, sign };
  } catch (error) {
    if (error instanceof LayerfitError) return { key: printText(margin), sign: 1 };
    throw error;
  }
}

function canHold(
  { conditions }: Piece,
  absent: string | undefined,
  truncation: Truncation,
): boolean {
  const signs = new Map([['', 1]]);
  return conditions.every(({ left, right, orEqual, holds }) => {
    const margin = mapPoints(sub(right, left), ({ name }) => (name === absent ? ZERO : undefined));
    const { key, sign } = limitingSign(margin, truncation);
    if (sign === 0) return holds === orEqual;
    const needed = holds ? sign : -sign;
    return signs.set(key, signs.get(key) ?? needed).get(key) === needed;
  });
}

/**
 * The rows that can hold as the steps shrink at fixed eps. So abs(a)*h/eps < 2 holds, and a[1/2] > 0
 * goes with a[-1/2] > 0. A single point on the edge of a condition is left out, but not an equation
 * that lies there throughout, as one with no a or no b may.
 */
export function limitingRows(
  stated: Parts,
  options: ReadonlyMap<string, Expr>,
  context: Context,
): LimitingRow[] {
  const pieces = piecesOf(stated, options, context);
  if (pieces.length === 1) return pieces;
  const truncation = new Truncation(new Atoms(), stated, context);
  const rows = new Map<string, LimitingRow>();
  for (const absent of [undefined, 'a', 'b'])
    for (const { parts } of pieces.filter((piece) => canHold(piece, absent, truncation))) {
      const text = listOf(parts)
        .map((part) => printText(part))
        .join();
      if (!rows.has(text)) rows.set(text, { parts, absent });
    }
  return [...rows.values()];
}
