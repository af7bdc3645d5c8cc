/** Powers and roots that have lost the height or the bar that showed their reach. */
import type { Rule } from './passage.js';
import { isWholeNumber } from '../tokens/token.js';

/** `e^-x/eps` and `e⁻ˣ/ε`. */
const dividedExponential: Rule = (p) => {
  if (!p.isEuler(0) || !p.isMark(1, '^') || /^[({]$/.test(p.typed(2))) return;
  const last = p.endOfExponent(2);
  const divisor = p.at(last + 2);
  if (!p.isMark(last + 1, '/') || p.at(last + 1).spaced || !p.isConstant(divisor.text)) return;
  const power = p.isMark(2, '(') ? p.plain(3, last - 1) : p.plain(2, last);
  if (power[0] !== '-') return;
  return [0, last + 2, `exp(${power})/${divisor.text}`, `exp(${power}/${divisor.text})`];
};

/** `x^1/2`: nobody raises to the power 1. */
const unitPower: Rule = (p) => {
  if (!p.isMark(0, '^') || p.at(1).text !== '1' || !p.isMark(2, '/')) return;
  if (!isWholeNumber(p.at(3))) return;
  const [from, root] = [p.startOfBase(-1), p.at(3).text];
  const base = p.plain(from, -1);
  return [from, 3, `${base}/${root}`, `${base}^(1/${root})`];
};

/** `eps^-1/2` and `10^-3/2`, where the exponent would be a usual fraction in its lowest terms. */
const dividedPower: Rule = (p) => {
  if (!p.isMark(0, '^') || !p.isMark(1, '-') || !p.isMark(3, '/') || p.at(3).spaced) return;
  if (!isWholeNumber(p.at(2)) || !isWholeNumber(p.at(4)) || p.isMark(5, '^')) return;
  const [above, below] = [Number(p.at(2).text), Number(p.at(4).text)];
  const isLowest = above % below !== 0 && (above % 2 === 1 || below % 2 === 1);
  if (!isLowest || above > 9 || below > (above === 1 ? 9 : 5)) return;
  const from = p.startOfBase(-1);
  const base = p.plain(from, -1);
  return [from, 4, `(${base}^-${above})/${below}`, `${base}^(-${above}/${below})`];
};

/** `(1 + x)½`. As a factor it would stand in front. */
const fallenFraction: Rule = (p) => {
  if (!p.isMark(0, '(') || !/^[¼½¾⅐-⅞]$/.test(p.typed(0)) || p.at(0).spaced || !p.endsValue(-1))
    return;
  const from = p.partner(-1);
  const [base, fraction] = [p.plain(from, -1), p.plain(0, 4)];
  return [from, 4, `${base}*${fraction}`, `${base}^${fraction}`];
};

/** MATLAB takes the powers of `a.^b.^c` and of `a^b^c` from the left. */
const chainedPower: Rule = (p) => {
  if (!p.isMark(0, '^')) return;
  const second = p.endOfExponent(1) + 1;
  // MATLAB has neither ** nor raised characters.
  if (!p.isMatlab || !p.isMark(second, '^') || !p.typed(second).endsWith('^')) return;
  const [from, last] = [p.startOfBase(-1), p.endOfExponent(second + 1)];
  const [a, b, c] = [p.plain(from, -1), p.plain(1, second - 1), p.plain(second + 1, last)];
  return [from, last, `${a}^(${b}^${c})`, `(${a}^${b})^${c}`];
};

/** `exp^{x} y` is read as `sin^2 y` is. */
const raisedExp: Rule = (p) => {
  if (p.at(0).text !== 'exp' || p.roles.names.has('exp') || !p.isMark(1, '^')) return;
  const end = p.endOfExponent(2);
  if (!p.holds(2, end, (name) => p.roles.names.has(name))) return;
  const last = p.partner(end + 1);
  const [power, rest] = [p.plain(2, end), p.plain(end + 1, last)];
  return [0, last, `exp(${rest})^${power}`, `exp(${power})*${rest}`];
};

/** `√1 − x²` and `√x+1`. */
const barlessRoot: Rule = (p) => {
  if (p.typed(0) !== '√' || p.partner(1) !== 1) return;
  const sign = p.isMark(2, '^') ? p.endOfExponent(3) + 1 : 2;
  const isSquare = sign > 2;
  if (!p.isMark(sign, '+-') || (p.at(sign).spaced && p.at(1).text !== '1' && !isSquare)) return;
  const first = p.plain(1, sign - 1);
  const rest = `${p.at(sign).text} ...`;
  return [0, sign + 1, `sqrt(${first}) ${rest}`, `sqrt(${first} ${rest})`];
};

/** `sqrt[x] y` is read as LaTeX's `\sqrt[3]{y}` is, and `log[b](x)` as a product. */
const indexedFunction: Rule = (p) => {
  const name = p.typed(0);
  if ((name !== 'sqrt' && name !== 'log') || !p.isMark(1, '[')) return;
  const end = p.partner(1);
  const last = p.partner(p.at(end + 1).kind === 'function' ? end + 2 : end + 1);
  const [index, rest] = [p.plain(2, end - 1), p.plain(end + 1, last)];
  if (name === 'sqrt')
    return p.isMark(end + 1, '{')
      ? undefined
      : [0, last, `${rest}^(1/(${index}))`, `sqrt(${index})*${rest}`];
  if (!p.isMark(end + 1, '(') || p.at(end + 1).spaced || p.holds(2, end, p.varies)) return;
  return [0, last, `log(${index})*${rest}`, `log${rest}/log(${index})`];
};

export const POWER_RULES: readonly Rule[] = [
  dividedExponential,
  unitPower,
  dividedPower,
  fallenFraction,
  chainedPower,
  raisedExp,
  barlessRoot,
  indexedFunction,
];
