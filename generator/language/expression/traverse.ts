import { call, neg, OPERATIONS, type Expr } from './expr.js';

export function childrenOf(e: Expr): readonly Expr[] {
  if (e.kind === 'number' || e.kind === 'symbol') return [];
  if (e.kind === 'negate') return [e.operand];
  return e.kind === 'call' ? e.args : [e.left, e.right];
}

/** The same node over new children, folded again. */
export function withChildren(e: Expr, children: readonly Expr[]): Expr {
  if (e.kind === 'number' || e.kind === 'symbol') return e;
  if (e.kind === 'negate') return neg(children[0]);
  return e.kind === 'call'
    ? call(e.name, ...children)
    : OPERATIONS[e.kind](children[0], children[1]);
}

/** A recursive function on expressions that visits each shared node once. */
export function memoised<T>(visit: (e: Expr, recurse: (e: Expr) => T) => T): (e: Expr) => T {
  const known = new Map<Expr, T>();
  const recurse = (e: Expr): T => {
    if (!known.has(e)) known.set(e, visit(e, recurse));
    return known.get(e) as T;
  };
  return recurse;
}

/** Rebuilds from the leaves up; `replace` sees each node after its children. */
export function rewrite(root: Expr, replace: (e: Expr) => Expr | undefined): Expr {
  return memoised<Expr>((e, recurse) => {
    const rebuilt = withChildren(e, childrenOf(e).map(recurse));
    return replace(rebuilt) ?? rebuilt;
  })(root);
}

/** All at once: a symbol that one value brings in is not replaced by another. */
export const substitute = (root: Expr, values: ReadonlyMap<string, Expr>): Expr =>
  memoised<Expr>((e, recurse) =>
    e.kind === 'symbol' ? (values.get(e.name) ?? e) : withChildren(e, childrenOf(e).map(recurse)),
  )(root);

/** Every distinct node, children before parents. */
export function nodesOf(...roots: Expr[]): Expr[] {
  const nodes: Expr[] = [];
  const visit = memoised<unknown>((e, recurse) => {
    childrenOf(e).forEach(recurse);
    return nodes.push(e);
  });
  roots.forEach(visit);
  return nodes;
}

export const symbolsOf = (...roots: Expr[]): Set<string> =>
  new Set(nodesOf(...roots).flatMap((e) => (e.kind === 'symbol' ? [e.name] : [])));

export const dependsOn = (e: Expr, name: string): boolean => symbolsOf(e).has(name);

/** A product or quotient as its factors above and below the line, and its sign. */
export function factorsOf(root: Expr): { negative: boolean; above: Expr[]; below: Expr[] } {
  const parts = { negative: false, above: [] as Expr[], below: [] as Expr[] };
  const visit = (e: Expr, inverted: boolean): void => {
    if (e.kind === 'negate') {
      parts.negative = !parts.negative;
      visit(e.operand, inverted);
    } else if (e.kind === '*' || e.kind === '/') {
      visit(e.left, inverted);
      visit(e.right, inverted !== (e.kind === '/'));
    } else (inverted ? parts.below : parts.above).push(e);
  };
  visit(root, false);
  return parts;
}

/** A sum as its terms, each with its sign. */
export function termsOf(e: Expr): Expr[] {
  if (e.kind === '+') return [...termsOf(e.left), ...termsOf(e.right)];
  if (e.kind === '-') return [...termsOf(e.left), ...termsOf(e.right).map(neg)];
  return e.kind === 'negate' ? termsOf(e.operand).map(neg) : [e];
}
