/** The values that keep a name while a row is derived: the declaration's, and the generator's own. */
import { sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { Rational } from '../../language/expression/rational.js';
import { inliner, type NamedValue } from '../../optimise/named-values.js';
import type { Formula } from '../declaration/derivation.js';
import { symbolAt } from '../declaration/symbols.js';
import type { Vocabulary } from '../declaration/vocabulary.js';

export interface Definition extends NamedValue {
  /** True for a name of the generator's, which stands for a result that is too long to repeat. */
  readonly isAbbreviation: boolean;
}

export const formulasOf = (named: readonly NamedValue[]): Formula[] =>
  named.map(({ symbol, value }) => ({ left: sym(symbol), right: value }));

export class Definitions {
  /** None holds y or f. */
  readonly all: Definition[] = [];
  private readonly byValue = new Map<string, Expr>();

  constructor(private readonly vocabulary: Vocabulary) {}

  /** A copy, in which a trial form of the row can name values of its own. */
  copy(): Definitions {
    const copy = new Definitions(this.vocabulary);
    copy.all.push(...this.all);
    return copy;
  }

  has(symbol: string): boolean {
    return this.all.some((definition) => definition.symbol === symbol);
  }

  /** Gives what stands for the value from now on. A number or a symbol needs no name. */
  keep(symbol: string, value: Expr, isAbbreviation = false): Expr {
    if (value.size === 1) return value;
    if (!this.has(symbol)) this.all.push({ symbol, value, isAbbreviation });
    return sym(symbol);
  }

  /** A new name that starts with `stem`, and is numbered if that ends in an underscore. */
  abbreviate(stem: string, value: Expr, at = Rational.ZERO): Expr {
    const key = `${at} ${printText(value)}`;
    for (let k = 1; !this.byValue.has(key); k++) {
      const name = k === 1 && !stem.endsWith('_') ? stem : `${stem}${k}`;
      const symbol = symbolAt(name, 0, at);
      if (!this.vocabulary.isDeclared(name) && !this.has(symbol))
        this.byValue.set(key, this.keep(symbol, value, true));
    }
    return this.byValue.get(key) as Expr;
  }

  /** Runs `work`, and gives the abbreviations that it made beside its result. */
  recording<T>(work: () => T): [T, Formula[]] {
    const count = this.all.length;
    const result = work();
    return [result, formulasOf(this.all.slice(count).filter((made) => made.isAbbreviation))];
  }

  readonly inlined = (e: Expr): Expr => inliner(this.all)(e);
}
