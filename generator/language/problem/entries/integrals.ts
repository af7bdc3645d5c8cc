/** Where the integrals of a text lie. Their dummies must be known before the text is parsed. */
import { LayerfitError } from '../../../errors.js';
import type { Token } from '../../expression/tokenize.js';
import type { Entry } from '../problem.js';

export const INTEGRAL = 'int';
export const INTEGRAL_FORM = 'int(integrand, s, from, to)';

export interface Integral {
  readonly dummy: string;
  /** Indices in the text: of the word `int`, and of the dummy where it is declared. */
  readonly start: number;
  readonly end: number;
}

/** The tokens that start an integral, as `int(` or LaTeX's `\int_a^b`, unless the name is the user's. */
export const integralSigns = (
  { text }: Entry,
  tokens: readonly Token[],
  isDefined: (name: string) => boolean,
): Token[] =>
  tokens.filter(
    (token, i) =>
      token.kind === 'name' &&
      /^int(_|$)/.test(token.text) &&
      !isDefined(token.text) &&
      (text[token.index] === '\\' || (token.text === INTEGRAL && tokens[i + 1].text === '(')),
  );

export function integralsIn(
  entry: Entry,
  tokens: readonly Token[],
  isDefined: (name: string) => boolean,
): Integral[] {
  return integralSigns(entry, tokens, isDefined).map((sign) => {
    const first = tokens.indexOf(sign) + 1;
    const commas: number[] = [];
    let depth = 0;
    for (let i = first; i < tokens.length && (depth > 0 || i === first); i++) {
      const { kind, text } = tokens[i];
      if (kind !== 'mark') continue;
      depth += Number('([{'.includes(text)) - Number(')]}'.includes(text));
      if (depth === 1 && text === ',') commas.push(i);
    }
    const dummy = tokens[commas[0] + 1];
    const isNamed = commas[1] === commas[0] + 2 && dummy.kind === 'name' && dummy.primes === 0;
    if (commas.length === 3 && isNamed && sign.text === INTEGRAL)
      return { dummy: dummy.text, start: sign.index, end: dummy.index };
    const reason = `an integral is written ${INTEGRAL_FORM}`;
    throw new LayerfitError('syntax', reason, { ...entry, index: sign.index });
  });
}
