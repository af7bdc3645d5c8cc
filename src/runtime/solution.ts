import { LayerfitError } from '../../generator/errors.js';
import type { NumericSolution } from '../numeric/solution.js';

/** The problem as it was understood, in plain notation. */
export interface Statement {
  readonly equation: string;
  /** The equation that was solved in its place, if shifts were reduced by Taylor expansion. */
  readonly reducedEquation: string | undefined;
  /** The conditions at the two ends. */
  readonly left: string;
  readonly right: string;
  /** The name of the scheme, or `adaptive`. */
  readonly scheme: string;
}

export interface Solution extends NumericSolution, Statement {
  /** The value of every parameter in this solve. */
  readonly parameters: Readonly<Record<string, number>>;
}

function valueAt(numeric: NumericSolution, method: 'at' | 'slopeAt', x: number): number {
  const [from, to] = [numeric.x[0], numeric.x[numeric.x.length - 1]];
  // A point such as 3*0.1 for the end 0.3 is past it by rounding alone.
  const slack = 4 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to));
  if (typeof x !== 'number' || !(x >= from - slack && x <= to + slack)) {
    const point = typeof x === 'number' ? x : `a value of type ${typeof x}`;
    throw new LayerfitError('invalid-option', `${point} is not in the domain [${from}, ${to}]`);
  }
  const value = numeric[method](Math.min(Math.max(x, from), to));
  if (Number.isFinite(value)) return value;
  throw new LayerfitError('not-finite', `the value at ${x} is past the range of doubles`);
}

/** The solution, refusing points outside its domain. */
export const guarded = (numeric: NumericSolution): NumericSolution => ({
  x: numeric.x,
  y: numeric.y,
  at: (x) => valueAt(numeric, 'at', x),
  slopeAt: (x) => valueAt(numeric, 'slopeAt', x),
  errorEstimate: numeric.errorEstimate,
  measuredError: numeric.measuredError,
  measuredErrorIsBound: numeric.measuredErrorIsBound,
  layers: numeric.layers,
  warnings: numeric.warnings,
});

export const publicSolution = (
  numeric: NumericSolution,
  statement: Statement,
  parameters: Solution['parameters'],
): Solution => Object.assign(guarded(numeric), statement, { parameters });
