/**
 * A matrix whose near entries are eliminated in linear time, while GMRES takes in the far ones.
 * If that stalls, or has cost as much as eliminating everything would, everything is eliminated.
 */
import { gmres } from './gmres.js';
import { eliminateRows, type Factors, type PivotGuide } from './row-elimination.js';
import { RowSum, SparseRows } from './sparse-rows.js';

// Two passes of this accuracy reach rounding.
const PASS_ACCURACY = 1e-9;
const MOST_STEPS = 500;

export interface SplitMatrix extends PivotGuide {
  readonly matrix: SparseRows;
  readonly far: SparseRows;
}

function wholeOf({ matrix, far, typical }: SplitMatrix): SparseRows {
  const [whole, row] = [new SparseRows(), new RowSum(typical.length)];
  for (let r = 0; r < typical.length; r++) {
    for (const { columns, values, starts, ends } of [matrix, far])
      for (let at = starts[r]; at < ends[r]; at++) row.add(columns[r][at], values[r][at]);
    row.moveTo(whole);
  }
  return whole;
}

/** About the work of eliminating everything. Links that all look one way fill only one of the two factors. */
function eliminationCost({ matrix, far, typical: { length } }: SplitMatrix): number {
  const ways = new Set<boolean>();
  for (let r = 0; r < length && ways.size < 2; r++)
    for (let at = far.starts[r]; at < far.ends[r]; at++) ways.add(far.columns[r][at] > r);
  return length * length * (ways.size < 2 ? matrix.count / length : length / 3);
}

/** `near` are the factors of `matrix`. `spend` is told of all work, and `stuck` is called if nothing solves it. */
export function withFarLinks(
  split: SplitMatrix,
  near: Factors,
  mostEntries: number,
  spend: (operations: number) => void,
  stuck: () => never,
): Factors['solve'] {
  const { matrix, far, typical } = split;
  const { length } = typical;
  const mostSteps = Math.min(MOST_STEPS, Math.floor(mostEntries / 3 / length));
  const product = new Float64Array(length);
  let allowance = eliminationCost(split);
  let direct: Factors | undefined;
  let fitsInMemory = true;

  const apply = (x: Float64Array, step: number): Float64Array => {
    const cost = far.count + 3 * matrix.count + 2 * step * length;
    spend(cost);
    // GMRES gives up on NaN.
    if ((allowance -= cost) < 0 && fitsInMemory) return new Float64Array(length).fill(NaN);
    for (let r = 0; r < length; r++) product[r] = far.times(r, x);
    const image = near.solve(product);
    for (let i = 0; i < length; i++) image[i] += x[i];
    return image;
  };

  return function solve(values): Float64Array {
    if (direct) return direct.solve(values);
    const unknowns = near.solve(values);
    if (unknowns.every(Number.isFinite) && gmres(apply, unknowns, PASS_ACCURACY, mostSteps))
      return unknowns;
    if (!fitsInMemory) stuck();
    direct = eliminateRows(wholeOf(split), split, mostEntries);
    spend(direct?.operations ?? mostEntries);
    fitsInMemory = direct !== undefined;
    return solve(values);
  };
}
