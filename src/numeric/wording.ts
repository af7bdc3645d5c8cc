/** Numbers as they stand in a sentence or a table. */

/** To a few digits, with an exponent only if it is very small or very large. */
export function rough(value: number, digits = 2): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

/** As in `3.3e-03`, with an exponent of two digits so that columns align. */
export const figure = (value: number, digits = 2): string =>
  value.toExponential(digits - 1).replace(/(?<=e[-+])\d$/, '0$&');

/** `unknown` is the name of one of several. */
export function shareOfSize(share: number, unknown?: string): string {
  const size = unknown === undefined ? "the solution's size" : `the size of ${unknown}`;
  return share > 1 ? `more than ${size}` : `about ${rough(100 * share)}% of ${size}`;
}
