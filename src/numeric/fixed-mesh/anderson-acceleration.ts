/** The fixed point of quasilinearisation. */
import { largestSize, dot } from '../linear/vectors.js';

/** The steps allowed for halving the change. */
const PATIENCE = 40;
const MOST_SECANTS = 4;
/** A secant is dropped if less than this share of it is new. */
const INDEPENDENT = 1e-4;
// As shares of the solution's size: what counts as settled, and where rounding may stop progress.
const SETTLED = 1e-13;
const NOISE = 1e-9;

function hasSettled(change: number, previous: number, size: number): boolean {
  return change <= SETTLED * size || (change <= NOISE * size && change >= previous);
}

/** How one step differed from the one before: in its change, and in its result. */
type Secant = readonly [change: Float64Array, result: Float64Array];

const less = (p: Float64Array, factor: number, q: Float64Array): Float64Array =>
  p.map((value, i) => value - factor * q[i]);

/** The result, corrected by the mixture of secants that leaves the least change. */
function extrapolated(
  change: Float64Array,
  result: Float64Array,
  secants: readonly Secant[],
): Float64Array {
  const orthogonal: Secant[] = [];
  const reduced = (secant: Secant): Secant =>
    orthogonal.reduce(([p, q], [u, v]) => {
      const factor = dot(p, 0, u, u.length) / dot(u, 0, u, u.length);
      return [less(p, factor, u), less(q, factor, v)];
    }, secant);
  for (const secant of secants) {
    const rest = reduced(secant);
    if (largestSize(rest[0]) > INDEPENDENT * largestSize(secant[0])) orthogonal.push(rest);
  }
  return reduced([change, result])[1];
}

/**
 * Finds y = step(y). The step is Newton's only where a row is linear in the coefficients: it does
 * not see how a fitting factor moves with y. Where it is slow, mixing the last few steps (Anderson's
 * acceleration) makes up for that. Undefined if it does not settle.
 */
export function fixedPoint(
  step: (y: Float64Array) => Float64Array,
  start: Float64Array,
): Float64Array | undefined {
  let y = start;
  let previous: Secant | undefined;
  let secants: Secant[] = [];
  let [least, patience] = [Infinity, PATIENCE];
  while (patience-- > 0) {
    const result = step(y);
    const change = less(result, 1, y);
    const [size, before] = [largestSize(change), previous ? largestSize(previous[0]) : Infinity];
    if (hasSettled(size, before, largestSize(result))) return result;
    if (size < least / 2) [least, patience] = [size, PATIENCE];
    secants =
      previous && size > before / 10
        ? [[less(change, 1, previous[0]), less(result, 1, previous[1])] as const, ...secants].slice(
            0,
            MOST_SECANTS,
          )
        : [];
    y = extrapolated(change, result, secants);
    previous = [change, result];
  }
  return undefined;
}
