/** A document in GitHub's Markdown, with its `$` mathematics. */
import { alignedLatex } from './display.js';
import { escapeHtml, writeProse, type Block, type Prose, type Table } from './document.js';

const escape = (text: string): string => escapeHtml(text.replace(/[\\`*_[\]|$~#]/g, '\\$&'));

// Markdown would take the backslash off `\,` and end a table's cell at `|`.
const inline = (latex: string): string =>
  `$${latex.replaceAll('\\,', '\\thinspace ').replaceAll('\\!', '').replaceAll('|', '\\vert ').trim()}$`;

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
      return `$$\n\\begin{aligned}\n${alignedLatex(b.displays)}\n\\end{aligned}\n$$`;
    case 'table':
      return table(b);
  }
}

export const toMarkdown = (blocks: readonly Block[]): string =>
  `${blocks.map(block).join('\n\n')}\n`;
