/** Shifted terms as a series of corrections, for a system whose band would be wide. */
import { largestSize } from '../../linear/vectors.js';
import { type Couplings, type Tridiagonal } from './system.js';
import { solveDominant } from './tridiagonal.js';

/** Each term must be this much smaller than the one `STRIDE` before it. */
const SHRINKING = 0.5;
const STRIDE = 4;

/** With `lumped`, each shifted value is first taken at the row's own node, as suits a short shift. */
function sumSeries(
  system: Tridiagonal,
  { rows, columns, weights }: Couplings,
  lumped: boolean,
): Float64Array | undefined {
  const sum = system.sum.slice();
  if (lumped) rows.forEach((row, k) => (sum[row] += weights[k]));
  let term = solveDominant({ ...system, sum });
  const y = term?.slice();
  const source = new Float64Array(sum.length);
  for (let count = 0, earlier = Infinity; y && term; count++) {
    const size = largestSize(term);
    if (size <= Number.EPSILON * largestSize(y)) return y;
    if (count % STRIDE === 0) {
      if (!(size < SHRINKING * earlier)) break;
      earlier = size;
    }
    source.fill(0);
    for (let k = 0; k < rows.length; k++)
      source[rows[k]] -= weights[k] * (term[columns[k]] - (lumped ? term[rows[k]] : 0));
    term = solveDominant({ ...system, sum, source });
    for (let i = 0; term && i < y.length; i++) y[i] += term[i];
  }
  return undefined;
}

/** The solution to rounding, at one tridiagonal solve a term. Undefined if the terms do not shrink. */
export const solveBySeries = (
  system: Tridiagonal,
  couplings: Couplings,
): Float64Array | undefined =>
  sumSeries(system, couplings, true) ?? sumSeries(system, couplings, false);
