/** A layer function: one exponential or one wave, which is to solve the frozen row at every node. */
import { derivative } from '../../language/expression/derivative.js';
import { call, mul, sub, sym, type Expr } from '../../language/expression/expr.js';
import { dependsOn, nodesOf, rewrite } from '../../language/expression/traverse.js';
import { operandOf } from '../algebra/argument.js';
import { Atoms } from '../algebra/atoms.js';
import { allVanish } from '../algebra/exponentials.js';
import { atPoint, nthDerivative } from '../cells/cell-function.js';
import { STEP } from '../declaration/scheme.js';
import { refuseAt } from '../declaration/vocabulary.js';

export const FUNCTIONS_PATH = ['fit', 'exact-on'];

/**
 * With y''' a constant times y', the values of the function at the nodes obey a recurrence of three
 * terms. A frozen row that is exact at three nodes running is then exact at all.
 */
export const PROOF_NODES = [0, 1, 2];

export const holdsExponential = (e: Expr): boolean =>
  nodesOf(e).some((node) => operandOf(node) && dependsOn(node, 'x'));

/** Moves the origin of each exponential or wave to x = 0, which a frozen row cannot notice. */
function centred(layer: Expr): Expr {
  return rewrite(layer, (e) => {
    const operand = operandOf(e);
    if (!operand || e.kind !== 'call' || !dependsOn(operand, 'x')) return undefined;
    const rate = derivative(operand, 'x');
    if (dependsOn(rate, 'x'))
      refuseAt(FUNCTIONS_PATH, `the argument of ${e.name} must be linear in x`);
    return call(e.name, mul(rate, sym('x')));
  });
}

export function layerFunction(stated: Expr): Expr {
  const layer = centred(stated);
  const [first, second, third, fourth] = [1, 2, 3, 4].map((order) =>
    atPoint(nthDerivative(layer, order), sym(STEP)),
  );
  if (!allVanish(new Atoms(), [sub(mul(fourth, first), mul(third, second))]))
    refuseAt(
      FUNCTIONS_PATH,
      'expected one exponential or one wave in x, such as exp(-a*x/eps); other functions go in a list',
    );
  return layer;
}
