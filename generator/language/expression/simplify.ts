import type { Expr } from './expr.js';
import { MathjsBridge } from './mathjs-bridge.js';
import { math } from './mathjs.js';
import { areEqual } from './modular.js';
import { childrenOf, nodesOf } from './traverse.js';

/** Exact, and harmless in floating point. The default rules of mathjs drop small terms. */
const RULES = ['n1 - n1 -> 0', 'n1 + n1 -> 2*n1', 'n1*n1 -> n1^2'];

// With sums and products kept in their order, the user's rounding is kept too.
const IN_ORDER = { commutative: false, associative: false, trivial: true, total: true };
const OPTIONS = { context: { add: IN_ORDER, multiply: IN_ORDER } };

// mathjs matches rules on the tree written out, at a cost that outweighs the gain on large ones.
const LARGEST = 300;

function isSame(p: Expr, q: Expr): boolean {
  if (p === q) return true;
  if (p.kind !== q.kind || p.size !== q.size) return false;
  if (p.kind === 'number') return q.kind === 'number' && `${p.value}` === `${q.value}`;
  if ('name' in p && 'name' in q && p.name !== q.name) return false;
  const others = childrenOf(q);
  return childrenOf(p).every((child, i) => isSame(child, others[i]));
}

/** Every rule needs this, and mathjs takes a millisecond to find that none applies. */
const hasEqualOperands = (root: Expr): boolean =>
  nodesOf(root).some((e) => 'left' in e && isSame(e.left, e.right));

/** mathjs's simplification, if it passes the exact check; otherwise the expression as it was. */
export function simplify(e: Expr): Expr {
  if (e.size < 3 || e.size > LARGEST || !hasEqualOperands(e)) return e;
  const bridge = new MathjsBridge();
  const result = bridge.fromNode(math.simplify(bridge.toNode(e), RULES, {}, OPTIONS));
  return areEqual(result, e) ? result : e;
}

const GATHERING = [
  'n1*n2 + n1*n3 -> n1*(n2 + n3)',
  'n1*n2 - n1*n3 -> n1*(n2 - n3)',
  'n1/n3 + n2/n3 -> (n1 + n2)/n3',
  'n1/n3 - n2/n3 -> (n1 - n2)/n3',
];

/** With common factors and divisors taken out by mathjs, in any order of terms. It is not checked. */
export function gathered(e: Expr): Expr {
  const bridge = new MathjsBridge();
  return bridge.fromNode(math.simplify(bridge.toNode(e), GATHERING));
}
