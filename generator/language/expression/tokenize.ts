/** Text to tokens. All differences between typed, typeset and LaTeX spellings end here. */
import { LayerfitError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import {
  integralsAsCalls,
  plainLimit,
  typesetIntegralAt,
  type IntegralSign,
} from './typeset-integral.js';
import { canonicalName, NAME_PATTERN, quoted } from '../input/names.js';

export interface Token {
  readonly kind: 'number' | 'name' | 'mark' | 'relation' | 'end';
  readonly text: string;
  readonly index: number;
  /** True if white space comes before it. */
  readonly spaced: boolean;
  /** How often a name or a bracket is differentiated, and the t of `dy/dt`. */
  readonly primes: number;
  readonly respectTo?: string;
  /** True if the primes were typed as in y^(4). */
  readonly isRaised?: boolean;
}

export const TOO_MANY_TOKENS = `an expression may have at most ${LIMITS.expressionTokens} numbers, names and signs`;

export const NO_RANGE =
  'a range cannot stand here: the domain has a key of its own, and a jump is written with piecewise, sign or heaviside';

const sticky = (source: string): RegExp => new RegExp(source, 'uy');
const GAP = sticky(
  String.raw`(?:[\s\u200B-\u200D\u2060-\u2062\u00AD$&~]|\\[,;:! ()[\]\\]|\\(?:left|right|[bB]igg?[lr]?|q?quad|(?:display|text)style|nonumber|notag|rm)(?![A-Za-z])|\\mathrm\s+(?=d)|\\mathop\{\}|\\(?:begin|end|tag|label)\{[^{}]*\})+`,
);
const FULL_STOP = sticky(`[,.;]${GAP.source.slice(0, -1)}*$`);
const NUMBER = sticky(String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?`);
const NAME = sticky(NAME_PATTERN);
const UPRIGHT_NAME = sticky(
  String.raw`\\(?:mathrm|mathit|operatorname|text)\{\s*([A-Za-z]\w*)\s*\}`,
);
const PRIME = String.raw`(?:['′’‘ʹ´\x60"″”“‴⁗]|⁽[¹²³⁴-⁹]⁾|\^\{(?:\s*(?:\\prime|'))+\s*\}|\^\\prime)`;
const PRIMES = sticky(String.raw`(?: ?${PRIME})+`);
const BRACED_NAME = sticky(String.raw`\{\s*(${NAME_PATTERN})\s*\}(?=${PRIME})`);
const DOTTED_NAME = sticky(String.raw`\\(d?)dot(?:\s*\{\s*([A-Za-z])\s*\}|\s+([A-Za-z]))`);
const D = String.raw`(?:\\(?:mathrm|text)\{~?d\}|\{\\rm d\}|\\partial|d)\s*`;
const ORDER = String.raw`(?:\^[2-9]|\^\{[2-9]\}|[²³⁴-⁹])`;
/** The groups are: the order above, what is differentiated, the variable, the order below. */
const LEIBNIZ = [
  String.raw`\\d?frac\{\s*${D}(${ORDER})?\s*(?:([A-Za-z])(?:\([xt]\))?\s*)?\}\{\s*${D}([A-Za-z])(${ORDER})?\s*\}`,
  String.raw`d(${ORDER} ?|2)?([A-Za-z])?/d([A-Za-z])(${ORDER}|2)?(?!\w)`,
].map(sticky);
const SUPERSCRIPT = sticky('[⁺⁻]?[⁰¹²³⁴-⁹ˣ]+');
const VULGAR_FRACTION = sticky('[¼½¾⅐-⅞]');
const MARK = sticky(
  String.raw`\*\*|==|\.[*/^]|\\(?:cdot|times|div|[dt]?frac|[lr]?vert)(?![A-Za-z])|\\[{}]|[-+*/^=,()[\]{}|−–—‐‑·⋅∙×∗÷⁄∕√∞]`,
);
const RELATION = sticky(String.raw`[<>]=?|[≤≥⩽⩾]|\\(?:[lg]eq?(?:slant)?|[lg]t)(?![A-Za-z])`);
const SAME_MARKS: readonly (readonly [string, RegExp])[] = [
  ['^', /\*\*|\^/],
  ['=', /^==$/],
  ['*', /cdot|times|[*·⋅∙×∗]/],
  ['/', /div|[/÷⁄∕]/],
  ['-', /[−–—‐‑]/],
  ['frac', /frac/],
  ['|', /vert/],
  ['{', /\{/],
  ['}', /\}/],
];

const orderIn = (typed = '1'): number => Number(typed.normalize('NFKC').replace(/\D/g, ''));

const countPrimes = (text: string): number =>
  text
    .replace(/\\prime/g, "'")
    .replace(/["″”“]/g, "''")
    .replace(/‴/g, "'''")
    .replace(/⁗/g, "''''")
    .replace(/⁽.⁾/g, (raised) => "'".repeat(orderIn(raised)))
    .replace(/[\s^{}]/g, '').length;

/** A word processor's quotes around a whole entry are not primes. Blanks keep the caret's place. */
const unquoted = (text: string): string => text.replace(/^(\s*)[“‘„](.*)[”’“](\s*)$/su, '$1 $2 $3');

const relationOf = (typed: string): string =>
  (/[<≤⩽]|^\\l/.test(typed) ? '<' : '>') + (/[=≤≥⩽⩾e]/.test(typed) ? '=' : '');

/** Signs of comparison are tokens only in a `conditional` text. `isDefined` tells a user's names. */
export function tokenize(
  typedText: string,
  conditional = false,
  isDefined: (name: string) => boolean = () => false,
): Token[] {
  const text = typedText.length > LIMITS.expressionCharacters ? typedText : unquoted(typedText);
  const tokens: Token[] = [];
  let [position, index, spaced] = [0, 0, false];
  const fail = (code: 'syntax' | 'limit', reason: string, at = index): never => {
    throw new LayerfitError(code, reason, { text, index: at });
  };
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (match) position = pattern.lastIndex;
    return match;
  };
  const push = (kind: Token['kind'], spelling: string, more: Partial<Token> = {}): void => {
    tokens.push({ kind, text: spelling, index, spaced, primes: 0, ...more });
  };
  const pushGroup = (plain: string): void =>
    `(${plain})`.match(/\d+|./g)?.forEach((piece) => {
      push(/\d/.test(piece) ? 'number' : piece === 'x' ? 'name' : 'mark', piece);
    });

  const readNumber = (spelling: string): void => {
    const plain = spelling.replace('−', '-');
    if (plain.length + Math.abs(Number(plain.split(/e/i)[1] ?? 0)) > LIMITS.numberDigits) {
      fail('limit', `a number may have at most ${LIMITS.numberDigits} digits, with its exponent`);
    }
    if (/^[eE][-+][^\s\d]/.test(text.slice(position, position + 3))) {
      fail(
        'syntax',
        `"${plain}e" is ambiguous here: write ${plain}*exp(...), or ${plain}*e with a star`,
      );
    }
    push('number', plain);
  };

  const readName = (typed: string): void => {
    if (typed.endsWith('_') && text[position] === '{')
      fail('syntax', 'a subscript holds letters and digits only; in a scheme, y_{i-1} is y[-1]');
    const name = canonicalName(typed) ?? fail('syntax', `${quoted(typed)} cannot be a name`);
    push('name', name, { primes: countPrimes(take(PRIMES)?.[0] ?? '') });
  };

  /** A user's d and dx win in d^3y/dx^3. In dy/dx and d^2y/dx^2 they are refused as ambiguous. */
  const takeLeibniz = (): RegExpExecArray | null => {
    const match = take(LEIBNIZ[1]);
    const isQuotient =
      /[^2²^{}]/.test(match?.[1] ?? '') && isDefined('d') && isDefined(`d${match?.[3]}`);
    if (isQuotient) position = index;
    return isQuotient ? null : match;
  };

  const signs: IntegralSign<Token>[] = [];
  const readIntegralSign = (): boolean => {
    const sign = conditional ? typesetIntegralAt(text, position) : undefined;
    if (!sign) return false;
    // Blanks keep each token's place in the text.
    const limits = sign.limits.map(([from, to]) =>
      tokenize(plainLimit(text.slice(from, to)).padStart(to), false, isDefined).slice(0, -1),
    );
    signs.push({ at: tokens.length, limits });
    push('name', 'int');
    position = sign.end;
    return true;
  };

  const readToken = (): void => {
    if (readIntegralSign()) return;
    let match = take(LEIBNIZ[0]) ?? takeLeibniz();
    if (match) {
      if (orderIn(match[1]) !== orderIn(match[4]))
        fail('syntax', 'the orders above and below the line differ');
      const order = { primes: orderIn(match[1]), respectTo: match[3] };
      push(match[2] ? 'name' : 'mark', match[2] ?? 'd/dx', order);
    } else if ((match = take(DOTTED_NAME))) {
      push('name', match[2] ?? match[3], { primes: match[1] ? 2 : 1 });
    } else if (tokens.at(-1)?.text !== '^' && (match = take(BRACED_NAME))) {
      readName(match[1]);
    } else if ((match = take(PRIMES))) {
      push('mark', "'", { primes: countPrimes(match[0]) });
    } else if ((match = take(NUMBER))) readNumber(match[0]);
    else if (conditional && (match = take(RELATION))) push('relation', relationOf(match[0]));
    else if ((match = take(MARK))) {
      const typed = match[0];
      if (typed === '√') push('name', 'sqrt');
      else if (typed === '∞') push('name', 'infinity');
      else push('mark', SAME_MARKS.find(([, spellings]) => spellings.test(typed))?.[0] ?? typed);
    } else if ((match = take(UPRIGHT_NAME) ?? take(NAME))) {
      readName(match[1] ?? match[0]);
    } else if ((match = take(SUPERSCRIPT))) {
      push('mark', '^');
      pushGroup(match[0].normalize('NFKC').replace('−', '-'));
    } else if ((match = take(VULGAR_FRACTION))) {
      if (tokens.at(-1)?.kind === 'number')
        fail('syntax', 'write a mixed number as a sum, like (1 + 1/2)');
      pushGroup(match[0].normalize('NFKC').replace('⁄', '/'));
    } else {
      fail(
        'syntax',
        `unexpected character ${quoted(String.fromCodePoint(text.codePointAt(position) ?? 0))}`,
      );
    }
  };

  if (text.length > LIMITS.expressionCharacters) {
    fail('limit', `an expression may have at most ${LIMITS.expressionCharacters} characters`);
  }
  const swallowed = /[^\P{Cc}\t\n\r]|\t(?:imes|anh?|au|heta)|\r(?:ight|ho)/u.exec(text);
  if (swallowed) {
    fail(
      'syntax',
      'a backslash was read as an escape: put LaTeX in no quotes or single quotes, or double each backslash',
      swallowed.index,
    );
  }
  const range = (
    conditional ? /∈|\\in(?![A-Za-z])/ : /[<>≤≥⩽∈]|\\(?:in|[lg]eq?(?:slant)?)(?![A-Za-z])/
  ).exec(text);
  if (range) fail('syntax', NO_RANGE, range.index);
  for (;;) {
    spaced = take(GAP) !== null;
    index = position;
    // Papers end a displayed equation with the punctuation of its sentence.
    if (position === text.length || (tokens.length > 0 && take(FULL_STOP))) break;
    readToken();
    if (tokens.length > LIMITS.expressionTokens) fail('limit', TOO_MANY_TOKENS);
  }
  push('end', '');
  if (signs.length === 0) return tokens;
  const calls = integralsAsCalls(text, tokens, signs);
  return calls.length > LIMITS.expressionTokens + 1 ? fail('limit', TOO_MANY_TOKENS) : calls;
}
