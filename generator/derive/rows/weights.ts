/** Difference weights from Taylor expansion. */
import type { Fraction } from 'mathjs';
import { Atoms } from '../algebra/atoms.js';
import { solveSystem } from '../cas/linear-system.js';
import { Ratio } from '../algebra/ratio.js';
import { taylorFactor } from '../algebra/series.js';
import { LayerfitError } from '../../errors.js';
import { math } from '../../language/expression/mathjs.js';
import { Rational } from '../../language/expression/rational.js';
import type { Worker } from '../declaration/derivation.js';
import { STEP } from '../declaration/scheme.js';
import { stepTowards } from '../declaration/symbols.js';

export interface Stencil {
  readonly derivative: number;
  /** Where the derivative is wanted, and where values are read, in steps from the node. */
  readonly at: Rational;
  readonly offsets: readonly Rational[];
}

export interface Weights {
  readonly weights: readonly Ratio[];
  /** The factor of the derivative of this order, in the Taylor series of the difference. */
  readonly moment: (order: number) => Ratio;
  readonly by: Worker;
}

/** The distance from the node to an offset. */
const distance = (offset: Rational, unequal: boolean): Ratio =>
  Ratio.constant(offset).mul(Ratio.symbol(stepTowards(offset, unequal)));

function onEqualSteps(matrix: readonly Ratio[][], derivative: number): Ratio[] {
  const unit = new Map([[STEP, Ratio.ONE]]);
  const fractions = matrix.map((row) =>
    row.map((entry) => math.fraction(`${entry.substitute(unit).value}`)),
  );
  const right = matrix.map((_, order) => math.fraction(Number(order === derivative)));
  return (math.lusolve(fractions, right) as unknown as Fraction[][]).map(([weight]) =>
    Ratio.constant(Rational.parse(math.fraction(weight).toFraction())).mul(
      Ratio.symbol(STEP, -derivative),
    ),
  );
}

export function weightsOf({ derivative, at, offsets }: Stencil, unequal: boolean): Weights {
  const distances = offsets.map((offset) => distance(offset, unequal).sub(distance(at, unequal)));
  const factors = (order: number): Ratio[] => distances.map((d) => taylorFactor(d, order));
  const matrix = offsets.map((_, order) => factors(order));
  const wanted = offsets.map((_, order) => Ratio.constant(Number(order === derivative)));
  const refuse = (by: string): never => {
    throw new LayerfitError('algebra-check', `difference weights from ${by} failed their check`);
  };
  const { value: weights, by } = unequal
    ? solveSystem(new Atoms(), matrix, wanted, () => refuse('nerdamer'))
    : { value: onEqualSteps(matrix, derivative), by: 'mathjs' as const };

  const moment = (order: number): Ratio =>
    Ratio.sum(factors(order).map((factor, k) => factor.mul(weights[k])));
  if (wanted.some((value, order) => !moment(order).sub(value).isZero)) refuse(by);
  return { weights, moment, by };
}

/** The order of the derivative in the error term with this rank, on equal steps. */
export function errorOrder(stencil: Stencil, rank: number): number {
  const { moment } = weightsOf(stencil, false);
  let order = stencil.offsets.length - 1;
  for (let found = 0; found < rank;) if (!moment(++order).isZero) found++;
  return order;
}
