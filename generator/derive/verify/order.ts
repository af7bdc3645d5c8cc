/** Proves the order of a row, and holds it against what the declaration claims. */
import { Atoms } from '../algebra/atoms.js';
import { STEP_RATIO } from '../algebra/positive-symbols.js';
import { Ratio } from '../algebra/ratio.js';
import type { Context } from '../context/context.js';
import { LayerfitError } from '../../errors.js';
import type { Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import type { Declaration } from '../declaration/schema.js';
import { STEP } from '../declaration/scheme.js';
import type { LimitingRow } from './pieces.js';
import { Truncation } from './truncation.js';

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

/** How often a term's factor vanishes as the steps become equal. */
function zerosAtEqualSteps({ top }: Ratio): number {
  const level = new Map([[STEP_RATIO, Ratio.ONE.add(Ratio.symbol(STEP_RATIO))]]);
  return Ratio.of(top.primitive).substitute(level).top.span(STEP_RATIO)[0];
}

function errorText(power: number, { unequal, notebook }: Context, isSwitching: boolean): string {
  const order = Math.max(0, power);
  const pieces = isSwitching
    ? ' Each piece that can hold for short steps is expanded, and the worst is shown.'
    : '';
  if (unequal)
    return `With steps h before the node and ${printText(notebook.own('r'))}*h after it, the error starts at ${stepPower(order)}.${pieces}`;
  const verdict = order
    ? `so the row is consistent, of order ${order} at fixed eps`
    : 'and that term does not vanish with h, so the row is not consistent';
  return `The true solution is put into the row, with variable coefficients and default options, and all is expanded in h. The error starts at ${stepPower(power)}, ${verdict}.${pieces}`;
}

/** The truncation error of a row, which is that of its worst piece. */
export class OrderProof {
  readonly order: number;
  /** The leading term, as text. */
  readonly term: string;
  private readonly truncations: Truncation[];

  /** The pieces hold no fitting factor, local value or option: their values have been put in. */
  constructor(pieces: readonly LimitingRow[], context: Context) {
    const { notebook, unequal, switches } = context;
    const atoms = new Atoms();
    this.truncations = pieces.map(
      ({ parts, absent }) => new Truncation(atoms, parts, context, absent),
    );
    const [{ power, factor }] = this.truncations
      .map((truncation) => truncation.leading)
      .sort((p, q) => p.power - q.power);
    const leading: Expr = atoms.toExpr(factor.mul(Ratio.symbol(STEP, power)));
    const text = printText(leading, (name) => (name === STEP_RATIO ? 'r' : name));
    this.term = text.length > LONGEST_TERM ? `${text.slice(0, LONGEST_TERM)}...` : text;
    this.order = Math.max(0, power);
    if (unequal && this.order === 0)
      throw new LayerfitError(
        'false-claim',
        `the row is not consistent on steps h and r*h: its truncation error starts with ${this.term}`,
        { path: ['steps'] },
      );
    notebook.note({
      kind: 'truncation',
      title: 'Truncation error',
      text: errorText(power, context, switches.conditions.size > 0),
      by: 'layerfit',
      check: 'the series has exact coefficients',
      formulas: [
        {
          left: notebook.own('tau'),
          right: leading,
          remark: 'to leading order',
          approximate: true,
        },
      ],
    });
  }

  /** The order where neighbouring steps differ by O(h^2), up to `most`. */
  smoothOrder(most: number): number {
    const terms = this.truncations.flatMap((truncation) => [...truncation.terms(most - 1)]);
    return Math.min(most, ...terms.map(({ power, factor }) => power + zerosAtEqualSteps(factor)));
  }

  /** The power of the term that follows the leading one, up to `most`. */
  nextOrder(most: number): number {
    return this.truncations.reduce((least, truncation) => {
      for (const { power } of truncation.terms(least - 1)) if (power > this.order) return power;
      return least;
    }, most);
  }
}
