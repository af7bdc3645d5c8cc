/** For a comma between digits. In `1,000` it may as well separate thousands. */
export function commaAdvice(before: string, after: string): string {
  const decimals = /^(\d+)\.10$/.exec(after)?.[1];
  if (decimals)
    return `a number cannot hold a comma, and a dot is not times: write ${before}.${decimals}*10^n, with its exponent for n`;
  if (after.includes('.'))
    return /^\d{3}\./.test(after)
      ? `a number cannot hold a comma: write ${before}${after}`
      : 'a comma cannot stand between two numbers here';
  if (before.includes('.'))
    return /^-?\d{1,3}\.\d{3}$/.test(before)
      ? `a number cannot hold a comma: write ${before.replace('.', '')}.${after} if it is a decimal comma`
      : 'a comma cannot stand between two numbers here';
  const isGroup = /^-?[1-9]\d{0,2}$/.test(before) && /^\d{3}$/.test(after);
  return `a number cannot hold a comma: write ${before}.${after}${isGroup ? ` or ${before}${after}` : ' if it is a decimal comma'}`;
}

/** How many round brackets a text leaves open. YAML splits `f(x, y)` at its comma inside [ ] and { }. */
export const openBrackets = (text: string): number =>
  text.split('(').length - text.split(')').length;
