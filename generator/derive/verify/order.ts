/** Proves the order of a row, and holds it against what the declaration claims. */
import { Atoms } from '../algebra/atoms.js';
import { Ratio } from '../algebra/ratio.js';
import type { Context } from '../context/context.js';
import type { Parts } from '../declaration/parts.js';
import { LayerfitError } from '../../errors.js';
import { sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import type { Declaration } from '../declaration/schema.js';
import { STEP } from '../declaration/scheme.js';
import { STEP_RATIO, Truncation } from './truncation.js';

export interface Proof {
  readonly order: number;
  /** The leading term of the truncation error, as text. */
  readonly term: string;
}

const LONGEST_TERM = 400;

const stepPower = (power: number): string => (power === 1 ? STEP : `${STEP}^${power}`);

export function checkClaim({ claims }: Declaration, order: number, evidence: string): void {
  if (claims?.order === undefined || claims.order === order) return;
  throw new LayerfitError(
    'false-claim',
    `order ${claims.order} is claimed, but the order is ${order}: ${evidence}`,
    { path: ['claims', 'order'] },
  );
}

/** `parts` holds no fitting factor and no option: their values have been put in. */
export function proveOrder(parts: Parts, context: Context): Proof {
  const { declaration, notebook, unequal } = context;
  const atoms = new Atoms();
  const { power, factor } = new Truncation(atoms, parts, context).leading;
  const leading: Expr = atoms.toExpr(factor.mul(Ratio.symbol(STEP, power)));
  const text = printText(leading, (name) => (name === STEP_RATIO ? 'r' : name));
  const term = text.length > LONGEST_TERM ? `${text.slice(0, LONGEST_TERM)}...` : text;
  const order = Math.max(0, power);
  if (unequal && order === 0)
    throw new LayerfitError(
      'false-claim',
      `the row is not consistent on steps h and r*h: its truncation error starts with ${term}`,
      { path: ['steps'] },
    );
  if (!unequal) checkClaim(declaration, order, `the truncation error starts with ${term}`);
  notebook.alias(STEP_RATIO, sym('r'));
  const verdict = order
    ? `so the row is consistent, of order ${order} at fixed eps`
    : 'and that term does not vanish with h, so the row is not consistent';
  notebook.note({
    kind: 'truncation',
    title: unequal ? 'Truncation error on unequal steps' : 'Truncation error',
    text: unequal
      ? `With steps h before the node and r*h after it, the error starts at ${stepPower(order)}.`
      : `The true solution is put into the row, with variable coefficients and default options, and all is expanded in h. The error starts at ${stepPower(power)}, ${verdict}.`,
    by: 'layerfit',
    check: 'the series has exact coefficients',
    formulas: [{ left: sym('tau'), right: leading, remark: 'to leading order', approximate: true }],
  });
  return { order, term };
}
