import { LayerfitError } from '../../generator/errors.js';
import { emptyTridiagonal } from '../numeric/fixed-mesh/three-point/system.js';
import { solveTridiagonal as solveSystem } from '../numeric/fixed-mesh/three-point/tridiagonal.js';
import { checkKeys } from '../runtime/option-checks.js';

/**
 * Row i is `lower[i]*y[i-1] + diagonal[i]*y[i] + upper[i]*y[i+1] = source[i]`. The first entry of
 * `lower` and the last of `upper` are not read.
 */
export type TridiagonalSystem = {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  readonly source: ArrayLike<number>;
} & (
  | { readonly diagonal: ArrayLike<number> }
  | {
      /** The sum of each row's entries, where it is known better than the diagonal can hold it. */
      readonly rowSum: ArrayLike<number>;
    }
);

/** Solves the system, with pivoting where it is needed, and leaves its arrays as they were. */
export function solveTridiagonal(given: TridiagonalSystem): Float64Array {
  checkKeys(given, ['lower', 'diagonal', 'rowSum', 'upper', 'source'], 'key');
  const hasSums = 'rowSum' in given;
  const middle = hasSums ? given.rowSum : given.diagonal;
  const arrays = [given.lower, middle, given.upper, given.source];
  const size = middle?.length;
  if (
    !(size > 0) ||
    arrays.some((array) => array?.length !== size) ||
    (hasSums && 'diagonal' in given)
  )
    throw new LayerfitError(
      'invalid-problem',
      'give lower, upper, source, and either diagonal or rowSum, as arrays of one length above 0',
    );
  const system = emptyTridiagonal(size);
  const { lower, upper, sum, source } = system;
  lower.set(given.lower);
  upper.set(given.upper);
  source.set(given.source);
  lower[0] = upper[size - 1] = 0;
  for (let i = 0; i < size; i++) sum[i] = hasSums ? middle[i] : lower[i] + middle[i] + upper[i];
  return solveSystem(system);
}
