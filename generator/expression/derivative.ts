import { LayerfitError } from '../errors.js';
import { add, call, div, mul, neg, num, ONE, PI, pow, sub, sym, ZERO, type Expr } from './expr.js';
import { MathjsBridge } from './mathjs-bridge.js';
import { math } from './mathjs.js';
import { fingerprint } from './modular.js';
import { childrenOf, memoised } from './traverse.js';

/** Outer derivatives that mathjs lacks, or writes in a form that is 0/0 or overflows. */
const OWN_RULES = new Map<string, (u: Expr) => Expr>([
  ['abs', (u) => call('sign', u)],
  ['sign', () => ZERO],
  ['erf', (u) => mul(div(num(2), call('sqrt', sym(PI))), call('exp', neg(pow(u, num(2)))))],
]);

/** An outer derivative and its inner expression, where the chain rule is ours to apply. */
function ownRule(e: Expr): [outer: Expr, inner: Expr] | undefined {
  if (e.kind !== 'call') return undefined;
  const rule = OWN_RULES.get(e.name);
  return rule && [rule(e.args[0]), e.args[0]];
}

/**
 * mathjs differentiates one node at a time, over placeholders for its operands. Its work is then
 * linear in the size of the expression, and shared parts stay shared.
 */
function differentiateNode(e: Expr, slopes: readonly Expr[]): Expr {
  const own = ownRule(e);
  if (own) return mul(own[0], slopes[0]);
  if (e.kind === 'negate') return neg(slopes[0]);
  if (e.kind === '+' || e.kind === '-') return (e.kind === '+' ? add : sub)(slopes[0], slopes[1]);
  const bridge = new MathjsBridge();
  const node = bridge.toNode(e, (part) => part !== e);
  const seen = new Set<string>();
  return childrenOf(e).reduce((total, operand, i) => {
    const name = bridge.nameOf(operand);
    if (slopes[i] === ZERO || seen.has(name)) return total;
    seen.add(name);
    return add(
      total,
      mul(bridge.fromNode(math.derivative(node, name, { simplify: false })), slopes[i]),
    );
  }, ZERO);
}

/** The partial derivative by a symbol, found by mathjs and checked exactly. sign' is taken as 0. */
export function derivative(root: Expr, variable: string): Expr {
  const result = memoised<Expr>((e, recurse) => {
    if (e.kind === 'symbol' && e.name === variable) return ONE;
    const slopes = childrenOf(e).map(recurse);
    return slopes.every((slope) => slope === ZERO) ? ZERO : differentiateNode(e, slopes);
  })(root);
  if (fingerprint(result).value !== fingerprint(root, variable).slope) {
    throw new LayerfitError(
      'algebra-check',
      'a derivative from mathjs failed its exact check; look for a division by, or a power of, something that is always zero',
    );
  }
  return result;
}
