/** What papers print with brackets: the derivative of a bracket as a fraction, and a one-sided point. */
import { canonicalName } from '../../input/names.js';
import { isMark, itemsOf, madeAt, type Token } from '../tokens/token.js';

const LONGEST_DENOMINATOR = 6;
/** As in `dx`, `d eta` and `partial x ^ { 2 }`, with a gap between tokens. */
const DENOMINATOR = /^(?:(?:d|partial) |d)([A-Za-z]\w*)(?: \^ (?:[({] )?([2-9])(?: [)}])?)?$/;
const NUMERATOR = /^(?:d|partial)(?: \^ (?:\{ ([2-9]) \}|\( ([2-9]) \)|([2-9])))? [([{]/;

const spelled = (tokens: readonly Token[]): string =>
  tokens.map(({ text, primes }) => text + "'".repeat(primes)).join(' ');

/** The variable and the order, if these tokens are the `dx^2` of a derivative and no user's names. */
export function denominatorOf(
  tokens: readonly Token[],
  isDefined: (name: string) => boolean,
): [variable: string, order: number] | undefined {
  if (tokens.length > LONGEST_DENOMINATOR) return undefined;
  const [, typed, order = 1] = DENOMINATOR.exec(spelled(tokens)) ?? [];
  const variable = typed && !isDefined(tokens[0].text) && canonicalName(typed);
  return variable ? [variable, Number(order)] : undefined;
}

/** `\frac{d(k y')}{dx}` as `(d/dx (k y'))`, from the tokens above the line. */
export function derivativeOfBracket(
  above: readonly Token[],
  [respectTo, primes]: [variable: string, order: number],
  isDefined: (name: string) => boolean,
): Token[] | undefined {
  const match = NUMERATOR.exec(spelled(above.slice(0, LONGEST_DENOMINATOR)));
  if (!match || Number(match[1] ?? match[2] ?? match[3] ?? 1) !== primes) return undefined;
  const [d, bracket] = [above[0], above.slice(match[0].split(' ').length - 1)];
  if (isDefined(d.text) || !itemsOf(bracket)) return undefined;
  return [
    madeAt(d, 'mark', '('),
    { ...madeAt(d, 'mark', 'd/dx'), primes, respectTo, form: 'quotient' },
    ...bracket,
    madeAt(bracket[bracket.length - 1], 'mark', ')'),
  ];
}

/** The sign that ends the point in `y(0^+)`, `y(0⁺)` or `y(0+)`, and how many tokens spell it. */
export function sideOf(point: readonly Token[]): [side: '+' | '-', length: number] | undefined {
  const isBare = point.length === 2 && point[0].kind === 'number' && isMark(point[1], '+-');
  const ending = isBare
    ? point[1].text
    : /\^ (?:[-+]|[({] [-+] [)}])$/.exec(spelled(point.slice(1).slice(-4)))?.[0];
  return ending ? [ending.includes('+') ? '+' : '-', ending.split(' ').length] : undefined;
}
