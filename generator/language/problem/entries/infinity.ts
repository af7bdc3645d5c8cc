/** Infinity is a place, and no number: it takes part in no arithmetic. */
import { LayerfitError } from '../../../errors.js';
import type { Expr } from '../../expression/expr.js';
import { isInfinite, type Entry } from '../problem.js';

const isBare = (e: Expr): boolean => (e.kind === 'negate' ? e.operand : e).kind === 'symbol';

/** `places` may be `inf` or `-inf`. Nothing else may hold it. */
export function checkInfinities(
  { path, text }: Entry,
  places: readonly Expr[],
  values: readonly Expr[] = [],
): void {
  if (![...places.filter((place) => !isBare(place)), ...values].some(isInfinite)) return;
  throw new LayerfitError(
    'syntax',
    'every number must be finite: inf and -inf stand only by themselves, as an end of the domain, the point of a condition or a limit of an integral',
    { path, text, index: Math.max(0, text.search(/\\?inf|∞|\boo\b/i)) },
  );
}
