/** Values that keep a name, in formulas and in code. */
import type { Expr } from '../language/expression/expr.js';
import { childrenOf, memoised, symbolsOf, withChildren } from '../language/expression/traverse.js';

export interface NamedValue {
  readonly symbol: string;
  readonly value: Expr;
}

/** Writes the values out in an expression. Each becomes one shared node, however often it is read. */
export function inliner(named: readonly NamedValue[] = []): (e: Expr) => Expr {
  const values = new Map(named.map(({ symbol, value }) => [symbol, value]));
  if (!values.size) return (e) => e;
  return memoised<Expr>((e, inline) => {
    const value = e.kind === 'symbol' && values.get(e.name);
    return value ? inline(value) : withChildren(e, childrenOf(e).map(inline));
  });
}

/** The values that these expressions read, at any remove, each after those that it reads. */
export function valuesBehind<T extends NamedValue>(
  named: readonly T[],
  roots: readonly Expr[],
): T[] {
  const unvisited = new Map(named.map((entry) => [entry.symbol, entry]));
  const visit = (...read: Expr[]): T[] =>
    [...symbolsOf(...read)].flatMap((symbol) => {
      const entry = unvisited.get(symbol);
      unvisited.delete(symbol);
      return entry ? [...visit(entry.value), entry] : [];
    });
  return visit(...roots);
}
