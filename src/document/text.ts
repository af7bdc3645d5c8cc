/** A document for a terminal. */
import { fillLines, plain, writeProse } from './document.js';
import type { Block, Display, Maths, Prose, Table } from './document.js';

const WIDTH = 96;

/** Stands for a space inside a short formula, at which a line must not end. */
const TIE = '\u00a0';

function wrap(prose: Prose, first = ''): string {
  const tied = ({ text }: Maths): string =>
    text.length < WIDTH / 3 ? text.replaceAll(' ', TIE) : text;
  const words = writeProse(prose, String, tied).split(' ').filter(Boolean);
  return fillLines(words, (word) => word.length + 1, WIDTH + 1 - first.length)
    .map((line, i) => (i === 0 ? first : ' '.repeat(first.length)) + line.join(' '))
    .join('\n')
    .replaceAll(TIE, ' ');
}

function display({ text, remark }: Display): string {
  const lines = `    ${text.join('\n        ')}`;
  if (!remark) return lines;
  const words = `(${plain(remark)})`;
  const fits = text[text.length - 1].length + words.length < WIDTH - 12;
  return `${lines}${fits ? '' : '\n    '}    ${words}`;
}

function table({ caption, head, lines, notes, conclusion }: Table): string {
  const all = [{ cells: head.map((content) => ({ content, marks: '' })) }, ...lines];
  const columns = head.map((_, j) => {
    const texts = all.map(
      (line) => (j === 0 && 'minor' in line ? '  ' : '') + plain(line.cells[j].content),
    );
    const marks = all.map(({ cells }) => cells[j].marks ?? '');
    const [width, margin] = [texts, marks].map((parts) => Math.max(...parts.map((p) => p.length)));
    return texts.map(
      (text, i) => (j === 0 ? text.padEnd(width) : text.padStart(width)) + marks[i].padEnd(margin),
    );
  });
  const [top, ...body] = all.map((_, i) => columns.map((column) => column[i]).join('  '));
  const rule = '-'.repeat(top.length);
  return [
    wrap(caption),
    '',
    top,
    rule,
    ...body.flatMap((line, i) => (lines[i].total ? [rule, line] : [line])),
    ...(notes.length > 0 ? ['', ...notes.map((note) => wrap(note))] : []),
    ...(conclusion ? ['', wrap(conclusion)] : []),
  ]
    .map((line) => line.trimEnd())
    .join('\n');
}

function block(b: Block): string {
  switch (b.kind) {
    case 'heading': {
      const title = plain(b.content);
      return `${title}\n${(b.level === 1 ? '=' : '-').repeat(Math.min(title.length, WIDTH))}`;
    }
    case 'paragraph':
    case 'aside':
      return wrap(b.content);
    case 'list':
      return b.items.map((item) => wrap(item, '- ')).join('\n');
    case 'displays':
      return b.displays.map(display).join('\n');
    case 'table':
      return table(b);
  }
}

export const toText = (blocks: readonly Block[]): string => `${blocks.map(block).join('\n\n')}\n`;
