import { FUNCTIONS } from './functions.js';
import type { Token } from './tokenize.js';

export interface Vocabulary {
  /** True for a name that stands for a value. */
  has(name: string): boolean;
  /** True for a name whose bracket holds arguments, as in y(x - 1); other brackets multiply. */
  takesArguments(name: string): boolean;
  /** True if a name may be followed by an index, as in y[-1]. */
  readonly indexed?: boolean;
  /** True if `piecewise` is a word of the language. */
  readonly conditional?: boolean;
  /** Names that may stand alone as a condition. */
  readonly flags?: ReadonlySet<string>;
}

/** `xy'` and `xe^x`: an unknown word made of known letters is their product. */
export function splitLetters(word: Token, following: Token, vocabulary: Vocabulary): Token[] {
  const letters = [...word.text];
  if (letters.length < 2 || vocabulary.has(word.text) || FUNCTIONS.has(word.text)) return [word];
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
    spaced: i === 0 && word.spaced,
    primes: i === letters.length - 1 ? word.primes : 0,
  }));
}
