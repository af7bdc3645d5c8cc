/** The values of `--guess`: an expression for the first unknown, or `name=expression` for any. */
import type { WrittenGuess } from '../model/options.js';
import { assignmentsIn, isAssignment } from './assignments.js';

export function guessOf(texts: readonly string[], first: string): WrittenGuess {
  if (!texts.some(isAssignment)) return texts[texts.length - 1];
  return Object.fromEntries(
    texts.flatMap((text) => (isAssignment(text) ? assignmentsIn(text) : [[first, text]])),
  );
}
