/** Richardson extrapolation, from solutions on a mesh and on the same with every cell halved. */
import type { Values } from './warnings/method.js';

/** (2^p*fine - coarse)/(2^p - 1), as a correction to the finer, which keeps a shared value exact. */
const cancelled = (coarse: number, fine: number, order: number): number =>
  fine + (fine - coarse) / (2 ** order - 1);

/** On the coarser mesh, without the error of this order. */
export function extrapolated(coarse: Values, fine: Values, order: number): Values {
  return {
    ...coarse,
    y: coarse.y.map((value, i) => cancelled(value, fine.y[2 * i], order)),
    at: (x) => cancelled(coarse.at(x), fine.at(x), order),
    slopeAt: (x) => cancelled(coarse.slopeAt(x), fine.slopeAt(x), order),
  };
}
