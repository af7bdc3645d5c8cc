/** Patterns that match at one place of a text. */

export const sticky = (source: string): RegExp => new RegExp(source, 'uy');

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
