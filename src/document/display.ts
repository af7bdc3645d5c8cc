/** Equations on lines of their own, broken where they are too long. */
import type { Expr } from '../../generator/language/expression/expr.js';
import { printLatex } from '../../generator/language/expression/print-latex.js';
import { printText } from '../../generator/language/expression/print-text.js';
import { breakLatex, latexWidth } from './break-latex.js';
import { fillLines, type Display, type Maths, type Prose } from './document.js';
import { latexProse } from './escape-latex.js';

const TEXT_WIDTH = 76;
const PAGE_WIDTH = 76;
/** Room that a side leaves for the other, and for the indent of its later lines. */
const MARGIN = 10;

/** How symbols are spelled, where that is not the printers' own way. */
export interface Spelling {
  readonly text?: (symbol: string) => string;
  readonly latex?: (symbol: string) => string;
}

export const maths = (e: Expr, spelling: Spelling = {}): Maths => ({
  text: printText(e, spelling.text),
  latex: printLatex(e, spelling.latex),
});

/** Splits before the signs outside all brackets, and further in only where a term is too long. */
function textPieces(text: string, level = 0): string[] {
  if (text.length <= TEXT_WIDTH) return [text];
  const cuts = [0];
  let [depth, deeper] = [0, false];
  for (const { 0: token, index } of text.matchAll(/[()]| [-+] /g)) {
    if (token === '(' || token === ')') depth += token === '(' ? 1 : -1;
    else if (index > 0 && depth <= level) cuts.push(index);
    else deeper ||= index > 0;
  }
  return cuts
    .map((cut, i) => text.slice(cut, cuts[i + 1]))
    .flatMap((piece) => (deeper ? textPieces(piece, level + 1) : [piece]));
}

const breakText = (text: string): string[] =>
  fillLines(textPieces(text), (piece) => piece.length, TEXT_WIDTH).map((line) =>
    line.join('').trim(),
  );

/** Both sides in lines. They share the line where they meet, if it has room. */
function layOut(
  [left, right]: Display['latex'],
  widthOf: (line: string) => number,
  width: number,
): string[] {
  const [before, last, first] = [left.slice(0, -1), left[left.length - 1], right[0]];
  const middle = widthOf(last + first) <= width ? [`${last} ${first}`] : [last, first];
  return [...before, ...middle, ...right.slice(1)];
}

export interface DisplayOptions {
  readonly remark?: Prose;
  readonly spelling?: Spelling;
  readonly approximate?: boolean;
}

export function display(
  left: Expr,
  right: Expr,
  { remark, spelling = {}, approximate }: DisplayOptions = {},
): Display {
  const sides = (sign: string, lines: (e: Expr) => string[]): Display['latex'] => [
    lines(left),
    lines(right).map((line, i) => (i === 0 ? `${sign} ${line}` : line)),
  ];
  const text = sides(approximate ? '≈' : '=', (e) => breakText(printText(e, spelling.text)));
  return {
    text: layOut(text, (line) => line.length, TEXT_WIDTH + MARGIN),
    latex: sides(approximate ? '\\approx' : '=', (e) =>
      breakLatex(e, PAGE_WIDTH - MARGIN, spelling.latex),
    ),
    remark,
  };
}

/**
 * The body of an `aligned`: the signs stand in one column if there is room, else the left ends do.
 * `underFractions` is the space in points under a row with a fraction.
 */
export function alignedLatex(displays: readonly Display[], underFractions = 4): string {
  const widest = (side: number): number =>
    Math.max(...displays.flatMap(({ latex }) => latex[side].map(latexWidth)));
  const hangs =
    displays.every(({ latex: [left] }) => left.length === 1) && widest(0) + widest(1) < PAGE_WIDTH;
  const rows = displays.map(({ latex, remark }) => {
    const lines = hangs ? [...latex[1]] : layOut(latex, latexWidth, PAGE_WIDTH - 4);
    if (remark) {
      // Without dollar signs, which would end a display in Markdown.
      const words = `\\qquad \\text{(${latexProse(remark).replace(/(?<!\\)\$(.*?)\$/g, '}$1\\text{')})}`;
      const last = lines.length - 1;
      if (latexWidth(lines[last] + words) < PAGE_WIDTH - (hangs ? widest(0) : 0) - MARGIN)
        lines[last] += ` ${words}`;
      else lines.push(words);
    }
    const rest = lines.slice(1).map((line) => `&\\qquad {} ${line}`);
    return [`${hangs ? `${latex[0][0]} ` : ''}&${lines[0]}`, ...rest].join(' \\\\\n');
  });
  return rows.reduce(
    (text, row, i) =>
      `${text} \\\\[${rows[i - 1].includes('\\frac') ? underFractions : 4}pt]\n${row}`,
  );
}
