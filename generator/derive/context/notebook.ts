/** Collects the steps of a derivation while it is done. */
import { Z } from '../algebra/argument.js';
import { sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import {
  childrenOf,
  substitute,
  symbolsOf,
  withChildren,
} from '../../language/expression/traverse.js';
import type { DerivationStep, Formula } from '../declaration/derivation.js';
import { UNKNOWN } from '../declaration/symbols.js';

/** Beside its neighbours y is shown as y[0], but not as the operand of a difference. */
function indexed(e: Expr): Expr {
  if (e.kind === 'symbol') return e.name === UNKNOWN ? sym(`${UNKNOWN}[0]`) : e;
  return e.kind === 'call' ? e : withChildren(e, childrenOf(e).map(indexed));
}

const textOf = ({ left, right }: Formula): string => `${printText(left)} ${printText(right)}`;

export class Notebook {
  readonly steps: DerivationStep[] = [];
  private readonly aliases = new Map<string, Expr>([[Z, sym('z')]]);

  /** Says how a working symbol is shown. */
  alias(symbol: string, shown: Expr): Expr {
    this.aliases.set(symbol, shown);
    return sym(symbol);
  }

  /** Formulas noted under the same title by the same worker join one step. */
  note(step: DerivationStep): void {
    const index = this.steps.findIndex(({ title, by }) => title === step.title && by === step.by);
    const all = [...(this.steps[index]?.formulas ?? []), ...step.formulas.map(this.shown)];
    const formulas = [...new Map(all.map((formula) => [textOf(formula), formula])).values()];
    this.steps[index < 0 ? this.steps.length : index] = { ...step, formulas };
  }

  private readonly shown = (formula: Formula): Formula => {
    const show = (e: Expr): Expr => {
      const hasNeighbours = [...symbolsOf(e)].some((name) => name.startsWith(`${UNKNOWN}[`));
      return substitute(hasNeighbours ? indexed(e) : e, this.aliases);
    };
    return { ...formula, left: show(formula.left), right: show(formula.right) };
  };
}
