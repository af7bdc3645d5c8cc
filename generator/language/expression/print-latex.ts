import { isNegated, neg, num, ONE, PI, product, type Expr } from './expr.js';
import { GREEK_NAMES } from '../input/names.js';
import { isComparison, isPiecewise, linksOf, piecesOf } from './piecewise.js';
import { ATOM, POWER, precedence, printNumber, PRODUCT, SUM } from './print-text.js';
import { Rational } from './rational.js';
import { factorsOf } from './traverse.js';

const BUILT_IN = new Set('exp log sin cos tan cot sec csc sinh cosh tanh coth'.split(' '));

/** A name such as `eps`, `m1`, `a_left` or `a''[-1/2]`, typeset. Other characters are dropped. */
export function latexName(name: string): string {
  const [, word = '', primes = '', offset] = /^(\w*)('*)(?:\[([-\w/]+)\])?/.exec(name) ?? [];
  const [, stem = word, suffix = ''] = /^([A-Za-z]+?)_?(\d+|(?<=_)\w+)?$/.exec(word) ?? [];
  const upright = (text: string): string =>
    /^(.|\d+)$/.test(text) && text !== '_' ? text : `\\mathrm{${text.replaceAll('_', '\\_')}}`;
  const letter =
    stem === 'eps' ? '\\varepsilon' : GREEK_NAMES.includes(stem) ? `\\${stem}` : upright(stem);
  const place =
    offset === undefined
      ? ''
      : /^[-\d]/.test(offset)
        ? `i${offset.replace(/^\d/, '+$&').replace('+0', '')}`
        : upright(offset);
  const subscript = [suffix && upright(suffix), place].filter(Boolean).join(',');
  const marks = primes.length > 3 ? `^{(${primes.length})}` : primes;
  return letter + marks + (subscript ? `_{${subscript}}` : '');
}

export function latexFunction(name: string): string {
  if (BUILT_IN.has(name)) return `\\${name}`;
  return /^([a-z]{2,}|expm1|log1p)$/.test(name) && !GREEK_NAMES.includes(name)
    ? `\\operatorname{${name}}`
    : latexName(name);
}

/** A decimal such as `0.25` or `1.5e-7`. */
export function latexNumber(text: string): string {
  const [mantissa, exponent] = text.split('e');
  if (exponent === undefined || Number(exponent) === 0) return mantissa;
  return `${mantissa === '1' ? '' : `${mantissa}\\cdot `}10^{${Number(exponent)}}`;
}

/** Two factors side by side, with a dot or a space only where they would otherwise run together. */
export function juxtapose(left: string, right: string): string {
  if (/^(\d|\\frac)/.test(right)) return `${left} \\cdot ${right}`;
  return /\\mathrm\{[^{}]*\}\S*$/.test(left) || right.startsWith('\\mathrm')
    ? `${left}\\,${right}`
    : `${left} ${right}`;
}

/** The factors of a product. A quotient among them stays whole, as in h^2/12 times a bracket. */
export const multiplicands = (e: Expr): Expr[] =>
  e.kind === '*' ? [...multiplicands(e.left), ...multiplicands(e.right)] : [e];

/** The rows of a `cases`, each a value and when it is taken. */
export const latexCases = (rows: readonly (readonly [value: string, when?: string])[]): string =>
  `\\begin{cases} ${rows.map(([value, when = '']) => `${value} & ${when}`).join(' \\\\ ')} \\end{cases}`;

export const LATEX_IF = '\\text{if }';
export const LATEX_OTHERWISE = '\\text{otherwise}';

/** LaTeX for math mode that needs nothing beyond amsmath. `nameOf` must return LaTeX. */
export function printLatex(root: Expr, nameOf: (symbol: string) => string = latexName): string {
  const bracket = (text: string): string => `\\left(${text}\\right)`;
  const within = (e: Expr, least: number): string =>
    precedence(e) < least || isPiecewise(e) ? bracket(print(e)) : print(e);
  const line = (factors: Expr[]): string => {
    const shown = factors.filter((e) => !(e.kind === 'number' && e.value.is(1)));
    if (shown.length < 2) return print(shown[0] ?? ONE);
    return shown.map((e) => within(e, POWER)).reduce(juxtapose);
  };
  const quotient = (e: Expr): string => {
    const { negative, above, below } = factorsOf(e);
    const [first] = above;
    if (first.kind === 'number' && precedence(first) === PRODUCT) {
      above[0] = num(Rational.of(first.value.n));
      below.unshift(num(Rational.of(first.value.d)));
    }
    return (
      (negative ? '-' : '') +
      (below.length ? `\\frac{${line(above)}}{${line(below)}}` : line(above))
    );
  };
  const multiplied = (e: Expr): string => {
    const factors = multiplicands(e);
    // Only a fraction that leads is set apart; one further on takes in all that is before it.
    const split = factors.findLastIndex((factor) => precedence(factor) === PRODUCT) + 1;
    if (split === 0 || split === factors.length) return quotient(e);
    const rest = factors.slice(split).map((factor) => within(factor, POWER));
    return [quotient(product(factors.slice(0, split))), ...rest].reduce(juxtapose);
  };
  const application = (name: string, args: readonly Expr[]): string => {
    const inner = args.map(print).join(', ');
    if (name === 'sqrt') return `\\sqrt{${inner}}`;
    if (name === 'abs') return `\\left|${inner}\\right|`;
    const head = latexFunction(name);
    return args[0].size === 1 && precedence(args[0]) === ATOM
      ? `${head}(${inner})`
      : `${head}\\!${bracket(inner)}`;
  };
  const print = (e: Expr): string => {
    if (isNegated(e)) return `-${within(neg(e), SUM + 1)}`;
    if (isComparison(e)) {
      const links = linksOf(e);
      const rest = links.map(
        ({ name, args }) => ` ${name === '<' ? '<' : '\\le'} ${print(args[1])}`,
      );
      return print(links[0].args[0]) + rest.join('');
    }
    if (isPiecewise(e)) {
      const { cases, otherwise } = piecesOf(e);
      return latexCases([
        ...cases.map(
          ({ value, condition }) => [print(value), `${LATEX_IF} ${print(condition)}`] as const,
        ),
        [print(otherwise), LATEX_OTHERWISE],
      ]);
    }
    switch (e.kind) {
      case 'number':
        return precedence(e) === ATOM
          ? latexNumber(printNumber(e.value))
          : `\\frac{${e.value.n}}{${e.value.d}}`;
      case 'symbol':
        return e.name === PI ? '\\pi' : nameOf(e.name);
      case 'call':
        return application(e.name, e.args);
      case '+':
      case '-':
        return `${isPiecewise(e.left) ? bracket(print(e.left)) : print(e.left)} ${e.kind} ${within(e.right, PRODUCT)}`;
      case '^': {
        const base = within(e.left, ATOM);
        return `${/['^]/.test(base) ? `{${base}}` : base}^{${print(e.right)}}`;
      }
      case '*':
        return multiplied(e);
      default:
        return quotient(e);
    }
  };
  return print(root);
}
