/** Collects the steps of a derivation while it is done. */
import { Z } from '../algebra/argument.js';
import { tidy } from '../algebra/atoms.js';
import { STEP_RATIO } from '../algebra/positive-symbols.js';
import { sym, type Expr } from '../../language/expression/expr.js';
import { isComparison } from '../../language/expression/piecewise.js';
import { printText } from '../../language/expression/print-text.js';
import {
  childrenOf,
  rewrite,
  substitute,
  symbolsOf,
  withChildren,
} from '../../language/expression/traverse.js';
import type { DerivationStep, Formula } from '../declaration/derivation.js';
import { LETTERS } from '../declaration/parts.js';
import { FINE } from '../declaration/scheme.js';
import { UNKNOWN } from '../declaration/symbols.js';
import type { Switches } from './switches.js';

/** Beside its neighbours y is shown as y[0], but not as the operand of a difference. */
function indexed(e: Expr): Expr {
  if (e.kind === 'symbol') return e.name === UNKNOWN ? sym(`${UNKNOWN}[0]`) : e;
  return e.kind === 'call' ? e : withChildren(e, childrenOf(e).map(indexed));
}

const textOf = ({ left, right }: Formula): string => `${printText(left)} ${printText(right)}`;

/** The part of the mesh is a condition in itself. */
const withFlag = (root: Expr): Expr =>
  rewrite(root, (e) =>
    isComparison(e) && printText(e) === `0 < ${FINE}` ? sym('fine') : undefined,
  );

export class Notebook {
  readonly steps: DerivationStep[];
  private readonly aliases = new Map<string, Expr>();

  /** With `equal`, this one goes on from it for unequal steps, and notes only what is new. */
  constructor(
    private readonly switches: Switches,
    private readonly isDeclared: (name: string) => boolean,
    private readonly equal?: Notebook,
  ) {
    this.steps = equal?.steps ?? [];
    for (const [symbol, letter] of [...LETTERS, [Z, 'z'], [STEP_RATIO, 'r']])
      this.alias(symbol, this.own(letter));
  }

  /** A letter of the generator's, which gives way to a name of the declaration. */
  own(letter: string): Expr {
    return sym(this.isDeclared(letter) ? `${letter}_own` : letter);
  }

  /** Says how a working symbol is shown. */
  alias(symbol: string, shown: Expr): Expr {
    this.aliases.set(symbol, shown);
    return sym(symbol);
  }

  /** Formulas noted under the same title by the same worker join one step. */
  note(step: DerivationStep): void {
    const title = this.equal ? `${step.title} on unequal steps` : step.title;
    const earlier = this.steps.filter((known) => this.equal && known.title === step.title);
    const seen = new Set(earlier.flatMap(({ formulas }) => formulas.map(textOf)));
    const fresh = step.formulas.map(this.shown);
    const isOld = step.kind === 'substitution' && fresh.every((one) => seen.has(textOf(one)));
    if (this.equal && (step.kind === 'premise' || isOld)) return;
    const index = this.steps.findIndex((known) => known.title === title && known.by === step.by);
    const all = [...(this.steps[index]?.formulas ?? []), ...fresh];
    const formulas = [...new Map(all.map((formula) => [textOf(formula), formula])).values()];
    this.steps[index < 0 ? this.steps.length : index] = { ...step, title, formulas };
  }

  readonly shown = (formula: Formula): Formula => {
    const show = (given: Expr): Expr => {
      const e = withFlag(this.switches.branched(given, tidy));
      const hasNeighbours = [...symbolsOf(e)].some((name) => name.startsWith(`${UNKNOWN}[`));
      return substitute(hasNeighbours ? indexed(e) : e, this.aliases);
    };
    return { ...formula, left: show(formula.left), right: show(formula.right) };
  };
}
