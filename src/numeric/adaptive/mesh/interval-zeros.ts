/** The zeros of an expression, found by interval bounds so that none is missed between samples. */
import { spacingAt } from '../problem/doubles.js';
import type { Enclosure, Searched } from '../problem/kernel.js';

// Bounds can stay in doubt on ever more pieces, as for abs(x) - x. Each run of them is then one find.
const MOST_PIECES = 8192;
const HALVINGS = 48;

export function valueOf(enclosure: Enclosure, x: number, parameters: Float64Array): number {
  const { low, high } = enclosure(x, x, parameters);
  return low / 2 + high / 2;
}

/** The runs of [from, to] on which the expression may vanish, as pairs of ends. */
function doubtfulRuns(
  enclosure: Enclosure,
  from: number,
  to: number,
  parameters: Float64Array,
): number[] {
  const keep = (pieces: number[], start: number, end: number): void => {
    const { low, high } = enclosure(start, end, parameters);
    if (!(low > 0 || high < 0 || low === high)) pieces.push(start, end);
  };
  let pieces: number[] = [];
  keep(pieces, from, to);
  for (let level = 0; level < HALVINGS && pieces.length > 0; level++) {
    if (pieces.length > 2 * MOST_PIECES) break;
    const halves: number[] = [];
    for (let i = 0; i < pieces.length; i += 2) {
      const middle = pieces[i] / 2 + pieces[i + 1] / 2;
      keep(halves, pieces[i], middle);
      keep(halves, middle, pieces[i + 1]);
    }
    pieces = halves;
  }
  return pieces.filter((end, i) => end !== pieces[i % 2 === 0 ? i - 1 : i + 1]);
}

/** Where the sign changes; failing that, where the size is least. */
function zeroWithin(valueAt: (x: number) => number, from: number, to: number): number {
  if (from <= 0 && to >= 0 && valueAt(0) === 0) return 0;
  let [low, high] = [from, to];
  const sign = Math.sign(valueAt(low));
  const crosses = sign * valueAt(high) < 0;
  while (high - low > spacingAt(low)) {
    const middle = low / 2 + high / 2;
    const step = (high - low) / 8;
    const value = valueAt(middle);
    if (value === 0) return middle;
    const liesRight = crosses
      ? sign * value > 0
      : Math.abs(valueAt(middle + step)) < Math.abs(valueAt(middle - step));
    if (liesRight) low = middle;
    else high = middle;
  }
  return Math.abs(valueAt(high)) < Math.abs(valueAt(low)) ? high : low;
}

export function zerosOf(
  { program, straight }: Searched<Enclosure>,
  from: number,
  to: number,
  parameters: Float64Array,
): number[] {
  const valueAt = (x: number): number => valueOf(program, x, parameters);
  if (straight) {
    const first = valueAt(from);
    const slope = (valueAt(to) - first) / (to - from);
    let x = from - first / slope;
    if (Math.abs(x) < spacingAt(4 * from) && valueAt(0) === 0) x = 0;
    x -= valueAt(x) / slope;
    const slack = 2 * spacingAt(x);
    return x >= from - slack && x <= to + slack ? [Math.min(Math.max(x, from), to)] : [];
  }
  const runs = doubtfulRuns(program, from, to, parameters);
  const zeros: number[] = [];
  for (let i = 0; i < runs.length; i += 2) {
    const [low, high] = [runs[i], runs[i + 1]];
    const x = zeroWithin(valueAt, low, high);
    // The halving ends at a share of the domain, and both edges of a box may still lie in one run.
    const isShort = high - low < 2 ** (4 - HALVINGS) * (to - from);
    const crossing = (start: number, end: number): number[] =>
      isShort && start < end && Math.sign(valueAt(start)) * valueAt(end) < 0
        ? [zeroWithin(valueAt, start, end)]
        : [];
    zeros.push(...crossing(low, x - 4 * spacingAt(x)), x, ...crossing(x + 4 * spacingAt(x), high));
  }
  return zeros;
}
