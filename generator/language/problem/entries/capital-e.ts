/** Whether `E` is Mathematica's name of Euler's number, or a parameter that lacks its value. */
import { isMathematica } from '../../reading/foreign/calls.js';
import { isMark, isName, partnersOf, splitAt, type Token } from '../../reading/tokens/token.js';
import type { Tokenized } from './unknown-names.js';

/** A modulus is never raised to the power of the variable or an unknown. */
function holdsExponential(tokens: readonly Token[], varies: (name: string) => boolean): boolean {
  const partners = partnersOf(tokens);
  return tokens.some((token, i) => {
    if (!isName(token, 'E') || !isMark(tokens[i + 1], '^')) return false;
    const first = i + (isMark(tokens[i + 2], '+-') ? 3 : 2);
    return tokens.slice(first, (partners.get(first) ?? first) + 1).some(({ text }) => varies(text));
  });
}

/** True for `E`, `1/E` and `E^(-1/eps)`, and not for `P/E`. */
const isPureNumber = (side: readonly Token[]): boolean =>
  side.every((token, i) => !isName(token, 'E') || isMark(side[i + 1], '^')) ||
  side.every(({ kind, text }) => kind !== 'name' || text === 'E');

/** `others` are all the remaining texts that may hold the variable. */
export function isEulersNumber(
  conditions: readonly Tokenized[],
  others: readonly Tokenized[],
  varies: (name: string) => boolean,
): boolean {
  const all = [...conditions, ...others];
  const holdsE = ({ tokens }: Tokenized): boolean => tokens.some((token) => isName(token, 'E'));
  if (all.filter(holdsE).some(({ tokens }) => holdsExponential(tokens, varies))) return true;
  return (
    conditions.some(holdsE) &&
    !others.some(holdsE) &&
    all.some(({ text }) => isMathematica(text)) &&
    conditions.every(({ tokens }) => splitAt(tokens, '=').every(isPureNumber))
  );
}
