/** Breaks a formula that is too wide for a page, at the outermost places that will do. */
import { isNegated, neg, product, type Expr } from '../../generator/language/expression/expr.js';
import {
  isComparison,
  isPiecewise,
  piecesOf,
} from '../../generator/language/expression/piecewise.js';
import {
  juxtapose,
  LATEX_IF,
  LATEX_OTHERWISE,
  latexCases,
  latexFunction,
  multiplicands,
  printLatex,
} from '../../generator/language/expression/print-latex.js';
import { POWER, precedence, PRODUCT } from '../../generator/language/expression/print-text.js';
import { factorsOf, termsOf } from '../../generator/language/expression/traverse.js';
import { fillLines } from './document.js';

/** The width of typeset LaTeX, roughly, in widths of a digit. */
export function latexWidth(latex: string): number {
  const tokens = latex.match(/\\[A-Za-z]+|\\.|\S/g) ?? [];
  let next = 0;
  const item = (): number => {
    const token = tokens[next++];
    if (token === '{') {
      let width = 0;
      while (next < tokens.length && tokens[next] !== '}') width += item();
      next++;
      return width;
    }
    if (token === '\\begin') return cases();
    if (token === '\\frac') return Math.max(item(), item()) + 0.5;
    if (token === '^' || token === '_') return 0.65 * item();
    if (/^\\(left|right|[bB]igg?[lr]?|,|!)$/.test(token)) return 0.3;
    if (/^\\(mathrm|operatorname|text)$/.test(token)) return 0;
    if (/^\\(exp|log|(sin|cos|tan|cot|sec|csc)h?)$/.test(token)) return token.length - 1;
    return /^([-+=<]|\\(to|cdot|quad|le))$/.test(token) ? 2.3 : token === "'" ? 0.5 : 1.05;
  };
  // The rows of a `cases` stand one over another, in two columns.
  const cases = (): number => {
    const widest = [0, 0];
    let [column, width] = [0, 0];
    item();
    while (next < tokens.length && tokens[next] !== '\\end') {
      if (tokens[next] === '&' || tokens[next] === '\\\\')
        [column, width] = [Number(tokens[next++] === '&'), 0];
      else widest[column] = Math.max(widest[column], (width += item()));
    }
    next++;
    item();
    return widest[0] + widest[1] + 4;
  };
  let width = 0;
  while (next < tokens.length) width += item();
  return width;
}

/** Lines of at most `width`, as far as that can be. `nameOf` is that of `printLatex`. */
export function breakLatex(root: Expr, width: number, nameOf?: (name: string) => string): string[] {
  const print = (e: Expr): string => printLatex(e, nameOf);
  const fits = (latex: string): boolean => latexWidth(latex) <= width - 3;
  const between = (open: string, [first, ...rest]: string[], close = ''): string[] => {
    const all = [open + first, ...rest];
    return [...all.slice(0, -1), all[all.length - 1] + close];
  };
  // \left and \right cannot span lines, so a bracket that may be broken has a fixed size.
  const bracketed = (e: Expr, least: number): string[] => {
    if (isPiecewise(e)) return [`\\left(${pieces(e)[0]}\\right)`];
    if (precedence(e) >= least) return pieces(e);
    const whole = `\\left(${print(e)}\\right)`;
    return fits(whole) ? [whole] : between('\\Bigl(', pieces(e), '\\Bigr)');
  };
  const times = (factors: readonly Expr[]): string[] =>
    factors
      .map((factor) => bracketed(factor, PRODUCT))
      .reduce((left, [first, ...rest]) => {
        const glued = juxtapose(left[left.length - 1], first);
        return fits(glued)
          ? [...left.slice(0, -1), glued, ...rest]
          : [...left, `\\times ${first}`, ...rest];
      });
  // A `cases` cannot span lines, so its values are broken inside it.
  const casesOf = (e: Expr): string => {
    const { cases, otherwise } = piecesOf(e);
    const labelled = [
      ...cases.map(({ value, condition }) => ({ value, when: `${LATEX_IF} ${print(condition)}` })),
      { value: otherwise, when: LATEX_OTHERWISE },
    ];
    const room = width - 7 - Math.max(...labelled.map(({ when }) => latexWidth(when)));
    return latexCases(
      labelled.flatMap(({ value, when }) =>
        breakLatex(value, Math.max(room, width / 2), nameOf).map(
          (line, i, lines) =>
            [i > 0 ? `\\quad {} ${line}` : line, i === lines.length - 1 ? when : ''] as const,
        ),
      ),
    );
  };
  const pieces = (e: Expr): string[] => {
    if (fits(print(e)) || e.kind === 'number' || e.kind === 'symbol') return [print(e)];
    if (isComparison(e)) return [print(e)];
    if (isPiecewise(e)) return [casesOf(e)];
    if (e.kind === 'call')
      return between(`${latexFunction(e.name)}\\Bigl(`, pieces(e.args[0]), '\\Bigr)');
    if (e.kind === '^') return between('\\Bigl(', pieces(e.left), `\\Bigr)^{${print(e.right)}}`);
    const terms = termsOf(e);
    if (terms.length > 1 || isNegated(e)) {
      return terms.flatMap((term, i) =>
        isNegated(term)
          ? between('- ', bracketed(neg(term), PRODUCT))
          : between(i > 0 ? '+ ' : '', isPiecewise(term) ? bracketed(term, PRODUCT) : pieces(term)),
      );
    }
    if (e.kind === '*') return times(multiplicands(e));
    const { negative, above, below } = factorsOf(e);
    const divisor = product(below);
    const reciprocal = `\\frac{1}{${print(divisor)}}`;
    const unsigned =
      latexWidth(reciprocal) < width / 4
        ? between(`${reciprocal}\\,`, times(above))
        : [...times(above), ...between('\\Big/ ', bracketed(divisor, POWER))];
    return between(negative ? '- ' : '', unsigned);
  };
  return fillLines(pieces(root), latexWidth, width).map((line) => line.join(' '));
}
