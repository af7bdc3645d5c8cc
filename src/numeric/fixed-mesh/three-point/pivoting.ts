/** The solve for rows that are not dominant, or are coupled to distant nodes or other unknowns. */
import { LayerfitError } from '../../../../generator/errors.js';
import { BandMatrix } from '../../linear/band-matrix.js';
import { largestSize } from '../../linear/vectors.js';
import { narrowOrder, type Ordering } from './cuthill-mckee.js';
import { byUnknown, noCouplings, type Couplings, type Tridiagonal } from './system.js';

// A gigabyte of entries, and about half a minute of elimination.
const MOST_ENTRIES = 2 ** 27;
const MOST_OPERATIONS = 3e10;

// Corrections settle at the size by which rounding in the rows moves the solution.
const LARGEST_SETTLED_CORRECTION = 1e-4;

const singular = (): LayerfitError =>
  new LayerfitError(
    'singular',
    "the scheme's linear system is singular to working precision: the problem has no unique solution, or the scheme breaks down at this n",
  );

function checkCost({ places, reach, unknowns }: Ordering): void {
  const entries = places.length * (3 * reach + 1);
  if (entries > MOST_ENTRIES || places.length * reach * reach > MOST_OPERATIONS)
    throw new LayerfitError(
      'limit',
      `at this n the ${unknowns > 1 ? 'coupled equations' : 'shifts'} give a system of ${places.length} rows and ${2 * reach + 1} diagonals, which is too large; lower n, or use the adaptive solver`,
    );
}

/** The factors, and the scale that brings each row to size 1 so that pivots compare fairly. */
function factorised(
  { lower, upper, skew, sum }: Tridiagonal,
  couplings: Couplings,
  ordering: Ordering,
): [BandMatrix, Float64Array] {
  const { rows, columns, weights } = couplings;
  const size = sum.length;
  const { places, reach, unknowns } = ordering;
  const nodes = size / unknowns;
  checkCost(ordering);
  const matrix = new BandMatrix(size, reach);
  const scales = new Float64Array(size);
  rows.forEach((row, k) => (scales[row] += Math.abs(weights[k])));
  for (let i = 0; i < size; i++) {
    const before = lower[i] - skew[i];
    const after = upper[i] + skew[i];
    const scale = 1 / (scales[i] + Math.abs(before) + Math.abs(after) + Math.abs(sum[i]));
    if (scale === Infinity) throw singular();
    scales[i] = scale;
    matrix.add(places[i], places[i], scale * (sum[i] - lower[i] - upper[i]));
    if (i % nodes > 0) matrix.add(places[i], places[i - 1], scale * before);
    if ((i + 1) % nodes > 0) matrix.add(places[i], places[i + 1], scale * after);
  }
  rows.forEach((row, k) => matrix.add(places[row], places[columns[k]], scales[row] * weights[k]));
  if (!matrix.factorise()) throw singular();
  return [matrix, scales];
}

/** The largest change of any unknown as a share of its own size, scaled to that of the largest. */
function weightedChange(change: Float64Array, y: Float64Array, unknowns: number): number {
  const sizes = byUnknown(y, unknowns).map(largestSize);
  const largest = Math.max(...sizes);
  return Math.max(
    ...byUnknown(change, unknowns).map(
      (part, k) => largestSize(part) * (sizes[k] > 0 ? largest / sizes[k] : 1),
    ),
  );
}

/** The factors hold a rounded diagonal; refining against the rows as given restores the digits. */
export function solveWithPivoting(
  system: Tridiagonal,
  couplings: Couplings = noCouplings(),
  ordering: Ordering = narrowOrder(system.sum.length, couplings),
): Float64Array {
  const { lower, upper, skew, sum, source } = system;
  const { rows, columns, weights } = couplings;
  const last = sum.length - 1;
  const { places, unknowns } = ordering;
  const [matrix, scales] = factorised(system, couplings, ordering);
  const y = new Float64Array(last + 1);
  const correction = new Float64Array(last + 1);
  const step = new Float64Array(last + 1);
  for (let previous = Infinity; ;) {
    for (let i = 0; i <= last; i++) {
      const before = i > 0 ? y[i - 1] - y[i] : 0;
      const after = i < last ? y[i + 1] - y[i] : 0;
      const differences = lower[i] * before + upper[i] * after + skew[i] * (after - before);
      correction[places[i]] = scales[i] * (source[i] - sum[i] * y[i] - differences);
    }
    rows.forEach((row, k) => (correction[places[row]] -= scales[row] * weights[k] * y[columns[k]]));
    matrix.solve(correction);
    for (let i = 0; i <= last; i++) y[i] += step[i] = correction[places[i]];
    const [change, size] = [weightedChange(step, y, unknowns), largestSize(y)];
    if (!Number.isFinite(size))
      throw new LayerfitError('not-finite', "the scheme's solution overflows at this n");
    if (change <= 16 * Number.EPSILON * size) return y;
    if (change > previous / 2) {
      // An unknown that is 0 but for rounding never settles against its own size.
      if (largestSize(step) > LARGEST_SETTLED_CORRECTION * size) throw singular();
      return y;
    }
    previous = change;
  }
}
