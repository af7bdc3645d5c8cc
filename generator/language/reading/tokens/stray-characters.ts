/** Why a character has no place in an expression, where another system gives it one. */
import { quoted } from '../../input/names.js';

const ADVICE: readonly (readonly [start: RegExp, advice: string])[] = [
  [/^:=/, 'leave out the name and the ":=" before the equation'],
  [/^@ ?\(/, 'leave out the "@(...)", and end the operator with "= 0" or its right side'],
  [/^\?/, 'a choice is written piecewise(value, x < 1/2, otherwise)'],
  [/^%(e|pi)\b/, 'write e and pi with no "%"'],
  [/^%/, 'write a percentage as a fraction, and a comment after "#"'],
  [/^\.?\\[\d.]|^\.\\/, 'for a division from the left, a\\b, write b/a'],
  [/^°/, 'angles are in radians, so write 30*pi/180'],
  [/^\. ?\w+ ?->/, "write each unknown with its point, as in y'(0)"],
];

export function unexpectedAt(text: string, index: number): string {
  const character = String.fromCodePoint(text.codePointAt(index) ?? 0);
  const advice = ADVICE.find(([start]) => start.test(text.slice(index, index + 40)))?.[1];
  return `unexpected character ${quoted(character)}${advice ? `; ${advice}` : ''}`;
}
