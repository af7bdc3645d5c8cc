/** Several equations or conditions in one text, as in `y(0) = 0, y(1) = 1`. */
import { LIMITS } from '../../limits.js';

type Span = readonly [from: number, to: number];

/** LaTeX's `\\`, which may have a height, as in `\\[2pt]`. */
export const LINE_BREAK = String.raw`\\\\(?:\[-?[\d.]{1,9} ?(?:pt|mm|cm|em|ex)\])?`;
const MARKS = new RegExp(
  String.raw`[([{]|[)\]}]|&&|;|,(?!\d)|(?<!\d),|\band\b|\\text\{ ?and ?\}|${LINE_BREAK}|\\.`,
  'g',
);
const SEPARATOR = /^(?:&&|[;,]|and|\\text.*|\\\\.*)$/;
/** Something on each side of an "=" that is no comparison. */
const STATEMENT = /[^\s<>&=][\s&]{0,99}==?[\s&]{0,99}[^\s=]/;
const FILLER = /\\(?:q?quad|[,; ]|(?:begin|end)\{\w{1,20}\*?\}(?:\{[lcr]{1,20}\})?)|[\s,$]/g;
/** The brackets of a list, and the one brace that LaTeX sets before a system. */
const LIST_START = /^[\s$]*(?:\\left ?)?(?:\\?\{|\[)/;
const LIST_END = /(?:(?:\\right ?)?(?:\\?\}|\])|\\right\.)[\s$;.]*$/;
const LONGEST_END = 40;

/** The text with a `#` for each character inside brackets. */
function outlineOf(text: string): string {
  let [outline, depth] = ['', 0];
  const copyTo = (end: number): void => {
    outline += depth === 0 ? text.slice(outline.length, end) : '#'.repeat(end - outline.length);
  };
  for (const { 0: mark, index } of text.matchAll(MARKS)) {
    const step = Number(/^(?:[([]|\\?\{)$/.test(mark)) - Number(/^(?:[)\]]|\\?\})$/.test(mark));
    if (step === 0) continue;
    copyTo(index);
    depth += step;
  }
  copyTo(text.length);
  return outline;
}

/** The statements of a text, or none unless every part has its own "=" outside all brackets. */
function spansIn(text: string, isDefined: (name: string) => boolean, mayChain: boolean): Span[] {
  const outline = outlineOf(text);
  const between = (cuts: readonly Span[], [from, to]: Span): Span[] =>
    [...cuts, [to, to]]
      .map(([end], k): Span => [cuts[k - 1]?.[1] ?? from, end])
      // As in ", and" or ", \\".
      .filter((span) => text.slice(...span).replace(FILLER, '') !== '');
  const isStatement = (span: Span): boolean => STATEMENT.test(outline.slice(...span));
  const isWholeLine = (span: Span, k: number): boolean => {
    const line = outline.slice(...span).trim();
    const continues = k > 0 && (mayChain ? /^[-+−–*/=]/ : /^[*/=]/).test(line);
    return isStatement(span) && !continues && !/[-+−–*/^=]$/.test(line);
  };
  const separators = [...outline.matchAll(MARKS)]
    .filter(([mark]) => SEPARATOR.test(mark) && !isDefined(mark))
    .map(({ 0: mark, index }): Span => [index, index + mark.length]);
  const parts = between(separators, [0, text.length]);
  if (!parts.every(isStatement)) return [];
  return parts.flatMap((part) => {
    const breaks = [...outline.slice(...part).matchAll(/\n/g)].map(({ index }): Span => [
      part[0] + index,
      part[0] + index + 1,
    ]);
    const lines = between(breaks, part);
    return lines.length > 1 && lines.every(isWholeLine) ? lines : [part];
  });
}

/** The text with blanks for the brackets round it, if it has any. */
function unlisted(text: string): string | undefined {
  const start = LIST_START.exec(text)?.[0].length;
  const end = LIST_END.exec(text.slice(-LONGEST_END))?.[0].length;
  return start && end ? text.slice(start, -end).padStart(text.length - end) : undefined;
}

/**
 * Each statement, with blanks for what comes before it, so that a caret keeps its place. There are
 * `most` + 1 at most. Where a = b = c is allowed (`mayChain`), a line that starts with a sign
 * continues the one before.
 */
export function statementsIn(
  typed: string,
  most: number,
  isDefined: (name: string) => boolean,
  mayChain = false,
): string[] {
  if (typed.length > LIMITS.expressionCharacters) return [typed];
  const plain = spansIn(typed, isDefined, mayChain);
  const list = plain.length === 0 ? unlisted(typed) : undefined;
  const spans = list ? spansIn(list, isDefined, mayChain) : plain;
  if (spans.length < (list ? 1 : 2)) return [typed];
  return spans.slice(0, most + 1).map(([from, to]) => (list ?? typed).slice(from, to).padStart(to));
}
