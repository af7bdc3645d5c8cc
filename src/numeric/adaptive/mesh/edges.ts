/** Where a switch truly changes sign. Doubles misplace or miss the edge of cos(1e-6*x) < cos(5e-7). */
import { spacingAt } from '../problem/doubles.js';
import type { Enclosure, Searched } from '../problem/kernel.js';
import { valueOf, zerosOf } from './interval-zeros.js';

/** What an enclosure offers if it can work in more digits. */
interface Signs {
  hasSureSign(x: number, parameters: Float64Array): boolean;
  signAt(x: number, parameters: Float64Array): number;
}

/** An edge is well placed if it is within this share of the range. */
const SHARP = 1e-13;
/** Where doubles tell nothing, the sign is taken at the ends of so many equal parts. */
const PARTS = 32;
// Each takes some milliseconds. Any others are left to refinement.
const MOST_SEARCHES = 100;

const hasSigns = (program: Enclosure): program is Enclosure & Signs => 'signAt' in program;

export const signOf = (program: Enclosure, x: number, parameters: Float64Array): number =>
  hasSigns(program) ? program.signAt(x, parameters) : Math.sign(valueOf(program, x, parameters));

function crossing(signAt: (x: number) => number, low: number, high: number): number {
  const first = signAt(low);
  const least = (Number.EPSILON * (high - low)) / 1024;
  while (high - low > Math.max(spacingAt(low) / 2, least)) {
    const middle = low / 2 + high / 2;
    const sign = signAt(middle);
    if (sign === 0 || middle === low || middle === high) return middle;
    if (sign === first) low = middle;
    else high = middle;
  }
  return high;
}

/** The zeros that doubles find, and the changes of sign that they miss. */
export function edgesOf(
  searched: Searched<Enclosure>,
  from: number,
  to: number,
  parameters: Float64Array,
): number[] {
  const { program } = searched;
  const zeros = zerosOf(searched, from, to, parameters);
  if (!hasSigns(program)) return zeros;
  const near = SHARP * (to - from) + 64 * spacingAt(Math.max(-from, to));
  const probes = [from + near, to - near];
  for (const x of zeros) probes.push(x - near, x + near);
  const isInside = (x: number): boolean => x > from && x < to;
  if (probes.every((x) => !isInside(x) || program.hasSureSign(x, parameters))) return zeros;

  for (let k = 1; k < PARTS; k++) probes.push(from + (k / PARTS) * (to - from));
  const signAt = (x: number): number => program.signAt(x, parameters);
  const signed = probes
    .filter(isInside)
    .sort((p, q) => p - q)
    .map((x) => ({ x, sign: signAt(x) }))
    .filter(({ sign }) => Math.abs(sign) === 1);
  const found: number[] = [];
  for (let k = 1; k < signed.length && found.length < MOST_SEARCHES; k++) {
    const [low, high] = [signed[k - 1], signed[k]];
    const isKnown = high.x - low.x < 3 * near && zeros.some((x) => x >= low.x && x <= high.x);
    if (low.sign !== high.sign && !isKnown) found.push(crossing(signAt, low.x, high.x));
  }
  return [...zeros, ...found].sort((p, q) => p - q);
}
