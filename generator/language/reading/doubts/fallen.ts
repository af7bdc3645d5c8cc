/** Exponents that copying has brought down to the height of their base. */
import { isWholeNumber } from '../tokens/token.js';
import type { Passage, Rule } from './passage.js';

const isTypesetMinus = (p: Passage, offset: number): boolean => /^[−–]$/.test(p.typed(offset));

/** The last token of the exponent that may start here: `2x`, `x/ε` or `(1 − x)/ε`. */
function endOfFallen(p: Passage, first: number): number {
  let last = p.partner(first);
  while (last < first + 7 && p.at(last + 1).kind === 'name' && !p.at(last + 1).spaced) last++;
  if (p.isCallable(p.at(last).text) && p.isMark(last + 1, '([')) last = p.partner(last + 1);
  const divisor = p.at(last + 2);
  const isScale = divisor.kind === 'number' || p.isConstant(divisor.text);
  const isDivided = p.isMark(last + 1, '/') && !p.at(last + 1).spaced && !p.isMark(last + 3, '^');
  return isDivided && isScale ? last + 2 : last;
}

/** `e−x`, `xe−x`, `e(1 − x)/ε` and `e x`. In `e - 1` and `(e-1)` the difference is plain. */
const fallenExponential: Rule = (p) => {
  const word = p.at(0).word ?? 'e';
  const e = word.length - 1;
  if (!p.isEuler(e) || p.isMark(-1, '^') || p.at(-1).text === 'frac') return;
  // `Re y` is more likely a name that lacks its value.
  if (/^[A-Z]/.test(word) && !isTypesetMinus(p, e + 1)) return;
  const factors = [...word.slice(0, -1)].map((letter) => `${letter}*`).join('');
  const isNegative = p.isMark(e + 1, '-');
  const first = e + 1 + Number(isNegative);
  if (!p.startsValue(first)) return;
  const last = endOfFallen(p, first);
  const [rest, varies] = [p.plain(first, last), p.holds(first, last, p.varies)];
  if (isNegative) {
    const isTypeset = p.typed(e + 1) !== '-';
    const isDoubtful = p.at(first).spaced
      ? isTypeset && varies && !p.at(e + 1).spaced
      : isTypeset || varies;
    return isDoubtful ? [0, last, `${factors}e - ${rest}`, `${factors}exp(-${rest})`] : undefined;
  }
  const isBracket = p.isMark(first, '({');
  const isDoubtful = isBracket
    ? varies || p.isMark(first + 1, '-')
    : varies && p.at(first).kind === 'name' && p.at(first).spaced;
  if (!isDoubtful) return;
  const other =
    p.at(first).primes > 0
      ? 'a parameter e, which is not defined'
      : `${factors}exp${isBracket && last === p.partner(first) ? rest : `(${rest})`}`;
  return [0, last, `${factors}e*${rest}`, other];
};

/** Their inverse powers are common, and their differences with a whole number are rare. */
const SMALL_PARAMETER = /^(?:eps|delta|mu)(?:_?\d)?$/;

/** True if a sign between here and the start of this side of the equation has gaps. */
function followsAirySign(p: Passage): boolean {
  for (let k = -1; !p.isEdge(k); k--)
    if (p.isMark(k, '+-') && p.at(k + 1).spaced && p.endsValue(k - 1)) return true;
  return false;
}

/** True if the minus here, between a name and a number that ends at `last`, looks like an exponent's. */
function isPowerOfName(p: Passage, last: number): boolean {
  const { text: name, primes } = p.at(-1);
  if (primes > 0 || p.isEuler(-1) || p.isMark(-2, '^')) return false;
  // Nobody writes the factor 1.
  if (p.at(1).text === '1' && p.isJuxtaposed(2)) return true;
  const opens = p.isMark(-2, '([{|');
  const closes = p.isMark(last + 1, ')]}|,') || p.at(last + 1).kind === 'relation';
  if (!p.isMark(-2, '/')) {
    if (SMALL_PARAMETER.test(name) && p.isConstant(name)) return !(opens && closes);
    if (last > 1 && !opens && !closes) return true;
  }
  // Who sets gaps on one side of "=" may well leave them out of a last `x−1` on the other.
  return p.isAiry && !opens && (!p.isEdge(2) || p.isUnknown(name) || followsAirySign(p));
}

/** `ε−1`, `x−1/2`, `x−2 y′ + y` and `(1 + x)−2`: a PDF gives a minus no gaps only in an exponent. */
const fallenPower: Rule = (p) => {
  if (!isTypesetMinus(p, 0) || p.at(0).spaced || p.at(1).spaced) return;
  if (!isWholeNumber(p.at(1)) || p.isMark(2, '^')) return;
  const last = /^[13]\/[234]$/.test(p.typed(1, 3)) ? 3 : 1;
  const isName = p.at(-1).kind === 'name';
  if (!(isName ? isPowerOfName(p, last) : p.isAiry && p.isMark(-1, ')'))) return;
  const from = p.startOfBase(-1);
  const [base, power] = [p.plain(from, -1), p.plain(1, last)];
  return [from, last, `${base} - ${power}`, `${base}^${last > 1 ? `(-${power})` : `-${power}`}`];
};

export const FALLEN_RULES: readonly Rule[] = [fallenExponential, fallenPower];
