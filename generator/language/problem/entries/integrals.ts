/** Where the integrals of a text lie. Their dummies must be known before the text is parsed. */
import { LayerfitError } from '../../../errors.js';
import { sym, type Expr } from '../../expression/expr.js';
import type { Reference, Scope } from '../../reading/parse.js';
import type { Token } from '../../reading/tokens/token.js';
import { tokenize } from '../../reading/tokenize.js';
import type { Entry } from '../problem.js';

const INTEGRAL = 'int';
const INTEGRAL_FORM = 'int(integrand, s, from, to)';

export interface TypedIntegral {
  readonly dummy: string;
  /** Indices in the text: of the word `int`, of the integrand, and of the dummy where it is declared. */
  readonly start: number;
  readonly body: number;
  readonly end: number;
}

/** The tokens that start an integral, as `int(` or LaTeX's `\int`, unless the name is the user's. */
const integralSigns = (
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
): TypedIntegral[] {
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
      return {
        dummy: dummy.text,
        start: sign.index,
        body: tokens[first + 1].index,
        end: dummy.index,
      };
    const reason = `an integral is written ${INTEGRAL_FORM}, or \\int_{from}^{to} integrand \\,ds`;
    throw new LayerfitError('syntax', reason, {
      path: entry.path,
      text: entry.text,
      index: sign.index,
    });
  });
}

/** The innermost integral in whose integrand this place lies. */
export const integralAround = (
  integrals: readonly TypedIntegral[],
  at: number,
): TypedIntegral | undefined => integrals.findLast(({ body, end }) => body <= at && at <= end);

/** How one kind of text reads its integrals. */
export interface IntegralReader {
  /** The symbol that a dummy stands for. */
  readonly dummy: string;
  integral(reference: Reference, typed: TypedIntegral): Expr;
}

/** The integrals of a text, and a scope that knows them beside all that `outer` does. */
export function withIntegrals(
  entry: Entry,
  outer: Scope & Required<Pick<Scope, 'resolve'>>,
  found: readonly string[],
  reader: IntegralReader,
): [TypedIntegral[], Scope] {
  const isDefined = (name: string): boolean => outer.names.has(name);
  const integrals = integralsIn(entry, tokenize(entry.text, true, isDefined), isDefined);
  const taken = integrals.find(({ dummy }) => outer.callable?.has(dummy) || found.includes(dummy));
  if (taken) {
    const reason = `${taken.dummy} is in use, so it cannot be the variable of an integral`;
    throw new LayerfitError('syntax', reason, { ...entry, index: taken.end });
  }
  const words = integrals.length > 0 ? [INTEGRAL] : [];
  const resolve = (reference: Reference): Expr => {
    const { name, primes, at, refuse } = reference;
    const around = integralAround(integrals, at);
    const integral = name === INTEGRAL && integrals.find(({ start }) => start === at);
    if (integral) {
      if (primes > 0) refuse('an integral cannot take a prime');
      if (around) refuse('an integral within an integral is not supported', 'unsupported');
      return reader.integral(reference, integral);
    }
    if (name === around?.dummy)
      return primes > 0 ? refuse(`${name} cannot take a prime`) : sym(reader.dummy);
    if (isDefined(name)) return outer.resolve(reference);
    return refuse(`${name} has a meaning only in an integral`, 'unknown-name');
  };
  const names = new Set([...outer.names, ...integrals.map(({ dummy }) => dummy), ...words]);
  const callable = new Set([...(outer.callable ?? []), ...words]);
  return [integrals, { ...outer, names, callable, words: new Set(words), infinite: true, resolve }];
}
