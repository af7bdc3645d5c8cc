/** For a comma between digits. In `1,000` it may as well separate thousands. */
export function commaAdvice(before: string, after: string): string {
  const isGroup = /^-?[1-9]\d{0,2}$/.test(before) && /^\d{3}$/.test(after);
  return `a number cannot hold a comma: write ${before}.${after}${isGroup ? ` or ${before}${after}` : ' if it is a decimal comma'}`;
}

/** How many round brackets a text leaves open. YAML splits `f(x, y)` at its comma inside [ ] and { }. */
export const openBrackets = (text: string): number =>
  text.split('(').length - text.split(')').length;
