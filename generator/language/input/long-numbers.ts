/** The digits of a file's numbers that a double cannot hold, for the readers that can use them. */
import { LIMITS } from '../../limits.js';

/** By the list or mapping that holds them. Other readers, as of a mesh's nodes, need plain numbers. */
const SPELLINGS = new WeakMap<object, Map<string, string>>();

const DECIMAL = /^[-+]?(\d*)\.?(\d*)(?:e[-+]?\d+)?$/i;

/** Without the zeros at either end. */
function digitsOf(text: string): string | undefined {
  const [, whole, decimals] = DECIMAL.exec(text) ?? [];
  return whole === undefined ? undefined : (whole + decimals).replace(/^0+|0+$/g, '');
}

/** Notes that `holder[key]` was typed as `source`, if that says more than its double does. */
export function keepDigits(
  holder: object,
  key: string | number,
  value: number,
  source: string,
): void {
  const exponent = Math.abs(Number(source.split(/e/i)[1] ?? 0));
  if (!(source.length + exponent <= LIMITS.numberDigits) || !Number.isFinite(value)) return;
  const [typed, kept] = [source, String(value)].map(digitsOf);
  if (typed === undefined || typed === kept) return;
  SPELLINGS.set(holder, (SPELLINGS.get(holder) ?? new Map()).set(String(key), source));
}

/** The data with each such number as text, to the depth at which a problem has numbers. */
export function withAllDigits(data: unknown, depth = 2): unknown {
  if (typeof data !== 'object' || data === null || depth === 0) return data;
  const entries = Object.entries(data);
  const spelled = entries.map(
    ([key, value]) =>
      [key, SPELLINGS.get(data)?.get(key) ?? withAllDigits(value, depth - 1)] as const,
  );
  if (spelled.every(([, value], k) => Object.is(value, entries[k][1]))) return data;
  return Array.isArray(data) ? spelled.map(([, value]) => value) : Object.fromEntries(spelled);
}
