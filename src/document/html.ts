/** A document in HTML. Its mathematics is typeset here, so the page needs no script. */
import katex from 'katex';
import { alignedLatex } from './display.js';
import { escapeHtml, writeProse, type Block, type Prose, type Table } from './document.js';

const typesetHtml = (latex: string, displayMode = false): string =>
  katex.renderToString(latex, { displayMode, strict: 'ignore', throwOnError: false });

/** KaTeX counts the depth of a row as part of the space that is asked for under it. */
const UNDER_FRACTIONS = 11;
/** A formula up to this long is put in braces, which keep it on one line. */
const SHORT = 40;

export const htmlProse = (content: Prose): string =>
  writeProse(content, escapeHtml, ({ latex }) =>
    typesetHtml(latex.length <= SHORT ? `{${latex}}` : latex),
  );

function table({ caption, head, lines, notes, conclusion }: Table): string {
  const rows = lines.map(({ cells: [first, ...rest], minor, total }) => {
    const figures = rest.map(
      ({ content, marks }) =>
        `<td>${htmlProse(content).replaceAll(/-(?=\d)/g, '−')}${marks ? `<sup>${escapeHtml(marks)}</sup>` : ''}</td>`,
    );
    const kind = total ? ' class="total"' : minor ? ' class="minor"' : '';
    return `<tr${kind}><th scope="row">${htmlProse(first.content)}</th>${figures.join('')}</tr>`;
  });
  return [
    '<div class="scroll"><table>',
    `<caption>${htmlProse(caption)}</caption>`,
    `<thead><tr>${head.map((content) => `<th scope="col">${htmlProse(content)}</th>`).join('')}</tr></thead>`,
    `<tbody>\n${rows.join('\n')}\n</tbody></table></div>`,
    ...notes.map((note) => `<p class="aside">${htmlProse(note)}</p>`),
    ...(conclusion ? [`<p>${htmlProse(conclusion)}</p>`] : []),
  ].join('\n');
}

function block(b: Block, depth: number): string {
  switch (b.kind) {
    case 'heading':
      return `<h${b.level + depth}>${htmlProse(b.content)}</h${b.level + depth}>`;
    case 'paragraph':
      return `<p>${htmlProse(b.content)}</p>`;
    case 'aside':
      return `<p class="aside">${htmlProse(b.content)}</p>`;
    case 'list':
      return `<ul>${b.items.map((item) => `<li>${htmlProse(item)}</li>`).join('\n')}</ul>`;
    case 'displays':
      return typesetHtml(
        `\\begin{aligned}${alignedLatex(b.displays, UNDER_FRACTIONS)}\\end{aligned}`,
        true,
      );
    case 'table':
      return table(b);
  }
}

/** `depth` is the level of the heading under which the blocks stand. */
export const toHtml = (blocks: readonly Block[], depth = 0): string =>
  blocks.map((b) => block(b, depth)).join('\n');
