/** Words that were read as products of their letters, and names that may not be what they seem. */
import { GREEK_NAMES } from '../../input/names.js';
import type { Passage, Rule } from './passage.js';

/** Numbers of similarity whose last letter is a usual name of an unknown or a variable. */
const NUMBERS = ['Nu', 'St', 'Eu'];

/** True if the e of a word is no base of an exponential, as it is in `xe^x` and `Ae^{-x}`. */
function hasStrayE(p: Passage, word: string): boolean {
  const last = word.length - 1;
  if (p.roles.names.has('e') || !word.includes('e')) return false;
  if (word.indexOf('e') < last || !p.isMark(last + 1, '^')) return true;
  return /^[A-Z]/.test(word) && !p.holds(last + 2, p.endOfExponent(last + 2), p.varies);
}

/** `xy'`, `ax` and `EI` are plain products. `Re`, `Da` and `mu` look like names of their own. */
function looksLikeName(p: Passage, word: string): boolean {
  const [letters, last] = [[...word], word.length - 1];
  const { primes, text: final } = p.at(last);
  if (hasStrayE(p, word) || p.text[p.at(0).index] === '\\') return true;
  if (primes > 0 || (final === 'e' && p.isMark(last + 1, '^') && !p.isConstant('e'))) return false;
  if (GREEK_NAMES.includes(word) || NUMBERS.includes(word) || /^P[iI]$/.test(word)) return true;
  if (p.isUnknown(final)) {
    // The subject of a condition, as in Cs(0) = 1.
    const after = p.isMark(last + 1, '([') ? p.partner(last + 1) + 1 : last + 1;
    return p.roles.isCondition && p.isEdge(-1) && p.isMark(after, '=');
  }
  if (new Set(letters).size < letters.length) return true;
  if (letters.every(p.isConstant) && /^[A-Z][a-z]/.test(word)) return true;
  // Who types a star beside a word would type one within a product too.
  return /[a-z]/.test(word) && (p.typed(-1) === '*' || p.typed(last + 1) === '*');
}

const splitWord: Rule = (p) => {
  const { word } = p.at(0);
  if (!word) return;
  const [last, product] = [word.length - 1, [...word].join('*')];
  const isBelow = p.isMark(-1, '{(') && p.isMark(-2, '}/');
  if (isBelow && word[0] === 'd' && p.isVariable(word.slice(1)))
    return [0, last, product, 'part of a derivative, which is written with primes'];
  if (p.isMark(-1, '^') || (p.isMark(-1, '-') && p.isMark(-2, '^'))) {
    const [base, sign] = p.isMark(-1, '^') ? [-2, ''] : [-3, '-'];
    if (p.isEuler(base) || p.isCallable(word[1])) return;
    return [base + 1, last, `^${sign}${product}`, `^(${sign}${product})`];
  }
  if (!looksLikeName(p, word)) return;
  const isFallen = word[0] === 'e' && p.isEuler(0) && p.isVariable(word.slice(1));
  const other = isFallen ? `exp(${word.slice(1)})` : `one name, ${word}, which is not defined`;
  return [0, last, product, /^P[iI]$/.test(word) ? 'pi' : other];
};

/** The two shapes of a letter, by its name. */
const SHAPES = new Map([
  ['phi', [/^(?:φ|\\varphi)$/, /ϕ|\\phi(?![A-Za-z_])/]],
  ['theta', [/^(?:ϑ|\\vartheta)$/, /θ|\\theta(?![A-Za-z_])/]],
  ['rho', [/^(?:ϱ|\\varrho)$/, /ρ|\\rho(?![A-Za-z_])/]],
]);

/** A paper that prints both φ and ϕ means two things by them. */
const twoShapes: Rule = (p) => {
  const { text } = p.at(0);
  const [variant, usual] = SHAPES.get(text) ?? [];
  const other = variant?.test(p.typed(0).replace(/['′″]+$/, '')) && usual?.exec(p.text)?.[0];
  return other ? [0, 0, `${text}, as ${other} is`, 'another name'] : undefined;
};

/** Maple's arccot is continuous at 0, and that of the other systems is odd. */
const mapleArccot: Rule = (p) => {
  if (p.at(0).text !== 'arccot' || !p.text.includes('diff(')) return;
  const last = p.partner(1);
  const argument = p.plain(1, last);
  return [0, last, `acot${argument}`, `pi/2 - atan${argument}, as in Maple`];
};

export const NAME_RULES: readonly Rule[] = [splitWord, twoShapes, mapleArccot];
