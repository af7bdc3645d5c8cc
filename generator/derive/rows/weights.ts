/** Difference weights from Taylor expansion. */
import type { Fraction } from 'mathjs';
import { Atoms } from '../algebra/atoms.js';
import { solveSystem } from '../cas/solve.js';
import { Ratio } from '../algebra/ratio.js';
import { LayerfitError } from '../../errors.js';
import type { Expr } from '../../language/expression/expr.js';
import { math } from '../../language/expression/mathjs.js';
import { Rational } from '../../language/expression/rational.js';
import type { Worker } from '../declaration/derivation.js';
import { STEP, STEP_AFTER, STEP_BEFORE } from '../declaration/scheme.js';

export interface Stencil {
  readonly derivative: number;
  /** Where the derivative is wanted, and where values are read, in steps from the node. */
  readonly at: Rational;
  readonly offsets: readonly Rational[];
}

export interface Weights {
  readonly weights: readonly Ratio[];
  /** The difference exceeds the derivative by about this factor times that higher derivative. */
  readonly error: { readonly factor: Ratio; readonly derivative: number };
  readonly by: Worker;
}

/** The distance from the node to an offset. */
export const distance = (offset: Rational, unequal: boolean): Ratio =>
  Ratio.constant(offset).mul(
    Ratio.symbol(unequal ? (offset.sign < 0 ? STEP_BEFORE : STEP_AFTER) : STEP),
  );

/** The factor of the derivative of this order, in the Taylor series over a distance. */
export const taylorFactor = (over: Ratio, order: number): Ratio =>
  order === 0
    ? Ratio.ONE
    : taylorFactor(over, order - 1)
        .mul(over)
        .div(Ratio.constant(order));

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
  const atoms = new Atoms();
  const written = (row: Ratio[]): Expr[] => row.map((entry) => atoms.toExpr(entry));
  const { value: weights = [], by } = unequal
    ? solveSystem(atoms, matrix.map(written), written(wanted))
    : { value: onEqualSteps(matrix, derivative), by: 'mathjs' as const };

  const moment = (order: number): Ratio =>
    Ratio.sum(factors(order).map((factor, k) => factor.mul(weights[k])));
  if (wanted.some((value, order) => !moment(order).sub(value).isZero))
    throw new LayerfitError('algebra-check', `difference weights from ${by} failed their check`);
  let order = offsets.length;
  while (moment(order).isZero) order++;
  return { weights, error: { factor: moment(order), derivative: order }, by };
}
