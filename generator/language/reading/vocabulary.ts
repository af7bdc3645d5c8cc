import { FUNCTIONS } from '../expression/functions.js';
import type { Token } from './tokens/token.js';

export interface Vocabulary {
  /** True for a name that stands for a value. */
  has(name: string): boolean;
  /** True for a name whose bracket holds arguments, as in y(x - 1); other brackets multiply. */
  takesArguments(name: string): boolean;
  /** True for a name for which y^(4) is a derivative. */
  isUnknown(name: string): boolean;
  /** True if a name may be followed by an index, as in y[-1]. */
  readonly indexed?: boolean;
  /** True if a gap multiplies as a star does, even after a slash, as in Mathematica's 2/x y'[x]. */
  readonly gapMultiplies?: boolean;
  /** True if `piecewise` is a word of the language. */
  readonly conditional?: boolean;
  /** Names that may stand alone as a condition. */
  readonly flags?: ReadonlySet<string>;
}

/** `xy'` and `xe^x`: an unknown word made of known letters is their product. */
export function splitLetters(word: Token, following: Token, vocabulary: Vocabulary): Token[] {
  const letters = [...word.text];
  if (letters.length < 2 || word.isWhole) return [word];
  if (vocabulary.has(word.text) || FUNCTIONS.has(word.text)) return [word];
  if (!letters.every((letter) => vocabulary.has(letter))) return [word];
  // `yx` may mean a derivative and `ex(...)` a misspelt function, so these stay unknown names.
  const endsInUnknown = vocabulary.takesArguments(letters[letters.length - 1]);
  const suspect =
    letters.some((letter) => vocabulary.takesArguments(letter)) || following.text === '(';
  if (suspect && !endsInUnknown) return [word];
  return letters.map((text, i) => ({
    ...word,
    text,
    index: word.index + i,
    end: i === letters.length - 1 ? word.end : word.index + i + 1,
    word: i === 0 ? word.text : undefined,
    spaced: i === 0 && word.spaced,
    primes: i === letters.length - 1 ? word.primes : 0,
    side: i === letters.length - 1 ? word.side : undefined,
  }));
}

const ROMAN = new Map(Object.entries({ iii: 3, iv: 4, v: 5, vi: 6 }));

/**
 * The order in `y^(4)`, `y^{(4)}` or `y^{iv}`, where token `at` is the name, and how many tokens
 * spell it. Orders 1 and 2 are written with primes, so y^(2) is as likely a power. `has` tells the
 * names that stand for values.
 */
export function raisedOrder(
  tokens: readonly Token[],
  at: number,
  has: (name: string) => boolean,
): { order: number; length: number } | undefined {
  const [caret, opener] = [tokens[at + 1], tokens[at + 2]];
  // The tokens made of y⁴ share one index.
  if (tokens[at].primes > 0 || caret?.text !== '^' || opener.index === caret.index)
    return undefined;
  const following = tokens
    .slice(at + 2, at + 7)
    .map(({ text, primes }) => text + "'".repeat(primes));
  const match = /^(?:\{ \( (\w+) \) \}|\( (\w+) \)|\{ ([iv]+) \})/i.exec(following.join(' '));
  if (!match) return undefined;
  const word = match[1] ?? match[2] ?? match[3];
  if (has(word) || [...word].every(has)) return undefined;
  const order = /^[3-9]$/.test(word) ? Number(word) : ROMAN.get(word.toLowerCase());
  return order ? { order, length: match[1] ? 6 : 4 } : undefined;
}
