/** A document in GitHub's Markdown, with its `$` mathematics and `math` blocks. */
import { alignedLatex } from './display.js';
import { escapeHtml, writeProse, type Block, type Prose, type Table } from './document.js';

// GitHub looks for mathematics after it has taken the backslash off `\$`, but not across a tag.
const escape = (text: string): string =>
  escapeHtml(text.replace(/[\\`*_[\]|$~#]/g, '\\$&')).replaceAll('\\$', '<span>$&</span>');

/** A run of backticks that nothing in the code can close. */
const fenceFor = (code: string, least: number): string =>
  '`'.repeat(Math.max(least, ...(code.match(/`+/g) ?? []).map(({ length }) => length + 1)));

/** Markdown is read first, so LaTeX that it would change goes in a code span, as GitHub allows. */
function inline(source: string): string {
  // Even a code span cannot keep `|` from ending a table's cell.
  const latex = source.replaceAll('|', '\\vert ').trim();
  const fence = /\\[^A-Za-z]|[`*_[\]<>&~$]/.test(latex) ? fenceFor(latex, 1) : '';
  return latex && `$${fence}${latex}${fence}$`;
}

function mathBlock(latex: string): string {
  const fence = fenceFor(latex, 3);
  return `${fence}math\n${latex}\n${fence}`;
}

const prose = (content: Prose): string => writeProse(content, escape, ({ latex }) => inline(latex));

function table({ caption, head, lines, notes, conclusion }: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const grid = [
    line(head.map(prose)),
    line(head.map((_, j) => (j === 0 ? ':--' : '--:'))),
    ...lines.map(({ cells, minor, total }) =>
      line(
        cells.map(({ content, marks = '' }) => {
          const stress = content.length === 0 ? '' : total ? '**' : minor ? '_' : '';
          return stress + prose(content) + stress + escape(marks);
        }),
      ),
    ),
  ];
  return [
    prose(caption),
    grid.join('\n'),
    ...[...notes, ...(conclusion ? [conclusion] : [])].map(prose),
  ].join('\n\n');
}

function block(b: Block): string {
  switch (b.kind) {
    case 'heading':
      return `${'#'.repeat(b.level)} ${prose(b.content)}`;
    case 'paragraph':
      return prose(b.content).trim();
    case 'aside':
      return `> ${prose(b.content)}`;
    case 'list':
      return b.items.map((item) => `- ${prose(item)}`).join('\n');
    case 'displays':
      return mathBlock(`\\begin{aligned}\n${alignedLatex(b.displays)}\n\\end{aligned}`);
    case 'table':
      return table(b);
  }
}

export const toMarkdown = (blocks: readonly Block[]): string =>
  `${blocks.map(block).join('\n\n')}\n`;
