/** Numbers that copying has broken into several tokens, or run together with what follows. */
import type { Passage, Rule } from './passage.js';
import { isWholeNumber } from '../tokens/token.js';

const isDecimal = (p: Passage, offset: number): boolean =>
  p.at(offset).kind === 'number' && !/e/i.test(p.at(offset).text);

/** `1.0e − 3`, `1 e-3`, and Fortran's `1d-3` where d is defined. */
const spacedExponent: Rule = (p) => {
  const letter = p.at(1);
  if (!isDecimal(p, 0) || p.isMark(-1, '^') || letter.kind !== 'name' || letter.word) return;
  const isTight = !letter.spaced && !p.at(2).spaced && !p.at(3).spaced;
  // With a parameter e, `2e - 3` is plain, unless nobody would write the factor or the gaps so.
  const isOdd = /^1$|\.0*$/.test(p.at(0).text) || p.at(2).spaced !== p.at(3).spaced;
  const isLetter = /^[eE]$/.test(letter.text)
    ? p.isEuler(1) || (!letter.spaced && isOdd)
    : /^[dD]$/.test(letter.text) && isTight && /^1$|\./.test(p.at(0).text);
  if (!isLetter || !p.isMark(2, '+-') || !isWholeNumber(p.at(3)) || p.isMark(4, '^')) return;
  const [mantissa, sign, power] = [0, 2, 3].map((k) => p.at(k).text);
  // A usual end value, and an unusual way to write 0.2.
  if (/^[2-9] ?e [-+] 1$/.test(p.typed(0, 3))) return;
  const taken = `${mantissa}*${letter.text} ${sign} ${power}`;
  return [0, 3, taken, `${mantissa}e${sign}${power}`];
};

/** `2.5*e-3` and `2.5 × 10e-3`: two ways to write a power of ten, mixed. */
const mixedExponent: Rule = (p) => {
  if (!isDecimal(p, 0) || p.isMark(-1, '^') || !p.isMark(1, '*')) return;
  const mantissa = p.at(0).text;
  const power = /^10e(-?\d+)$/i.exec(p.at(2).text)?.[1];
  if (power) return [0, 2, `${mantissa}*1e${Number(power) + 1}`, `${mantissa}e${power}`];
  if (!p.isEuler(2) || !/^e-(?!1$)\d+$/.test(p.typed(2, 4)) || p.isMark(5, '^')) return;
  return [0, 4, `${mantissa}*e - ${p.at(4).text}`, `${mantissa}e-${p.at(4).text}`];
};

/** `1e^-3`. In `2e^{-1}` a multiple of a power of e is far more likely. */
const raisedExponent: Rule = (p) => {
  if (!isDecimal(p, 0) || !p.isEuler(1) || p.at(1).spaced || !p.isMark(2, '^')) return;
  const last = p.endOfExponent(3);
  const power = /^\(?([-+]?\d+)\)?$/.exec(p.plain(3, last))?.[1];
  const mantissa = p.at(0).text;
  if (!power || !(Number(mantissa) === 1 || Math.abs(Number(power)) > 2)) return;
  return [0, last, `${mantissa}*exp(${power})`, `${mantissa}e${power}`];
};

/** `3e−2x`, which a PDF makes of 3 e^{-2x}. */
const runOnExponent: Rule = (p) => {
  const [, factor, rate] = (p.at(0).kind === 'number' && /^(.+)e(-?\d)$/.exec(p.at(0).text)) || [];
  const { kind, text, spaced } = p.at(1);
  if (!factor || Number(factor) === 1 || kind !== 'name' || spaced || !p.isVariable(text)) return;
  return [0, 1, `${factor}e${rate}*${text}`, `${factor}*exp(${rate}*${text})`];
};

const isScaled = (p: Passage): boolean => p.isMark(-1, '*') && p.at(-2).kind === 'number';

/** `1.5 × 10−3` and `2−10`: a PDF gives an exponent at the height of its base. */
const fallenExponent: Rule = (p) => {
  const base = p.at(0).text;
  if (!/^(10|2)$/.test(base) || p.isMark(-1, '^') || !p.isMark(1, '+-')) return;
  if (!isWholeNumber(p.at(2)) || p.isMark(3, '^') || p.at(2).index === p.at(0).index) return;
  if (!/^\d/.test(p.typed(0))) return;
  const [sign, power] = [p.at(1).text, p.at(2).text];
  const isTight = !p.at(2).spaced;
  const isTypeset = !/^[-+]$/.test(p.typed(1));
  const isAlone = (p.isEdge(-1) || p.isMark(-1, '(')) && (p.isEdge(3) || p.isMark(3, ')'));
  const standsOut = isTypeset || (p.isAiry && !p.at(1).spaced) || p.at(3).primes > 0;
  const isDoubtful =
    base === '10' && isScaled(p)
      ? isTight || isTypeset || p.typed(-1) !== '*'
      : sign === '-' && (isAlone ? isTight || isTypeset : base === '10' && isTight && standsOut);
  if (!isDoubtful) return;
  const scale = isScaled(p) ? `${p.at(-2).text}*` : '';
  const other = `${scale}${base}^${sign === '-' ? sign : ''}${power}`;
  return [scale ? -2 : 0, 2, `${scale}${base} ${sign} ${power}`, other];
};

/** `5.10^-2` and `1.10−3`: many countries print a low dot for times. */
const dotForTimes: Rule = (p) => {
  const factor = /^([1-9]\d*)\.10$/.exec(p.at(0).text)?.[1];
  if (!factor || p.isMark(-1, '^')) return;
  if (p.isMark(1, '^')) {
    const last = p.endOfExponent(2);
    const power = /^\(?([-+]?\d+)\)?$/.exec(p.plain(2, last))?.[1];
    if (!power || /^[.*]/.test(p.typed(1))) return;
    return [0, last, `${factor}.1^${power}`, `${factor}*10^${power}`];
  }
  if (!p.isMark(1, '-') || !isWholeNumber(p.at(2)) || p.at(2).spaced || p.isMark(3, '^')) return;
  if (p.typed(1) === '-' && !(p.isEdge(-1) && p.isEdge(3))) return;
  return [0, 2, `${factor}.1 - ${p.at(2).text}`, `${factor}*10^-${p.at(2).text}`];
};

/** `1.5 × 103`. */
const joinedExponent: Rule = (p) => {
  const power = /^10([1-9]\d?)$/.exec(p.at(0).text)?.[1];
  if (!power || !isScaled(p) || !/^[×·⋅∙•]$/.test(p.typed(-1)) || p.isMark(1, '^')) return;
  const scale = p.at(-2).text;
  return [-2, 0, `${scale}*10${power}`, `${scale}*10^${power}`];
};

/** `1·5`, as British books print 1.5. In `2·10⁻³` and `2·3·4` the dot multiplies. */
const raisedPoint: Rule = (p) => {
  if (!isWholeNumber(p.at(0)) || !/^\d+[·⋅∙•]\d+(?:[eE].?\d+)?$/.test(p.typed(0, 2))) return;
  const [whole, part] = [p.at(0).text, p.at(2).text];
  const isTen = (offset: number): boolean =>
    p.at(offset).text === '10' && p.isMark(offset + 1, '^-');
  const isChain = (dot: number, number: number): boolean =>
    p.typed(dot) === p.typed(1) && p.at(number).kind === 'number' && !isTen(number);
  if (isTen(2) || isChain(3, 4) || isChain(-1, -2)) return;
  return [0, 2, `${whole}*${part}`, `${whole}.${part}`];
};

/** `2\frac{1}{2}`. */
const mixedNumber: Rule = (p) => {
  if (!isWholeNumber(p.at(0)) || p.isMark(-1, '^') || p.at(1).text !== 'frac') return;
  const start = p.at(1).end;
  const typed = p.text.slice(start, start + 20);
  const [, above, below] = /^\{(\d+)\}\{(\d+)\}/.exec(typed) ?? /^ ?(\d)(\d)/.exec(typed) ?? [];
  if (!(Number(above) < Number(below))) return;
  const [whole, part] = [p.at(0).text, `${above}/${below}`];
  return [0, p.isMark(2, '{') ? 7 : 2, `${whole}*${part}`, `(${whole} + ${part})`];
};

/** `6.674(15)`: an uncertainty, or digits that repeat. */
const digitsInBrackets: Rule = (p) => {
  const number = p.at(0).text;
  if (!isDecimal(p, 0) || !/^\d*\.\d*\(\d+\)$/.test(p.typed(0, 3))) return;
  const other = `${number} with an uncertainty or with repeating digits`;
  return [0, 3, `${number}*${p.at(2).text}`, other];
};

export const NUMBER_RULES: readonly Rule[] = [
  spacedExponent,
  mixedExponent,
  raisedExponent,
  runOnExponent,
  fallenExponent,
  dotForTimes,
  joinedExponent,
  raisedPoint,
  mixedNumber,
  digitsInBrackets,
];
