/** The words and signs of a text, and the brackets among them. */

export interface Token {
  /** A `constant` or a `function` is built in and spelled as another system does: no user's name hides it. */
  readonly kind: 'number' | 'name' | 'constant' | 'function' | 'mark' | 'relation' | 'end';
  readonly text: string;
  /** Where it starts and ends in the text. Tokens that one spelling gives may share these. */
  readonly index: number;
  readonly end: number;
  /** True if white space comes before it. */
  readonly spaced: boolean;
  /** How often a name or a bracket is differentiated, and the t of `dy/dt` or `diff(y, t)`. */
  readonly primes: number;
  readonly respectTo?: string;
  /** How the primes were typed, if as in y^(4), dy/dx, diff(y, x) or D(y). */
  readonly form?: 'raised' | 'quotient' | 'call' | 'operator';
  /** The r of `y(r = 0)`, on the name. */
  readonly pointOf?: string;
  /** The sign of `y(0^+)`, on the name. */
  readonly side?: '+' | '-';
  /** True for a name typed as one symbol, as `\mu` and `μ` are. */
  readonly isWhole?: boolean;
  /** On the first letter of a word that was read as a product of its letters. */
  readonly word?: string;
}

/** True if the token is any one of the characters in `marks`. */
export const isMark = (token: Token | undefined, marks: string): boolean =>
  token?.kind === 'mark' && marks.includes(token.text);

export const isOpener = (token: Token | undefined): boolean => isMark(token, '([{');
export const isCloser = (token: Token | undefined): boolean => isMark(token, ')]}');

export const isName = (token: Token | undefined, text = token?.text): boolean =>
  token?.kind === 'name' && token.primes === 0 && token.text === text;

export const isWholeNumber = (token: Token | undefined): boolean =>
  token?.kind === 'number' && /^\d+$/.test(token.text);

/** A token that nobody typed, in the place of one that was. */
export const madeAt = ({ index, end }: Token, kind: Token['kind'], text: string): Token => ({
  kind,
  text,
  index,
  end,
  spaced: false,
  primes: 0,
});

/** For each bracket, the place of its partner. */
export function partnersOf(tokens: readonly Token[]): Map<number, number> {
  const partners = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach((token, i) => {
    if (isOpener(token)) open.push(i);
    const opener = isCloser(token) ? open.pop() : undefined;
    if (opener !== undefined) partners.set(opener, i).set(i, opener);
  });
  return partners;
}

/** The runs of tokens between the separators that stand outside all brackets. */
export function splitAt(tokens: readonly Token[], separator: string): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += Number(isOpener(token)) - Number(isCloser(token));
    if (depth === 0 && token.kind === 'mark' && token.text === separator) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

/** The items of a bracket that spans all these tokens, if one does. */
export const itemsOf = (tokens: readonly Token[] = []): Token[][] | undefined =>
  isOpener(tokens[0]) && partnersOf(tokens).get(0) === tokens.length - 1
    ? splitAt(tokens.slice(1, -1), ',')
    : undefined;

/** The items in round brackets, with commas between. */
export const bracketed = (place: Token, items: readonly (readonly Token[])[]): Token[] => [
  ...items.flatMap((item, k) => [madeAt(place, 'mark', k === 0 ? '(' : ','), ...item]),
  madeAt(items.at(-1)?.at(-1) ?? place, 'mark', ')'),
];
