import { LayerfitError } from '../../errors.js';
import { add, call, div, mul, neg, num, ONE, PI, pow, sub, sym, ZERO, type Expr } from './expr.js';
import { MathjsBridge } from './mathjs-bridge.js';
import { math } from './mathjs.js';
import { fingerprint } from './modular.js';
import { isComparison, isPiecewise, piecewise } from './piecewise.js';
import { childrenOf, memoised, substitute, withChildren } from './traverse.js';

const erfSlope = (u: Expr): Expr =>
  mul(div(num(2), call('sqrt', sym(PI))), call('exp', neg(pow(u, num(2)))));

/** Outer derivatives that mathjs lacks, or writes in a form that is 0/0 or overflows. */
const OWN_RULES = new Map<string, (u: Expr) => Expr>([
  ['abs', (u) => call('sign', u)],
  ['sign', () => ZERO],
  ['erf', erfSlope],
  ['erfc', (u) => neg(erfSlope(u))],
  ['expm1', (u) => call('exp', u)],
  ['log1p', (u) => div(ONE, add(ONE, u))],
  ['logistic', (u) => mul(call('logistic', u), call('logistic', neg(u)))],
]);

const OPERANDS = ['@first', '@second'];
const RULES = new Map<string, Expr[]>();

/**
 * The derivatives of one kind of node by each operand. mathjs finds them once, over placeholders,
 * so the work is linear in the size of an expression, and shared parts stay shared.
 */
function partials(e: Expr): Expr[] {
  const kind = e.kind === 'call' ? e.name : e.kind;
  let rules = RULES.get(kind);
  if (!rules) {
    const operands = childrenOf(e).map((_, i) => sym(OPERANDS[i]));
    const bridge = new MathjsBridge();
    const node = bridge.toNode(withChildren(e, operands));
    rules = operands.map(
      (operand) =>
        OWN_RULES.get(kind)?.(operand) ??
        bridge.fromNode(math.derivative(node, bridge.nameOf(operand), { simplify: false })),
    );
    RULES.set(kind, rules);
  }
  return rules;
}

function differentiateNode(e: Expr, slopes: readonly Expr[]): Expr {
  if (e.kind === 'negate') return neg(slopes[0]);
  if (isComparison(e)) return ZERO;
  if (isPiecewise(e)) return piecewise(slopes[0], e.args[1], slopes[2]);
  if (e.kind === '+' || e.kind === '-') return (e.kind === '+' ? add : sub)(slopes[0], slopes[1]);
  const operands = new Map(childrenOf(e).map((operand, i) => [OPERANDS[i], operand]));
  return partials(e).reduce(
    (total, rule, i) =>
      slopes[i] === ZERO ? total : add(total, mul(substitute(rule, operands), slopes[i])),
    ZERO,
  );
}

/** The partial derivative by a symbol, found by mathjs and checked exactly. A jump adds nothing. */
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
