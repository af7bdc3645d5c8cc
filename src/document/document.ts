/** What a study or a derivation says, apart from the format in which it is written out. */

/** Mathematics, printed from a checked expression. Unlike a string, it is never escaped. */
export interface Maths {
  readonly text: string;
  readonly latex: string;
}

/** Running text. Its strings may be a user's own, so every writer escapes them. */
export type Prose = readonly (string | Maths)[];

/** An equation, broken into lines that fit a terminal and a page. */
export interface Display {
  readonly text: readonly string[];
  /** The lines of the left side, and of the right side with the sign that leads it. */
  readonly latex: readonly [left: readonly string[], right: readonly string[]];
  readonly remark?: Prose;
}

export interface Cell {
  readonly content: Prose;
  /** Footnote signs, one character each. */
  readonly marks?: string;
}

export interface TableLine {
  readonly cells: readonly Cell[];
  /** A line that belongs to the one above, and is never parted from it. */
  readonly minor?: boolean;
  /** A line that sums up, under a rule. */
  readonly total?: boolean;
}

export interface Table {
  readonly kind: 'table';
  readonly caption: Prose;
  /** The first column labels the lines; the others hold figures. */
  readonly head: readonly Prose[];
  readonly lines: readonly TableLine[];
  readonly notes: readonly Prose[];
  /** What the table shows, in a sentence that stays with it. */
  readonly conclusion?: Prose;
}

export type Block =
  | { readonly kind: 'heading'; readonly level: 1 | 2; readonly content: Prose }
  | { readonly kind: 'paragraph' | 'aside'; readonly content: Prose }
  | { readonly kind: 'list'; readonly items: readonly Prose[] }
  | { readonly kind: 'displays'; readonly displays: readonly Display[] }
  | Table;

/** On one line, and free of anything that a terminal or an XML parser would act on. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufffe\uffff]+/gu, ' ');

/** Joins running text, given how to write a string and how to write mathematics. */
export const writeProse = (
  prose: Prose,
  text: (text: string) => string,
  maths: (maths: Maths) => string,
): string =>
  prose.map((span) => (typeof span === 'string' ? text(printable(span)) : maths(span))).join('');

export const plain = (prose: Prose): string => writeProse(prose, String, ({ text }) => text);

/** The items with a separator between them. */
export const joined = (items: readonly Prose[], separator: string): Prose =>
  items.flatMap((item, i) => (i === 0 ? item : [separator, ...item]));

/** Fills lines of at most `width` with whole pieces; a wider piece gets a line to itself. */
export function fillLines<T>(
  pieces: readonly T[],
  widthOf: (piece: T) => number,
  width: number,
): T[][] {
  const lines: T[][] = [];
  let used = Infinity;
  for (const piece of pieces) {
    if (used + widthOf(piece) > width) {
      lines.push([]);
      used = 0;
    }
    lines[lines.length - 1].push(piece);
    used += widthOf(piece);
  }
  return lines;
}

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

/** For text and attributes in HTML, SVG and Markdown. */
export const escapeHtml = (text: string): string =>
  text.replace(/[&<>"]/g, (sign) => ENTITIES[sign]);
