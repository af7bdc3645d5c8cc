/** Other forms of a sum, as nerdamer and mathjs offer them. Each has passed an exact check. */
import { sub, sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { gathered } from '../../language/expression/simplify.js';
import { childrenOf, substitute, symbolsOf } from '../../language/expression/traverse.js';
import { withChildren } from '../../language/expression/traverse.js';
import { Atoms } from '../algebra/atoms.js';
import type { Polynomial } from '../algebra/polynomial.js';
import { Conversation, PACKAGES } from '../cas/nerdamer.js';
import type { Worker } from '../declaration/derivation.js';

export interface Offer {
  readonly value: Expr;
  readonly by: Worker;
}

// Counts, not times, so that every machine gets the same offers.
const MOST_STEPS = 12_000;
const MOST_FACTORED_TERMS = 6;
const LARGEST_FOR_MATHJS = 60;

export const isSum = (e: Expr): boolean => e.kind === '+' || e.kind === '-';

/** The sum with a neutral symbol for each call and divisor, and for each bracket below this depth. */
function skeletonOf(sum: Expr, depth: number): [Expr, Map<string, Expr>] {
  const symbols = new Map<string, string>();
  const meanings = new Map<string, Expr>();
  const hidden = (e: Expr): Expr => {
    const text = printText(e);
    const name = symbols.get(text) ?? `s${symbols.size}`;
    symbols.set(text, name);
    meanings.set(name, e);
    return sym(name);
  };
  const visit = (e: Expr, left: number, isInSum: boolean): Expr => {
    if (e.kind === 'number') return e;
    const rest = left - Number(isSum(e) && !isInSum);
    const isWholePower = e.kind === '^' && e.right.kind === 'number' && e.right.value.isInteger;
    if (e.kind === 'symbol' || e.kind === 'call' || rest < 0 || (e.kind === '^' && !isWholePower))
      return hidden(e);
    const children = childrenOf(e).map((child, k) =>
      visit(child, e.kind === '/' && k === 1 ? 0 : rest, isSum(e)),
    );
    return withChildren(e, children);
  };
  return [visit(sum, depth, false), meanings];
}

/**
 * In a product all terms share a symbol or a number, or they come in groups that do. Looking for that
 * costs far less than an answer of "no".
 */
function mayFactor({ terms }: Polynomial): boolean {
  const marks = terms.map(({ coefficient, monomial }) => [
    ...monomial.map(([symbol]) => symbol),
    ...(coefficient.abs().is(1) && monomial.length ? [] : ['number']),
  ]);
  const sharing = (mark: string): number => marks.filter((own) => own.includes(mark)).length;
  const least = terms.length % 2 ? terms.length : 2;
  return marks.every((own) => own.some((mark) => sharing(mark) >= least));
}

function factoredByNerdamer(atoms: Atoms, e: Expr): Expr | undefined {
  const expanded = atoms.toPolynomial(e);
  if (expanded.terms.length > MOST_FACTORED_TERMS || !mayFactor(expanded)) return undefined;
  const talk = new Conversation(atoms);
  try {
    const reply = PACKAGES.nerdamer(`factor(${talk.write(expanded)})`, MOST_STEPS);
    return talk.checked([reply], ([answer]) => answer);
  } catch {
    // An offer is a favour, and the row is right without it.
    return undefined;
  }
}

// Many rows share a skeleton.
const KNOWN = new Map<string, Offer[]>();
const MOST_KNOWN = 5000;

function offersForSkeleton(e: Expr): Offer[] {
  const atoms = new Atoms();
  const offers = [
    { value: factoredByNerdamer(atoms, e), by: 'nerdamer' as const },
    { value: e.size > LARGEST_FOR_MATHJS ? undefined : gathered(e), by: 'mathjs' as const },
  ];
  return offers.flatMap(({ value, by }) =>
    value && atoms.toRatio(sub(value, e)).isZero ? { value, by } : [],
  );
}

export function offersFor(sum: Expr): Offer[] {
  const skeletons = [1, 2].map((depth) => skeletonOf(sum, depth));
  return [...new Map(skeletons.map((pair) => [printText(pair[0]), pair]))].flatMap(
    ([text, [skeleton, meanings]]) => {
      // With no symbol or number twice, there is nothing to take out.
      const words = text.match(/\w+/g) ?? [];
      if (new Set(words).size === words.length || !symbolsOf(skeleton).size) return [];
      if (KNOWN.size === MOST_KNOWN) KNOWN.clear();
      const offers = KNOWN.get(text) ?? offersForSkeleton(skeleton);
      KNOWN.set(text, offers);
      return offers.map(({ value, by }) => ({ value: substitute(value, meanings), by }));
    },
  );
}
