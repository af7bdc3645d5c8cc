/** Lists of values as a command line gives them: `0.1,0.5*eps`, `2^-4..2^-20`, `0..0.09:0.03`. */
import { LayerfitError } from '../../../generator/errors.js';
import { evaluate } from '../../../generator/language/expression/evaluate.js';
import { quoted } from '../../../generator/language/input/names.js';
import { parseExpression } from '../../../generator/language/reading/parse.js';
import type { Values } from './options.js';

const MOST_VALUES = 1000;
const FORMS = 'as in 2^-4..2^-20, 1e-1..1e-8, 16..512 or 0..0.09:0.03';

function refuse(text: string, reason: string): never {
  throw new LayerfitError('invalid-option', `${quoted(text)} ${reason}`);
}

export const constantOf = (text: string): number =>
  evaluate(parseExpression(text, { names: new Set() }), () => NaN);

/** Without the rounding of repeated steps: 0.3 and not 0.30000000000000004. */
const tidy = (value: number): number => Number(value.toPrecision(14));

/** A number as a person would type it, and exactly. */
export function spellNumber(value: number): string {
  const power = Math.round(Math.log2(value));
  if (value > 0 && power < -3 && 2 ** power === value) return `2^${power}`;
  return value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value);
}

/** The base and exponent of `2^-4`, `10^(-3)` or `1e-3`. */
function powerOf(text: string): { base: number; exponent: number } | undefined {
  const match = /^(?:1[eE]|(\d+)(?:\^|\*\*))[({]?([-+]?\d+(?:\.\d+)?)[)}]?$/.exec(
    text.replace(/\s/g, '').replace(/[−–]/, '-'),
  );
  return match ? { base: Number(match[1] ?? 10), exponent: Number(match[2]) } : undefined;
}

/** The short decimal that a value misses by no more than `rounding`, or else the value. */
const snapped = (value: number, rounding: number): number =>
  Math.abs(tidy(value) - value) <= rounding ? tidy(value) : value;

/** From one number to another in equal steps, or undefined if they miss the end. */
function equalSteps(
  range: string,
  most: number,
  from: number,
  to: number,
  step: number,
): number[] | undefined {
  const [size, rounding] = [
    Math.abs(step),
    2 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to)),
  ];
  const count = Math.round(Math.abs(to - from) / size);
  if (!(Math.abs(Math.abs(to - from) / size - count) < 1e-9 + rounding / size)) return undefined;
  if (count >= most)
    throw new LayerfitError('limit', `${quoted(range)} has more than ${most} values`);
  return Array.from({ length: count + 1 }, (_, i) => {
    if (i === 0 || i === count) return i === 0 ? from : to;
    const value = from + i * Math.sign(to - from) * size;
    return Math.abs(value) < 1e-9 * size ? 0 : snapped(value, Math.min(rounding, 1e-6 * size));
  });
}

interface Member {
  readonly value: number;
  /** As a person would type it. */
  readonly text: string;
}

const member = (value: number, round = tidy): Member => ({
  value,
  text: spellNumber(round(value)),
});

export const isRange = (text: string): boolean => text.includes('..');

/** `valueOf` reads the ends and the step. Both ends are members, to the last digit. */
export function membersOf(
  range: string,
  valueOf: (text: string) => number,
  most: number,
): Member[] {
  const steps = equalSteps.bind(undefined, range, most);
  const match = /^([^:]+?)\.\.([^.:][^:]*)(?::(.+))?$/.exec(range);
  if (!match || match[2].includes('..')) refuse(range, `is no range; write FIRST..LAST, ${FORMS}`);
  const ends = [match[1], match[2]];
  const [from, to] = ends.map((end) => valueOf(end));
  const step = match[3] === undefined ? undefined : valueOf(match[3]);
  const missed = (): never => refuse(range, 'does not reach its end in whole steps');

  const powers = ends.map(powerOf);
  const base = (powers[0] ?? powers[1])?.base ?? 0;
  const exponents = [from, to].map((end, i) =>
    powers[i]?.base === base ? powers[i].exponent : end === 1 ? 0 : NaN,
  );
  if (base > 1 && !exponents.some(Number.isNaN))
    return (steps(exponents[0], exponents[1], step ?? 1) ?? missed()).map((exponent) => ({
      value: base === 10 && Number.isInteger(exponent) ? Number(`1e${exponent}`) : base ** exponent,
      text: exponent === 0 ? '1' : `${base}^${tidy(exponent)}`,
    }));
  if (step !== undefined) return (steps(from, to, step) ?? missed()).map((value) => member(value));
  for (const factor of [10, 2]) {
    const counts = steps(0, Math.log(to / from) / Math.log(factor), 1);
    const round = factor === 2 ? Number : tidy;
    if (counts)
      return counts.map((k, i) => {
        if (i === 0 || i === counts.length - 1) return member(i === 0 ? from : to, round);
        const value = from * factor ** k;
        return member(snapped(value, 2 * Number.EPSILON * Math.abs(value)), round);
      });
  }
  return refuse(range, `needs a step, or ends that differ by a power of 2 or 10, ${FORMS}`);
}

/** Splits at the commas that are outside brackets. */
export function splitList(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === '(') - Number(character === ')');
    if (character === ',' && depth === 0) items.push('');
    else items[items.length - 1] += character;
  }
  if (items.slice(1).some((item) => /^0\d/.test(item)))
    refuse(text, 'has a decimal comma; a decimal mark is a point, and commas part the values');
  if (items.some((item) => item.trim() === '')) refuse(text, 'has an empty value');
  return items.map((item) => item.trim());
}

/** Each value as text, in the order given and once only. */
export function expandValues(values: Values): string[] {
  const texts = [values].flat().flatMap((entry) => {
    if (typeof entry === 'string') return splitList(entry);
    return Number.isFinite(entry) ? spellNumber(entry) : refuse(String(entry), 'is not a number');
  });
  if (texts.length === 0) throw new LayerfitError('invalid-option', 'expected at least one value');
  const expanded = texts.flatMap((given) =>
    isRange(given) ? membersOf(given, constantOf, MOST_VALUES).map(({ text }) => text) : given,
  );
  return [...new Set(expanded)];
}
