/**
 * The conditions of a row that switches. The algebra sees each as a symbol that is 1 or 0, so the row
 * is derived once, and taken apart where it is proved, shown or emitted.
 */
import { LayerfitError } from '../../errors.js';
import { add, mul, num, ONE, product, sub, sym, ZERO } from '../../language/expression/expr.js';
import type { Expr } from '../../language/expression/expr.js';
import { compare, isPiecewise, linksOf, piecewise } from '../../language/expression/piecewise.js';
import type { Comparison } from '../../language/expression/piecewise.js';
import { printText } from '../../language/expression/print-text.js';
import { childrenOf, memoised, substitute } from '../../language/expression/traverse.js';
import { symbolsOf, withChildren } from '../../language/expression/traverse.js';
import { FINE } from '../declaration/scheme.js';

// Each doubles the number of pieces to prove.
const MOST_CONDITIONS = 6;

/** A choice between two pieces that are written alike is no choice. */
export const choice = (then: Expr, condition: Expr, otherwise: Expr): Expr =>
  printText(then) === printText(otherwise) ? then : piecewise(then, condition, otherwise);

export class Switches {
  /** By the symbol that is 1 where it holds. */
  readonly conditions = new Map<string, Comparison>();

  /** Equal steps have no fine part. */
  constructor(private readonly hasFinePart: boolean) {}

  /** Takes out each `piecewise`. `read` gives the names in a condition their values. */
  withIndicators(root: Expr, read: (side: Expr) => Expr): Expr {
    return memoised<Expr>((e, recurse) => {
      if (!isPiecewise(e)) return withChildren(e, childrenOf(e).map(recurse));
      const [then, condition, otherwise] = e.args;
      const holds = product(linksOf(condition as Comparison).map((c) => this.indicator(c, read)));
      return add(mul(holds, recurse(then)), mul(sub(ONE, holds), recurse(otherwise)));
    })(this.hasFinePart ? root : substitute(root, new Map([[FINE, ZERO]])));
  }

  /** Undoes that. `simplify` is given each piece, so that what does not switch can be told. */
  branched(e: Expr, simplify: (piece: Expr) => Expr = (piece) => piece): Expr {
    const symbols = symbolsOf(e);
    const first = [...this.conditions].find(([symbol]) => symbols.has(symbol));
    if (!first) return e;
    const [symbol, condition] = first;
    const [then, otherwise] = [ONE, ZERO].map((value) =>
      this.branched(simplify(substitute(e, new Map([[symbol, value]]))), simplify),
    );
    const sides = condition.args.map((side) => this.branched(side));
    return choice(then, withChildren(condition, sides), otherwise);
  }

  private indicator(stated: Comparison, read: (side: Expr) => Expr): Expr {
    const condition = withChildren(stated, stated.args.map(read)) as Comparison;
    const [left, right] = condition.args;
    if (left.kind === 'number' && right.kind === 'number')
      return num(compare(condition.name, left.value.sub(right.value).sign, 0));
    const text = printText(condition);
    const [symbol = `@if${this.conditions.size}`] =
      [...this.conditions].find(([, known]) => printText(known) === text) ?? [];
    if (this.conditions.set(symbol, condition).size > MOST_CONDITIONS)
      throw new LayerfitError('limit', `a row may switch on ${MOST_CONDITIONS} conditions`);
    return sym(symbol);
  }
}
