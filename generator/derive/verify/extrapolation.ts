/** Richardson extrapolation, and the order that it leaves. */
import { div, mul, num, sub, sym } from '../../language/expression/expr.js';
import type { Context } from '../context/context.js';
import { EXTRAPOLATION_TITLE } from '../declaration/derivation.js';
import { refuseAt } from '../declaration/vocabulary.js';

const KEY = ['extrapolate'];

export interface Extrapolated {
  /** The order of the term that is cancelled, and that of the result. */
  readonly cancelled: number;
  readonly order: number;
}

/** `nextOrder` gives the power of the next term of the truncation error, up to its argument. */
export function extrapolation(
  order: number,
  nextOrder: (most: number) => number,
  { declaration: { extrapolate, driver }, notebook }: Context,
): Extrapolated | undefined {
  if (!extrapolate) return undefined;
  if (driver) refuseAt(KEY, 'a driver lays out its own mesh, whose cells cannot be halved', true);
  if (!order) refuseAt(KEY, 'the row does not converge, so it has no error term to cancel', true);
  const cancelled = extrapolate === true ? order : extrapolate;
  // The leading error passes through the row once more, which gives a term of twice its order.
  const result = cancelled === order ? nextOrder(2 * order) : order;
  const weight = num(2 ** cancelled);
  notebook.note({
    kind: 'truncation',
    title: EXTRAPOLATION_TITLE,
    text: `The scheme is solved on the mesh, which gives Y_1, and with every cell halved, which gives Y_2. Their combination cancels an error of order ${cancelled}. ${
      cancelled === order
        ? `At fixed eps, and for a smooth solution, the next term has order ${result}.`
        : `At fixed eps the leading term has order ${order}, and it stays.`
    }`,
    by: 'layerfit',
    formulas: [
      { left: sym('Y'), right: div(sub(mul(weight, sym('Y_2')), sym('Y_1')), sub(weight, num(1))) },
    ],
  });
  return { cancelled, order: result };
}
