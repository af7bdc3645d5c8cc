/** Rewrites a tree into the operations that run fastest, with what changes least grouped first. */
import {
  call,
  div,
  mul,
  neg,
  num,
  ONE,
  operation,
  pow,
  product,
  type Expr,
} from '../language/expression/expr.js';
import { RECIPROCALS } from '../language/expression/functions.js';
import { Rational } from '../language/expression/rational.js';
import { childrenOf, factorsOf, memoised, withChildren } from '../language/expression/traverse.js';

// Repeated squaring loses about one unit in the last place for each product.
const LARGEST_UNROLLED_POWER = 16;

function wholePower(base: Expr, exponent: number): Expr {
  if (exponent === 1) return base;
  const half = wholePower(base, Math.floor(exponent / 2));
  const square = operation('*', half, half);
  return exponent % 2 ? operation('*', square, base) : square;
}

function lowerPower(base: Expr, exponent: Expr): Expr {
  if (exponent.kind === 'number') {
    const size = exponent.value.abs();
    const orient = (e: Expr): Expr => (exponent.value.sign < 0 ? div(ONE, e) : e);
    if (size.equals(Rational.of(1, 2))) return orient(call('sqrt', base));
    if (size.isInteger && size.n <= LARGEST_UNROLLED_POWER)
      return orient(wholePower(base, Number(size.n)));
  }
  return pow(base, exponent);
}

/** Multiplies the factors level by level, so that each partial product can be hoisted. */
function regroup(e: Expr, lower: (e: Expr) => Expr, levelOf: (e: Expr) => number): Expr {
  const { negative, above, below } = factorsOf(e);
  let constant = Rational.ONE;
  const keep = (factors: Expr[], inverted: boolean): Expr[] =>
    factors.map(lower).filter((factor) => {
      if (factor.kind !== 'number' || factor.value.isZero) return true;
      constant = inverted ? constant.div(factor.value) : constant.mul(factor.value);
      return false;
    });
  const [top, bottom] = [keep(above, false), keep(below, true)];
  const levels = [...new Set([...top, ...bottom].map(levelOf))].sort((p, q) => p - q);
  const result = levels.reduce((partial, level) => {
    const at = (factors: Expr[]): Expr =>
      product(factors.filter((factor) => levelOf(factor) === level));
    return div(mul(partial, at(top)), at(bottom));
  }, num(constant));
  return negative ? neg(result) : result;
}

/** Sums keep their order, since their rounding may matter; products may be regrouped freely. */
export function lowering(levelOf: (e: Expr) => number): (e: Expr) => Expr {
  return memoised<Expr>((e, lower) => {
    if (e.kind === '*' || e.kind === '/') return regroup(e, lower, levelOf);
    if (e.kind === '^') return lowerPower(lower(e.left), lower(e.right));
    const base = e.kind === 'call' ? RECIPROCALS.get(e.name) : undefined;
    const children = childrenOf(e).map(lower);
    return base ? div(ONE, call(base, ...children)) : withChildren(e, children);
  });
}
