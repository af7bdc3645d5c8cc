/** The number of a displayed equation, where it can be nothing else. */
import { matchAt, sticky } from './patterns.js';

/** An equation's number that can be no factor: after punctuation or a line of dots, or as in (A.1) and (1.2.3). */
const LABEL = sticky(
  String.raw`(?:(?:[,.;](?:\s|\\q?quad|\\[,; ]){1,200}|(?:(?:[-._–—] ?){3,200}|[—…]{2,99}|…|\\hfill)>?\s{0,200}|\\eqno\s?|#)\((?:[A-Z]\.?)?\d+(?:[.-]\d+){0,2}[a-z]?\)|(?<=\s|quad)\((?:[A-Z]|\d+\.\d+)\.\d+[a-z]?\))[\s$]*$`,
);
/** As in (3a), where it stands well apart and the letter has no value. */
const LETTERED_LABEL = sticky(String.raw`(?<=\s\s|quad ?)\(\d+(?:\.\d+)?([a-d])\)[\s$]*$`);

/** True if the rest of the text is one. It follows a value, unless `isAfterSign`. */
export function isEquationNumber(
  text: string,
  at: number,
  isAfterSign: boolean,
  isDefined: (name: string) => boolean,
): boolean {
  const letter = matchAt(LETTERED_LABEL, text, at)?.[1];
  return !isAfterSign && (letter ? !isDefined(letter) : matchAt(LABEL, text, at) !== null);
}
