/** Text to tokens. All differences between typed, typeset and LaTeX spellings end here. */
import { LayerfitError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import {
  integralsAsCalls,
  plainLimit,
  typesetIntegralAt,
  type IntegralSign,
} from './tokens/typeset-integral.js';
import { canonicalName, NAME_PATTERN, nameOf, quoted, SYMBOL } from '../input/names.js';
import { LINE_BREAK } from '../input/statements.js';
import { isEquationNumber } from './tokens/equation-number.js';
import { withoutForeignCalls } from './foreign/calls.js';
import { MODULE } from './foreign/names.js';
import { FUNCTIONS } from '../expression/functions.js';
import { orderIn, quotientAt } from './tokens/leibniz.js';
import { DASHES, numeralAt } from './tokens/numeral.js';
import { sticky } from './tokens/patterns.js';
import { lowered, SUPERSCRIPT } from './tokens/superscript.js';
import { unexpectedAt } from './tokens/stray-characters.js';
import { isMark, type Token } from './tokens/token.js';

export const TOO_MANY_TOKENS = `an expression may have at most ${LIMITS.expressionTokens} numbers, names and signs`;

export const NO_RANGE =
  'a range cannot stand here: the range of the variable belongs under "domain", and a jump is written with piecewise, sign or heaviside';

const GAP = sticky(
  String.raw`(?:[\s\u200B-\u200D\u2060-\u2062\u00AD$&~▒]|${LINE_BREAK}|\\begin\{array\}\{[lcr]+\}|\\[,;:! ()\]]|\\\[(?![A-Z][A-Za-z]{1,20}\])|\\(?:left|right)\.(?!\d)|\\(?:left|right|[bB]igg?[lr]?|q?quad|(?:display|text)style|nonumber|notag|rm)(?![A-Za-z])|\\mathrm\s+(?=d)|\\mathop\{\}|\\(?:begin|end|tag|label)\{[^{}]*\})+`,
);
const FULL_STOP = sticky(`[,.;]${GAP.source.slice(0, -1)}*$`);
const NAME = sticky(NAME_PATTERN);
const ONE_SYMBOL = new RegExp(`^${SYMBOL}$`, 'u');
const QUALIFIED_NAME = sticky(String.raw`(?:${MODULE})\.[A-Za-z]\w{0,30}`);
/** Word sets even a function's name in mathematical italics. */
const ITALIC_WORD = sticky(String.raw`[\u{1D44E}-\u{1D467}ℎ]{2,7}`);
const MAPLE_OPERATOR = sticky(String.raw`\( ?D ?@@ ?(\d+) ?\)|D ?@@ ?(\d+)`);
const MAPLE_LOGARITHM = sticky(String.raw`log\[(2|10)\](?=\()`);
const UPRIGHT_NAME = sticky(
  String.raw`\\(?:mathrm|mathit|operatorname|text)\{\s*([A-Za-z]\w*)\s*\}`,
);
const PRIME = String.raw`(?:['′’‘ʹ´\x60"″”“‴⁗]|\^['′’″‴⁗]|⁽[¹²³⁴-⁹]⁾|\^\{(?:\s*(?:\\prime|'))+\s*\}|\^\\prime|\^?\\\[Prime\])`;
const PRIMES = sticky(String.raw`(?: ?${PRIME})+`);
/** `y^{\prime 2}` is the square of y'. */
const PRIMED_POWER = sticky(String.raw`\^\{((?:\s*(?:\\prime|'))+)\s*(?:\\[,;]\s*)?(\d+)\s*\}`);
/** In `\frac x2` the letter is an argument by itself. */
const LETTER_AND_DIGIT = sticky(String.raw`(\p{L})\d[A-Za-z\d]*(?![\w'′])`);
const BRACED_NAME = sticky(String.raw`\{\s*(${NAME_PATTERN})\s*\}(?=${PRIME})`);
const DOTTED_NAME = sticky(String.raw`\\(d?)dot(?:\s*\{\s*([A-Za-z])\s*\}|\s+([A-Za-z]))`);
const VULGAR_FRACTION = sticky('[¼½¾⅐-⅞]');
const MARK = sticky(
  String.raw`\*\*|===?|\.[*/^]|\.\.|\.(?:diff|subs)(?=\()|->|(?:\||\\r?vert)_(?=[{(])|\\(?:cdot|times|div|[dt]?frac|[lr]?vert|to|rightarrow)(?![A-Za-z])|\\[{}]|[-+*/^=,()[\]{}|${DASHES}·⋅∙•×∗÷⁄∕√∞→〖〗]`,
);
const NAMED_SIGN = sticky(String.raw`[ⅇℯ]|\\\[(ExponentialE|Infinity)\]`);
const RELATION = sticky(String.raw`[<>]=?|[≤≥⩽⩾]|\\(?:[lg]eq?(?:slant)?|[lg]t)(?![A-Za-z])`);
const SAME_MARKS: readonly (readonly [string, RegExp])[] = [
  ['^', /\*\*|\^/],
  ['=', /^==/],
  ['->', /→|^\\to|arrow/],
  ['(', /〖/],
  [')', /〗/],
  ['*', /cdot|times|[*·⋅∙•×∗]/],
  ['/', /div|[/÷⁄∕]/],
  ['-', new RegExp(`[${DASHES}]`)],
  ['frac', /frac/],
  ['|_', /_/],
  ['|', /vert/],
  ['{', /\{/],
  ['}', /\}/],
];

const countPrimes = (text: string): number =>
  text
    .replace(/\\prime|\\\[Prime\]/g, "'")
    .replace(/["″”“]/g, "''")
    .replace(/‴/g, "'''")
    .replace(/⁗/g, "''''")
    .replace(/⁽.⁾/g, (raised) => "'".repeat(orderIn(raised)))
    .replace(/[\s^{}]/g, '').length;

/** A word processor's quotes around a whole entry are not primes. Blanks keep the caret's place. */
const unquoted = (text: string): string => text.replace(/^(\s*)[“‘„](.*)[”’“](\s*)$/su, '$1 $2 $3');

/** East Asian keyboards give a wide form of each ASCII character. */
const narrowed = (text: string): string =>
  text.replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize('NFKC'));

const relationOf = (typed: string): string =>
  (/[<≤⩽]|^\\l/.test(typed) ? '<' : '>') + (/[=≤≥⩽⩾e]/.test(typed) ? '=' : '');

/** The tokens as they were typed, with no call of another system rewritten. */
export function typedTokens(
  typedText: string,
  conditional: boolean,
  isDefined: (name: string) => boolean,
): [tokens: Token[], signs: IntegralSign<Token>[]] {
  const text =
    typedText.length > LIMITS.expressionCharacters ? typedText : narrowed(unquoted(typedText));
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
    tokens.push({ kind, text: spelling, index, end: position, spaced, primes: 0, ...more });
  };
  /** Each piece of `plain` stands at its own offset, if the text was `typed` at the same length. */
  const pushGroup = (plain: string, isSameLength = false): void => {
    push('mark', '(');
    for (const { 0: piece, index: offset } of plain.matchAll(/[\d.]+|./g)) {
      const place = isSameLength
        ? { index: index + offset, end: index + offset + piece.length }
        : {};
      // There is no second height to raise the 2 of e⁻ˣ² to.
      if (/\d/.test(piece) && tokens.at(-1)?.kind === 'name') push('mark', '^', place);
      if (/^\d+(\.\d+)?$/.test(piece)) readNumber(piece, place);
      else if (/[-+/()]/.test(piece)) push('mark', piece, place);
      else
        push('name', canonicalName(piece) ?? fail('syntax', 'this exponent cannot be read'), place);
    }
    push('mark', ')');
  };

  const readNumber = (plain: string, place: Partial<Token> = {}): void => {
    if (plain.length + Math.abs(Number(plain.split(/e/i)[1] ?? 0)) > LIMITS.numberDigits) {
      fail('limit', `a number may have at most ${LIMITS.numberDigits} digits, with its exponent`);
    }
    if (/^[eE][-+][^\s\d]/.test(text.slice(position, position + 3))) {
      fail(
        'syntax',
        `"${plain}e" is ambiguous here: write ${plain}*exp(...), or ${plain}*e with a star`,
      );
    }
    push('number', plain, place);
  };

  const takeNumber = (): string | undefined => {
    const [plain, length = 0] = numeralAt(text, position, isDefined) ?? [];
    position += length;
    return plain;
  };

  const takeItalicFunction = (): string | undefined => {
    const letters = take(ITALIC_WORD)?.[0].normalize('NFKC') ?? '';
    if (FUNCTIONS.has(letters) && ![...letters].every(isDefined)) return letters;
    position = index;
    return undefined;
  };

  const readName = (typed: string): void => {
    if (typed === '\\lim_') fail('syntax', 'write a limit as the value there, as in y(inf) = 0');
    if (typed.endsWith('_') && text[position] === '{')
      fail('syntax', 'a subscript holds letters and digits only; in a scheme, y_{i-1} is y[-1]');
    const name = canonicalName(typed) ?? fail('syntax', `${quoted(typed)} cannot be a name`);
    const [, raised, power] = take(PRIMED_POWER) ?? [];
    const primes = raised ?? take(PRIMES)?.[0] ?? '';
    push('name', name, {
      primes: countPrimes(primes),
      isWhole: ONE_SYMBOL.test(typed),
      // Mathematica copies y'[x] as (y^\[Prime])[x].
      ...(primes.includes('[') && { form: 'operator' }),
    });
    if (!power) return;
    push('mark', '^', { spaced: false });
    readNumber(power, { spaced: false });
  };

  const takeNumerator = (): string | undefined => {
    const [word, letter] = (tokens.at(-1)?.text === 'frac' && take(LETTER_AND_DIGIT)) || [];
    const isSplit = word && tokens.at(-1)?.kind === 'mark' && !isDefined(nameOf(word));
    position = isSplit ? index + letter.length : index;
    return isSplit ? letter : undefined;
  };

  const readQuotient = (): boolean => {
    const quotient = quotientAt(text, position, isDefined);
    if (!quotient) return false;
    const { name, variable, orders } = quotient;
    if (orders[0] !== orders[1]) fail('syntax', 'the orders above and below the line differ');
    position = quotient.end;
    const order = { primes: orders[0], respectTo: variable, form: 'quotient' } as const;
    push(name ? 'name' : 'mark', name ?? 'd/dx', order);
    return true;
  };

  /** The words that only another system has. */
  const readForeignWord = (): boolean => {
    let match: RegExpExecArray | null;
    if ((match = take(QUALIFIED_NAME))) {
      // With an unknown called sp, sp.diff(x) is its derivative.
      if (isDefined(match[0].split('.')[0]) && /\.(diff|subs)$/.test(match[0])) position = index;
      else push('name', match[0]);
    } else if ((match = take(MAPLE_OPERATOR)))
      push('mark', 'D@@', { primes: Number(match[1] ?? match[2]) });
    else if (!isDefined('log') && (match = take(MAPLE_LOGARITHM))) push('name', `log${match[1]}`);
    else if ((match = take(NAMED_SIGN))) push('constant', match[1] === 'Infinity' ? 'inf' : 'e');
    return position > index;
  };

  const signs: IntegralSign<Token>[] = [];
  const readIntegralSign = (): boolean => {
    const sign = conditional ? typesetIntegralAt(text, position) : undefined;
    if (!sign) return false;
    // Blanks keep each token's place in the text.
    const limits = sign.limits.map(([from, to]) =>
      typedTokens(plainLimit(text.slice(from, to)).padStart(to), false, isDefined)[0].slice(0, -1),
    );
    signs.push({ at: tokens.length, limits });
    position = sign.end;
    push('name', 'int');
    return true;
  };

  const readToken = (): void => {
    if (readIntegralSign() || readQuotient() || readForeignWord()) return;
    let match: RegExpExecArray | null;
    let spelling: string | undefined;
    if ((match = take(DOTTED_NAME))) {
      push('name', match[2] ?? match[3], { primes: match[1] ? 2 : 1 });
    } else if (tokens.at(-1)?.text !== '^' && (match = take(BRACED_NAME))) {
      readName(match[1]);
    } else if ((match = take(PRIMES))) {
      push('mark', "'", { primes: countPrimes(match[0]) });
    } else if ((spelling = takeNumber())) readNumber(spelling);
    else if (conditional && (match = take(RELATION))) push('relation', relationOf(match[0]));
    else if ((match = take(MARK))) {
      const typed = match[0];
      if (typed === '√') push('name', 'sqrt');
      else if (typed === '∞') push('name', 'infinity');
      else push('mark', SAME_MARKS.find(([, spellings]) => spellings.test(typed))?.[0] ?? typed);
    } else if ((spelling = takeItalicFunction())) {
      push('name', spelling);
    } else if ((spelling = takeNumerator())) {
      readName(spelling);
    } else if ((match = take(UPRIGHT_NAME) ?? take(NAME))) {
      readName(match[1] ?? match[0]);
    } else if ((match = take(SUPERSCRIPT))) {
      push('mark', '^');
      pushGroup(lowered(match[0]), true);
    } else if ((match = take(VULGAR_FRACTION))) {
      if (tokens.at(-1)?.kind === 'number')
        fail('syntax', 'write a mixed number as a sum, like (1 + 1/2)');
      pushGroup(match[0].normalize('NFKC').replace('⁄', '/'));
    } else {
      fail('syntax', unexpectedAt(text, position));
    }
  };

  // Papers end a displayed equation with the punctuation of its sentence, or with its number.
  const isAtEnding = (): boolean =>
    take(FULL_STOP) !== null ||
    isEquationNumber(text, position, isMark(tokens.at(-1), '+-*/^='), isDefined);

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
    conditional ? /∈|\\in(?![A-Za-z])/ : /<|(?<!-)>|[≤≥⩽∈]|\\(?:in|[lg]eq?(?:slant)?)(?![A-Za-z])/
  ).exec(text);
  if (range) fail('syntax', NO_RANGE, range.index);
  for (;;) {
    spaced = take(GAP) !== null;
    index = position;
    if (position === text.length || (tokens.length > 0 && isAtEnding())) break;
    readToken();
    if (tokens.length > LIMITS.expressionTokens) fail('limit', TOO_MANY_TOKENS);
  }
  push('end', '');
  return [tokens, signs];
}

/**
 * Signs of comparison are tokens only in a `conditional` text. `isDefined` tells a user's names.
 * The spellings of other systems are read only in a `foreign` text.
 */
export function tokenize(
  text: string,
  conditional = false,
  isDefined: (name: string) => boolean = () => false,
  foreign = true,
): Token[] {
  const [typed, signs] = typedTokens(text, conditional, isDefined);
  const own = integralsAsCalls(text, typed, signs, isDefined);
  const tokens = foreign ? withoutForeignCalls(text, own, isDefined) : own;
  if (tokens.length > LIMITS.expressionTokens + 1)
    throw new LayerfitError('limit', TOO_MANY_TOKENS, { text, index: text.length });
  return tokens;
}
