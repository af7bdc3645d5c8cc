/** An integral as it is printed, `\int_0^x K y(s)\,ds`, to the tokens of `int(K y(s), s, 0, x)`. */
import { LayerfitError } from '../../../errors.js';
import { canonicalName, GREEK_NAMES } from '../../input/names.js';
import { matchAt } from './patterns.js';

/** What this file needs to know of a token. */
interface Word {
  readonly kind: string;
  readonly text: string;
  readonly index: number;
  readonly primes: number;
}

export interface IntegralSign<Token> {
  /** The place of the word `int` among the tokens. */
  readonly at: number;
  readonly limits: readonly (readonly Token[])[];
}

type Range = readonly [from: number, to: number];

const FORM = String.raw`an integral is written \int_{from}^{to} integrand \,ds, or int(integrand, s, from, to)`;
const SIGN = /(?:∫|\\int(?![A-Za-z]))(?:\s*\\(?:no)?limits)?/y;
const SCRIPT = /\s*([_^])\s*/y;
const BARE_LIMIT = /[-+]?(?:\\[A-Za-z]+|inf(?![A-Za-z])|[\p{L}∞]|[\d.]+)/uy;
const SMALL_SCRIPTS = [/₋?[₀-₉ₐₓ]+/uy, /⁻?[⁰¹²³⁴-⁹ˣᵇᴸᵗ]+/uy];

function refuse(text: string, index: number, reason: string): never {
  throw new LayerfitError('syntax', reason, { text, index });
}

/** The end of the limit that starts here. */
function endOfLimit(text: string, start: number): number {
  if ('{('.includes(text[start])) {
    for (let at = start, depth = 0; at < text.length; at++) {
      depth += Number('{('.includes(text[at])) - Number('})'.includes(text[at]));
      if (depth === 0) return at + 1;
    }
    refuse(text, start, `this "${text[start]}" is never closed`);
  }
  const [limit] = matchAt(BARE_LIMIT, text, start) ?? refuse(text, start, FORM);
  // LaTeX reads \int_0^12y as 2y up to 1.
  if (/^\d\d|^\d\./.test(limit) && /[^\s^_\\▒]/.test(text[start + limit.length] ?? ''))
    refuse(text, start, 'the end of this limit is ambiguous: put it in braces');
  return start + limit.length;
}

/** The lower and the upper limit of the sign that starts here, if one does, and where they end. */
export function typesetIntegralAt(
  text: string,
  start: number,
): { limits: Range[]; end: number } | undefined {
  if (text[start] !== '\\' && text[start] !== '∫') return undefined;
  const sign = matchAt(SIGN, text, start);
  if (!sign) return undefined;
  const limits: Range[] = [];
  let end = start + sign[0].length;
  for (let count = 0; count < 2; count++) {
    const script = matchAt(SCRIPT, text, end);
    const small = SMALL_SCRIPTS.map((pattern) => matchAt(pattern, text, end));
    const side = script ? Number(script[1] === '^') : small.findIndex(Boolean);
    if (side < 0) break;
    const from = end + (script?.[0].length ?? 0);
    end = script ? endOfLimit(text, from) : from + (small[side]?.[0].length ?? 0);
    limits[side] = [from, end];
  }
  if (limits[0] && limits[1]) return { limits, end };
  // Without limits, \int may be a name of the user's.
  return text[start] === '∫' ? refuse(text, start, FORM) : undefined;
}

/** A limit as plain text of the same length: `₀` is 0. */
export const plainLimit = (typed: string): string =>
  SMALL_SCRIPTS.some((pattern) => matchAt(pattern, typed, 0)) ? typed.normalize('NFKC') : typed;

const isMark = ({ kind, text }: Word, marks: string): boolean =>
  kind === 'mark' && marks.includes(text);

/** The s of `ds`, `d s`, `{d}s` or `\dd\tau` at token i, and the number of tokens that spell it. */
function differentialAt<Token extends Word>(
  tokens: readonly Token[],
  first: number,
  i: number,
): [dummy: Token, length: number] | undefined {
  const isBraced =
    isMark(tokens[i], '{') && tokens[i + 1].text === 'd' && isMark(tokens[i + 2], '}');
  const { kind, text, primes } = tokens[i + Number(isBraced)];
  if (kind !== 'name' || text[0] !== 'd' || primes > 0) return undefined;
  const apart = i + (isBraced ? 3 : 1);
  const isApart = /^dd?$/.test(text) && tokens[apart].kind === 'name' && tokens[apart].primes === 0;
  const rest = canonicalName(text.slice(1)) ?? '';
  if (!isApart && !/^[A-Za-z](\d*|_\w+)$/.test(rest) && !GREEK_NAMES.includes(rest))
    return undefined;
  const [dummy, length] = isApart
    ? [tokens[apart], apart - i + 1]
    : [{ ...tokens[i], text: rest }, 1];
  const next = tokens[i + length];
  const isLast = next.kind === 'end' || isMark(next, '=+-*/,)]}|');
  // Before a further factor, d s could be a product of two parameters. It is not, if s has stood alone in a bracket.
  const isArgument = (token: Token, k: number): boolean =>
    k > first &&
    k < i &&
    token.text === dummy.text &&
    isMark(tokens[k - 1], '({') &&
    isMark(tokens[k + 1], ')}');
  return isLast || (tokens.some(isArgument) && !isMark(next, '^')) ? [dummy, length] : undefined;
}

/** Where the differential stands that ends the integrand from `start`, with what `differentialAt` gives. */
function differentialFrom<Token extends Word>(
  tokens: readonly Token[],
  start: number,
): [at: number, dummy: Token, length: number] | undefined {
  for (let at = start, depth = 0; ; at++) {
    const found = depth === 0 && differentialAt(tokens, start - 1, at);
    if (found) return [at, ...found];
    depth += Number(isMark(tokens[at], '([{')) - Number(isMark(tokens[at], ')]}'));
    if (depth < 0 || tokens[at].kind === 'end' || isMark(tokens[at], '=')) return undefined;
  }
}

/** Word and MathType put the differential inside unseen brackets, as in `〖y(s)ds〗`. This drops them. */
function unwrapIntegrand<Token extends Word>(
  text: string,
  tokens: Token[],
  start: number,
  isDefined: (name: string) => boolean,
): void {
  if (!/[〖{]/.test(text[tokens[start].index] ?? '')) return;
  const [at, , length = 0] = differentialFrom(tokens, start + 1) ?? [];
  if (at === undefined || !isMark(tokens[at + length], ')}')) return;
  // With a parameter d, what looks like a differential may be a factor before the real one.
  const mayBeFactor = isDefined('d') || isDefined(tokens[at].text);
  if (mayBeFactor && differentialFrom(tokens, start)) return;
  tokens.splice(at + length, 1);
  tokens.splice(start, 1);
}

export function integralsAsCalls<Token extends Word>(
  text: string,
  typed: readonly Token[],
  signs: readonly IntegralSign<Token>[],
  isDefined: (name: string) => boolean,
): Token[] {
  const tokens = [...typed];
  // From the last, so that the places of the others hold.
  for (const { at, limits } of signs.toReversed()) {
    const sign = tokens[at];
    unwrapIntegrand(text, tokens, at + 1, isDefined);
    const [end, dummy, length] =
      differentialFrom(tokens, at + 1) ??
      refuse(
        text,
        sign.index,
        `no differential stands after this integral's integrand, outside any fraction or bracket: ${FORM}`,
      );
    const mark = (spelling: string): Token => ({ ...dummy, kind: 'mark', text: spelling });
    const integrand = tokens.slice(at + 1, isMark(tokens[end - 1], '*') ? end - 1 : end);
    // As in \int_{s=0}^{x}.
    const isNamed = limits[0][1]?.text === dummy.text && isMark(limits[0][2], '=');
    const lower = isNamed ? limits[0].toSpliced(1, 2) : limits[0];
    const rest = [[dummy], lower, limits[1]].flatMap((part) => [mark(','), ...part]);
    const opener = { ...mark('('), index: sign.index };
    tokens.splice(at + 1, end + length - at - 1, opener, ...integrand, ...rest, mark(')'));
  }
  return tokens;
}
