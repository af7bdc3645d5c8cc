/** What each check of a problem is given, and how it refuses. */
import { LayerfitError } from '../../../errors.js';
import type { Expr } from '../../expression/expr.js';
import type { Path } from '../problem.js';

export interface Setting {
  readonly parameters: Float64Array;
  readonly ends: readonly [number, number];
  /** False for a named scheme, whose rows read the coefficients at the ends. */
  readonly takesSingularEnds: boolean;
  /** True where what doubles cannot evaluate is not worked out again, and so counts as not finite. */
  readonly inDoubles?: boolean;
  readonly valueOf: (e: Expr, x?: number) => number;
}
export type Check = (setting: Setting) => void;

export const short = (value: number): number => Number(value.toPrecision(10));

export function refuse(path: Path, reason: string): never {
  throw new LayerfitError('invalid-problem', reason, { path });
}
