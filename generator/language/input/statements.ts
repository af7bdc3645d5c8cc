/** Several equations or conditions in one text, as in `y(0) = 0, y(1) = 1`. */
import { LIMITS } from '../../limits.js';

const MARKS = /[([{]|[)\]}]|&&|;|,(?!\d)|(?<!\d),|\band\b|\\text\{ ?and ?\}|\\\\|\\./g;
const SEPARATOR = /^(?:&&|[;,]|and|\\text.*|\\\\)$/;
/** Something on each side of an "=" that is no comparison. */
const STATEMENT = /[^\s<>&=][\s&]{0,99}==?[\s&]{0,99}[^\s=]/;

/**
 * Each statement, with blanks for what comes before it, so that a caret keeps its place. A text is
 * split only where every part has its own "=". There are `most` + 1 parts at most.
 */
export function statementsIn(
  typed: string,
  most: number,
  isDefined: (name: string) => boolean,
): string[] {
  if (typed.length > LIMITS.expressionCharacters) return [typed];
  // Mathematica puts them in one list.
  const isList = typed.startsWith('{') && typed.endsWith('}') && typed.includes('==');
  const text = isList ? ` ${typed.slice(1, -1)}` : typed;
  const parts: [from: number, to: number][] = [];
  let [depth, from] = [0, 0];
  for (const { 0: mark, index } of text.matchAll(MARKS)) {
    if (mark.length === 1) depth += Number('([{'.includes(mark)) - Number(')]}'.includes(mark));
    if (depth !== 0 || !SEPARATOR.test(mark) || isDefined(mark)) continue;
    // As in ", and" or ", \\".
    if (/[^\s,]/.test(text.slice(from, index).replace(/\\(?:q?quad|[,; ])/g, '')))
      parts.push([from, index]);
    from = index + mark.length;
  }
  if (text.slice(from).trim()) parts.push([from, text.length]);
  if (parts.length < 2 || !parts.every((part) => STATEMENT.test(text.slice(...part))))
    return [typed];
  return parts.slice(0, most + 1).map(([start, end]) => text.slice(start, end).padStart(end));
}
