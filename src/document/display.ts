/** Equations on lines of their own, broken where they are too long. */
import type { Expr } from '../../generator/expression/expr.js';
import { printLatex } from '../../generator/expression/print-latex.js';
import { printText } from '../../generator/expression/print-text.js';
import { breakLatex, latexWidth } from './break-latex.js';
import { fillLines, type Display, type Maths, type Prose } from './document.js';
import { latexProse } from './escape-latex.js';

const TEXT_WIDTH = 76;
const PAGE_WIDTH = 76;
/** A left side wider than this would push the right sides of its neighbours off the page. */
const LEFT_WIDTH = 14;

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
  [left, right]: readonly string[][],
  widthOf: (line: string) => number,
  width: number,
): string[] {
  const [before, last, first] = [left.slice(0, -1), left[left.length - 1], `= ${right[0]}`];
  const middle = widthOf(last + first) <= width ? [`${last} ${first}`] : [last, first];
  return [...before, ...middle, ...right.slice(1)];
}

export function display(left: Expr, right: Expr, remark?: Prose, spelling: Spelling = {}): Display {
  const sides = [left, right].map((side) => maths(side, spelling));
  const hangs = latexWidth(sides[0].latex) <= LEFT_WIDTH;
  const width = PAGE_WIDTH - LEFT_WIDTH;
  const [before, [first, ...rest]] = [left, right].map((e) => breakLatex(e, width, spelling.latex));
  return {
    text: layOut(
      sides.map(({ text }) => breakText(text)),
      (line) => line.length,
      TEXT_WIDTH + 14,
    ),
    latex: hangs
      ? [`${before[0]} &= ${first}`, ...rest.map((line) => `&\\qquad {} ${line}`)]
      : layOut([before, [first, ...rest]], latexWidth, PAGE_WIDTH - 4).map(
          (line, i) => `&${i > 0 ? '\\qquad {} ' : ''}${line}`,
        ),
    remark,
  };
}

/** Displays in runs that can share one alignment, each as the body of an `aligned`. */
export function alignedLatex(displays: readonly Display[]): string[] {
  const runs: string[][] = [];
  displays.forEach(({ latex, remark }, i) => {
    const lines = [...latex];
    if (remark) {
      const words = `\\qquad \\text{(${latexProse(remark)})}`;
      const last = lines.length - 1;
      const fits = latexWidth(lines[last] + words) < PAGE_WIDTH - LEFT_WIDTH;
      lines.splice(last, 1, ...(fits ? [`${lines[last]} ${words}`] : [lines[last], `&${words}`]));
    }
    const isFlush = (k: number): boolean => displays[k].latex[0].startsWith('&');
    if (i === 0 || isFlush(i) !== isFlush(i - 1)) runs.push([]);
    runs[runs.length - 1].push(lines.join(' \\\\\n'));
  });
  return runs.map((run) => run.join(' \\\\[4pt]\n'));
}
