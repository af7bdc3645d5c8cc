/** Numbers and settings as they stand in a sentence. */
import type { Overrides } from '../../../generator/language/problem/parameters.js';

/** As in `3.3e-03`, with an exponent of two digits so that columns align. */
export const figure = (value: number, digits = 2): string =>
  value.toExponential(digits - 1).replace(/(?<=e[-+])\d$/, '0$&');

/** A parameter's value to three digits. */
export const roughly = (value: number): string =>
  Math.abs(Math.log10(Math.abs(value))) < 3 || value === 0
    ? String(Number(value.toPrecision(3)))
    : Number(value.toPrecision(3)).toExponential();

export const describeSet = (set: Overrides): string =>
  Object.entries(set)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');
