/** A document in LaTeX. Its body needs no package but amsmath, so it can be pasted into a paper. */
import { alignedLatex } from './display.js';
import { fillLines, type Block, type Cell, type Table, type TableLine } from './document.js';
import { escapeLatex, latexProse } from './escape-latex.js';

// What fits the page of an article at the small size.
const COLUMNS = 7;
const LINES = 42;

const MARKS: Readonly<Record<string, string>> = { '†': '\\dagger', '‡': '\\ddagger', '*': '\\ast' };

function cell({ content, marks = '' }: Cell): string {
  const figure = latexProse(content).replace(/(?<=^|\de)[-+](?=\d)/g, '$$$&$$');
  const signs = [...marks].map((mark) => MARKS[mark] ?? escapeLatex(mark)).join('');
  return signs ? `${figure}\\rlap{$^{${signs}}$}` : figure;
}

function tabular({ head }: Table, lines: readonly TableLine[], columns: readonly number[]): string {
  const row = (cells: readonly Cell[]): string =>
    `${[0, ...columns].map((j) => cell(cells[j])).join(' & ')} \\\\`;
  const rule = '\\hline\\noalign{\\smallskip}';
  return [
    `\\begin{tabular}{l${'c'.repeat(columns.length)}}`,
    rule,
    row(head.map((content) => ({ content }))),
    `\\noalign{\\smallskip}${rule}`,
    ...lines.flatMap(({ cells, total, minor }, i) => [
      ...(total && i > 0 ? [rule] : []),
      row(cells) + (minor && !lines[i + 1]?.minor ? '[2pt]' : ''),
    ]),
    '\\hline',
    '\\end{tabular}',
  ].join('\n');
}

/** A table too long or too wide for a page becomes several, with its notes under the last. */
function floats(table: Table): string[] {
  const groups: TableLine[][] = [];
  for (const line of table.lines)
    groups[line.minor ? groups.length - 1 : groups.push([]) - 1].push(line);
  const pages = fillLines(groups, (group) => group.length, LINES).map((page) => page.flat());
  const figures = table.head.map((_, j) => j).slice(1);
  const across = Math.ceil(figures.length / Math.ceil(figures.length / COLUMNS));
  const parts = fillLines(figures, () => 1, across).flatMap((columns) =>
    pages.map((lines) => tabular(table, lines, columns)),
  );
  const notes = [...table.notes, ...(table.conclusion ? [table.conclusion] : [])].map(
    (note) => `\\par\\smallskip\\parbox{\\linewidth}{\\footnotesize ${latexProse(note)}}`,
  );
  return parts.map((part, i) =>
    [
      '\\begin{table}[!htbp]',
      '\\centering\\small',
      `\\caption{${latexProse(table.caption)}${i > 0 ? ' (Continued.)' : ''}}`,
      '\\smallskip',
      part,
      ...(i === parts.length - 1 ? notes : []),
      '\\end{table}',
    ].join('\n'),
  );
}

function block(b: Block): string[] {
  switch (b.kind) {
    case 'heading':
      return [`\\${b.level === 1 ? '' : 'sub'}section*{${latexProse(b.content)}}`];
    case 'paragraph':
      return [latexProse(b.content)];
    case 'aside':
      return [`{\\footnotesize ${latexProse(b.content)}\\par}`];
    case 'list': {
      const items = b.items.map((item) => `\\item ${latexProse(item)}`);
      return [['\\begin{itemize}', ...items, '\\end{itemize}'].join('\n')];
    }
    case 'displays':
      return [`\\begin{align*}\n${alignedLatex(b.displays)}\n\\end{align*}`];
    case 'table':
      return floats(b);
  }
}

const PREAMBLE = String.raw`\documentclass{article}
\usepackage{amsmath}
\usepackage[margin=2.5cm]{geometry}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\emergencystretch}{3em}
\begin{document}`;

// LaTeX holds only so many floats that are waiting for a page.
const WAITING_FLOATS = 12;

/** A whole file, or with `fragment` its body alone, for `\input`. */
export function toLatex(blocks: readonly Block[], fragment = false): string {
  let tables = 0;
  const body = blocks
    .flatMap(block)
    .map((part) =>
      part.endsWith('\\end{table}') && ++tables % WAITING_FLOATS === 0
        ? `${part}\n\\clearpage`
        : part,
    )
    .join('\n\n')
    // A blank line before a display would leave an empty line on the page.
    .replaceAll('\n\n\\begin{align*}', '\n\\begin{align*}');
  return fragment ? `${body}\n` : `${PREAMBLE}\n\n${body}\n\n\\end{document}\n`;
}
