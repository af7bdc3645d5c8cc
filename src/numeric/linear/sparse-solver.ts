/**
 * Solves a system with shifts at a cost near linear in its size. Short shifts, or one long one,
 * leave little fill, and are eliminated. Several long shifts would fill the matrix, so then only the
 * links between nearby elements are eliminated, and GMRES takes in the rest.
 */
import { LayerfitError } from '../../../generator/errors.js';
import { workArray } from './work-arrays.js';
import { factorise, type Inverse } from './frontal-elimination.js';
import { gmres } from './gmres.js';
import { eliminationOrder, type EliminationOrder } from './elimination-order.js';
import { copyRows, equilibrate, multiply, Store, type Rows } from './block-rows.js';

/** A short `source` goes on with zeros. With `isRough`, a few digits are enough. */
export type Solver = (source: Float64Array, isRough: boolean) => Float64Array;

/** Counts work, in units of one element without shifts, which takes about 1500 multiplications. */
export interface Effort {
  spent: number;
}
const UNIT = 1500;

// Fronts of this many square blocks for each element cost about as much as a typical iteration.
const CHEAP_FILL = 50;
// 320 MB of fronts. The vectors of GMRES, which are read far more often, get a quarter of that.
const MOST_ENTRIES = 4e7;
const NEARBY = 2;
const MOST_STEPS = 600;
// Two passes of this accuracy reach rounding.
const PASS_ACCURACY = 1e-8;

function iterative(groups: readonly Rows[], count: number, size: number, effort: Effort): Inverse {
  const store = new Store(count * size * size);
  const near = groups.map((rows) => {
    const blocks = rows.blocks.filter((block) => Math.abs(block - rows.blocks[0]) <= NEARBY);
    if (blocks.length === rows.blocks.length) return rows;
    const kept = store.rows(rows.ids, blocks, size);
    copyRows(rows, kept, 0, size);
    return kept;
  });
  const nearInverse = factorise(
    near,
    eliminationOrder(near, count, size, Infinity) as EliminationOrder,
    size,
  );
  const product = workArray(count * size);
  const apply = (x: Float64Array, step: number): Float64Array => {
    effort.spent += (x.length * (10 * size + 2 * step)) / UNIT;
    const out = workArray(x.length);
    multiply(groups, size, x, product);
    nearInverse(product, out);
    return out;
  };
  const mostSteps = Math.min(MOST_STEPS, Math.floor(MOST_ENTRIES / 4 / product.length));
  let direct: Inverse | undefined;
  return (values, out) => {
    if (!direct) {
      nearInverse(values.slice(), out);
      if (gmres(apply, out, PASS_ACCURACY, mostSteps)) return;
      const order = eliminationOrder(groups, count, size, MOST_ENTRIES);
      if (!order)
        throw new LayerfitError(
          'mesh-limit',
          `the shifts link ${count} elements too strongly to solve for them`,
        );
      direct = factorise(groups, order, size);
      effort.spent += (order.entries * size) / UNIT;
    }
    direct(values, out);
  };
}

/** `typical` holds the likely size of each unknown. The first block of each group is its own. */
export function sparseSolver(
  groups: readonly Rows[],
  size: number,
  typical: Float64Array,
  effort: Effort,
): Solver {
  const count = typical.length / size;
  const scales = equilibrate(groups, size, typical);
  const order = eliminationOrder(
    groups,
    count,
    size,
    Math.min(MOST_ENTRIES, CHEAP_FILL * count * size * size),
  );
  const inverse = order ? factorise(groups, order, size) : iterative(groups, count, size, effort);
  effort.spent += 4 * count + ((order?.entries ?? 0) * size) / UNIT;
  const residual = workArray(typical.length);
  const correction = workArray(typical.length);
  return (source, isRough) => {
    const unknowns = workArray(typical.length);
    residual.fill(0);
    for (let i = 0; i < source.length; i++) residual[i] = source[i] * scales[i];
    inverse(residual, unknowns);
    if (isRough) return unknowns;
    // A second pass, on the residual, also makes up for rows whose scales were ill chosen.
    multiply(groups, size, unknowns, residual);
    for (let i = 0; i < residual.length; i++)
      residual[i] = (i < source.length ? source[i] * scales[i] : 0) - residual[i];
    inverse(residual, correction);
    for (let i = 0; i < unknowns.length; i++) unknowns[i] += correction[i];
    return unknowns;
  };
}
