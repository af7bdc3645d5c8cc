/** A derivative written as a quotient: `dy/dx`, `\frac{d^2\theta}{d\eta^2}`, `(∂u)/(∂x)`. */
import { canonicalName, GREEK_NAMES, SUBSCRIPT, SYMBOL } from '../../input/names.js';
import { sticky } from './patterns.js';

export interface Quotient {
  /** What is differentiated. Without it, the quotient acts on what follows. */
  readonly name?: string;
  readonly variable: string;
  readonly orders: readonly [above: number, below: number];
  readonly end: number;
}

const UPRIGHT_D = String.raw`(?:\\(?:mathrm|text|operatorname)\{~?d\}|\{\\rm d\}|\\partial|[d∂ⅆ𝑑𝜕])`;
const ORDER = String.raw`(?:\^[2-9]|\^\{[2-9]\}|[²³⁴-⁹])`;
const fraction = (name: string, argument: string, variable: string): string =>
  String.raw`\\[dt]?frac\{\s*${UPRIGHT_D}\s*(?:(?<above>${ORDER})\s*)?(?:(?<name>${name})${argument}?\s*)?\}\{\s*${UPRIGHT_D}\s*(?<variable>${variable})(?<below>${ORDER})?\s*\}`;

/** In single Latin letters. These are derivatives whatever the user defines. */
const PLAIN = [
  fraction('[A-Za-z]', String.raw`(?:\([xt]\))`, '[A-Za-z]'),
  String.raw`d(?<above>${ORDER} ?|2)?(?<name>[A-Za-z])?/d(?<variable>[A-Za-z])(?<below>${ORDER}|2)?(?!\w)`,
].map(sticky);

const VARIABLE = `(?:${GREEK_NAMES.join('|')}|${SYMBOL}|[A-Za-z])`;
const NAME = String.raw`(?:[A-Z][A-Za-z]+|${VARIABLE})\d*${SUBSCRIPT}*`;
const ARGUMENT = String.raw`(?: ?(?:\\left)?\( ?(?<argument>${VARIABLE}) ?(?:\\right)?\))`;
const ABOVE = `${UPRIGHT_D}(?<above>${ORDER}|[2-6])? ?(?:(?<name>${NAME})${ARGUMENT}?)?`;
const BELOW = String.raw`${UPRIGHT_D} ?(?<variable>${VARIABLE})(?<below>${ORDER}|[2-6])?(?!\w)`;
/** With any names, gaps or brackets. */
const WIDE = [
  fraction(NAME, ARGUMENT, VARIABLE),
  `${ABOVE} ?/ ?${BELOW}`,
  String.raw`${ABOVE} ?/ ?\(${BELOW} ?\)`,
  String.raw`\(${ABOVE}\) ?/ ?\(${BELOW} ?\)`,
].map(sticky);

export const orderIn = (typed = '1'): number => Number(typed.normalize('NFKC').replace(/\D/g, ''));

/** The quotient that starts here, unless the user's own names make it a plain division. */
export function quotientAt(
  text: string,
  start: number,
  isDefined: (name: string) => boolean,
): Quotient | undefined {
  if (!/[\\({d∂ⅆ\uD835]/.test(text[start])) return undefined;
  for (const pattern of [...PLAIN, ...WIDE]) {
    pattern.lastIndex = start;
    const typed = pattern.exec(text)?.groups;
    if (!typed) continue;
    const [name, variable, argument] = [typed.name, typed.variable, typed.argument].map(
      (word) => word && canonicalName(word),
    );
    const orders = [orderIn(typed.above), orderIn(typed.below)] as const;
    // A user's d and dx win in d^3y/dx^3. In dy/dx and d^2y/dx^2 they are refused as ambiguous.
    const isDivision = WIDE.includes(pattern)
      ? [`d${typed.name}`, `d${typed.above}${typed.name ?? ''}`, `d${typed.variable}`].some(
          isDefined,
        ) ||
        orders[0] !== orders[1] ||
        (typed.name && !name) ||
        (typed.argument && argument !== variable)
      : pattern === PLAIN[1] &&
        /[^2²^{}]/.test(typed.above ?? '') &&
        isDefined('d') &&
        isDefined(`d${variable}`);
    return isDivision || !variable ? undefined : { name, variable, orders, end: pattern.lastIndex };
  }
  return undefined;
}
