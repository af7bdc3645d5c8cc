/** The decomposition that made the tables of Ejere, Duressa, Woldaregay and Dinka (2022). */
import { LayerfitError } from '../../../../generator/errors.js';
import type { RowAt } from '../../equation.js';
import { roundingOf } from '../mesh/layers.js';
import { meshOfPieces } from '../mesh/pieces.js';
import { solveRows } from '../three-point/solve-rows.js';
import type { Driver } from './driver.js';

/** For each eighth of the domain: where b is frozen for the fit, or null where eps is dropped. */
const FROZEN_AT = [0, null, null, 1 / 2, 1 / 2, null, null, 1];

const unsupported = (needs: string): LayerfitError =>
  new LayerfitError(
    'unsupported',
    `The large-delay method as printed needs ${needs}. fitted-large-delay has no such limit.`,
  );

export const largeDelayAsPrinted: Driver = (equation, rowAt, n) => {
  const { a, b, f, from, to, shifted, left, right } = equation;
  const [delay] = shifted;
  const isHalf = (by: number): boolean => Math.abs(by + (to - from) / 2) <= roundingOf(equation);
  if (shifted.length !== 1 || delay.derivative !== 0 || !isHalf(delay.by)) {
    throw unsupported('one delay in y, of half the domain, taken as written');
  }
  if (!left.history || right.slope !== 0) throw unsupported('the value of y at both ends');
  if (n % FROZEN_AT.length !== 0) {
    const multiple = FROZEN_AT.length * Math.ceil(n / FROZEN_AT.length);
    throw new LayerfitError(
      'invalid-option',
      `The large-delay method as printed needs n to be a multiple of 8, such as ${multiple}.`,
    );
  }
  const x = meshOfPieces([{ from, to }], [n]);
  if (x.some((node) => a(node) !== 0 || !(b(node) < 0))) {
    throw unsupported("an equation with no y' term, in which y'' and y have opposite signs");
  }

  const h = (to - from) / n;
  const diffusions = FROZEN_AT.map((share) =>
    share === null ? 0 : rowAt(from + share * (to - from), h, h).diffusion,
  );
  // The slip in the middle row: its source is minus the reduced solution one step earlier.
  const [history] = left.history;
  const before = x[n / 2 - 1];
  const reduced = (f(before) - delay.coefficient(before) * history(before + delay.by)) / b(before);
  const printedRow: RowAt = (node) => {
    const i = Math.round((node - from) / h);
    return {
      diffusion: diffusions[Math.floor((FROZEN_AT.length * i) / n)],
      convection: 0,
      reaction: b(node),
      source: i === n / 2 ? -reduced : f(node),
    };
  };
  return { x, y: solveRows(equation, printedRow, x) };
};
