/** When our figure counts as the same as a recomputed or a printed one. */
import type { Figure } from './figures.js';

const RELATIVE = 0.005;
/** Many tabulated errors are rounding noise of this size. */
const NOISE = 1e-11;
const VALUE_TOLERANCE = 2e-7;

export const matchesRecomputed = ({ measure, ours, recomputed }: Figure): boolean =>
  Math.abs(ours - recomputed) <=
  (measure === 'value' ? VALUE_TOLERANCE : RELATIVE * Math.abs(recomputed) + NOISE);

/** One unit of the last printed digit: 1e-7 for `2.8681e-03`. */
export function lastPlace(printed: string): number {
  const [digits, exponent = 0] = printed.toLowerCase().split('e');
  const [, decimals = ''] = digits.split('.');
  return 10 ** (Number(exponent) - decimals.length);
}

export const matchesPrinted = ({ ours, printed }: Figure): boolean =>
  Math.abs(ours - Number(printed)) <=
  Math.max(RELATIVE * Math.abs(Number(printed)), lastPlace(printed)) + NOISE;

/** Every figure must match the recomputed one, and a reproduced figure the printed one too. */
export const isExpected = (figure: Figure): boolean =>
  matchesRecomputed(figure) && (figure.status !== 'reproduced' || matchesPrinted(figure));
