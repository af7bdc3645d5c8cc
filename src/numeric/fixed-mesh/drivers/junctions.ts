/** The row at the terminal point, where the fine steps of the layer meet the outer ones. */
import { LayerfitError } from '../../../../generator/errors.js';
import type { LinearEquation, RowValues } from '../../equation.js';
import type { Direction } from '../mesh/modes.js';

export interface Split {
  /** From the layer's end towards the outer part. */
  readonly direction: Direction;
  readonly x: number;
  /** From the layer's end to x. */
  readonly distance: number;
  readonly innerStep: number;
  readonly outerStep: number;
}

/** `outer` is the scheme's row at the terminal point, with the outer step on both sides. */
export type Junction = (equation: LinearEquation, split: Split, outer: RowValues) => RowValues;

/** The weight that the outer row gives to its ghost node, one outer step into the layer. */
const ghostWeight = ({ direction, outerStep: h }: Split, outer: RowValues): number =>
  outer.diffusion / h ** 2 - (direction * outer.convection) / (2 * h);

/** The term `weight*(y[first outer node] - y[0])` as a row on the two unequal steps. */
const outwardDifference = (
  { direction, innerStep, outerStep }: Split,
  weight: number,
): Pick<RowValues, 'diffusion' | 'convection'> => ({
  diffusion: (weight * innerStep * outerStep) / 2,
  convection: direction * weight * outerStep,
});

/** The equation itself, with a central y' whose ghost value the outer row supplies. */
export const equationJunction: Junction = ({ eps, a, b, f }, split, outer) => {
  const { direction, x, outerStep: h } = split;
  const share = (direction * a(x)) / (2 * h * ghostWeight(split, outer));
  const { diffusion, convection } = outwardDifference(
    split,
    (2 * share * outer.diffusion) / h ** 2,
  );
  return {
    diffusion: eps + diffusion,
    convection,
    reaction: b(x) + share * outer.reaction,
    source: f(x) + share * outer.source,
  };
};

/**
 * As printed: the end value expanded about the terminal point gives c1*y' + c2*y = c3, which
 * removes the ghost value. The sign of the c2 term is the paper's slip.
 */
export const expandedJunction: Junction = ({ eps, a, b, f, left, right }, split, outer) => {
  const { direction, x, distance, outerStep: h } = split;
  const end = direction > 0 ? left : right;
  if (end.slope !== 0) {
    throw new LayerfitError(
      'unsupported',
      "The terminal-point method as printed needs the value of y at the layer's end. " +
        'terminal-point takes any end condition.',
    );
  }
  const c1 = distance * (2 * eps + distance * direction * a(x));
  const c2 = distance ** 2 * b(x) - 2 * eps;
  const c3 = distance ** 2 * f(x) - (2 * eps * end.equals) / end.value;
  const share = (2 * h * ghostWeight(split, outer)) / c1;
  return {
    ...outwardDifference(split, (2 * outer.diffusion) / h ** 2),
    reaction: outer.reaction - share * c2,
    source: outer.source + share * c3,
  };
};
