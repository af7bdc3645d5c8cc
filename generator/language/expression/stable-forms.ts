/** Equal forms of an expression that neither cancel nor overflow in doubles, where the pattern is plain. */
import {
  add,
  call,
  div,
  isNegated,
  isNumber,
  mul,
  neg,
  num,
  ONE,
  pow,
  product,
  sub,
  sum,
  type Expr,
} from './expr.js';
import { areEqual, fingerprint } from './modular.js';
import { isComparison } from './piecewise.js';
import { withoutOffPieces } from './switches.js';
import { childrenOf, dependsOn, factorsOf, memoised, termsOf, withChildren } from './traverse.js';

type Form = (u: Expr) => Expr;

const TWO = num(2);
const square = (name: string, u: Expr): Expr => pow(call(name, u), TWO);
const lowerTail: Form = (u) => mul(TWO, call('logistic', mul(TWO, u)));

/** By function: f(u) - 1, and f(u) + 1 where that can cancel too. */
const BESIDE_ONE: Readonly<Record<string, readonly Form[]>> = {
  exp: [(u) => call('expm1', u)],
  erf: [(u) => neg(call('erfc', u)), (u) => call('erfc', neg(u))],
  tanh: [(u) => neg(lowerTail(neg(u))), lowerTail],
  cos: [(u) => neg(mul(TWO, square('sin', div(u, TWO))))],
  cosh: [(u) => mul(TWO, square('sinh', div(u, TWO)))],
  'tanh^2': [(u) => neg(square('sech', u))],
  'sech^2': [(u) => neg(square('tanh', u))],
  'cos^2': [(u) => neg(square('sin', u))],
  'sin^2': [(u) => neg(square('cos', u))],
  'cosh^2': [(u) => square('sinh', u)],
};

function formsOf(factor: Expr): Expr[] {
  const isSquare = factor.kind === '^' && isNumber(factor.right, 2);
  const base = isSquare ? factor.left : factor;
  if (base.kind !== 'call') return [];
  return (BESIDE_ONE[base.name + (isSquare ? '^2' : '')] ?? []).map((form) => form(base.args[0]));
}

/** Joins each term c*f(u) of a sum with a term -c or c. The others keep their order. */
function joinedTerms(e: Expr): Expr {
  const terms: (Expr | undefined)[] = termsOf(e);
  let values: bigint[] | undefined;
  terms.forEach((term, i) => {
    if (!term) return;
    const { negative, above, below } = factorsOf(term);
    for (const [k, factor] of above.entries())
      for (const [sign, form] of formsOf(factor).entries()) {
        const size = div(product(above.toSpliced(k, 1)), product(below));
        const weight = negative ? neg(size) : size;
        const wanted = fingerprint(sign === 0 ? neg(weight) : weight).value;
        const j = (values ??= termsOf(e).map((one) => fingerprint(one).value)).indexOf(wanted);
        if (j < 0 || j === i) continue;
        [terms[i], terms[j], values[i], values[j]] = [mul(weight, form), undefined, -1n, -1n];
        return;
      }
  });
  return terms.includes(undefined) ? sum(terms.filter((term) => term !== undefined)) : e;
}

/** The u of 1 + u, in whichever order the terms come. */
function excessOverOne(e: Expr): Expr | undefined {
  const terms = termsOf(e);
  const one = terms.findIndex((term) => isNumber(term, 1));
  return one >= 0 && terms.length > 1 ? sum(terms.toSpliced(one, 1)) : undefined;
}

const exponentOf = (e: Expr): Expr | undefined =>
  e.kind === 'call' && e.name === 'exp' ? e.args[0] : undefined;

/** A factor as a base to a positive whole power. */
function asPower(e: Expr): [base: Expr, power: number] {
  if (e.kind !== '^' || e.right.kind !== 'number') return [e, 1];
  const [[base, inner], { value }] = [asPower(e.left), e.right];
  return value.isInteger && value.sign > 0 && value.bits < 8
    ? [base, inner * value.toNumber()]
    : [e, 1];
}

const isPositive = (e: Expr): boolean => e.kind === 'number' && e.value.sign > 0;

/** The parts of c + k*exp(u), for positive numbers c and k. */
function stepOf(e: Expr): { c: Expr; k: Expr; u: Expr } | undefined {
  if (e.kind !== '+') return undefined;
  const [c, rise] = isPositive(e.left) ? [e.left, e.right] : [e.right, e.left];
  const [k, power] = rise.kind === '*' ? [rise.left, rise.right] : [ONE, rise];
  const u = exponentOf(power);
  return u && isPositive(c) && isPositive(k) ? { c, k, u } : undefined;
}

/** Each divisor c + k*exp(u) as a logistic factor, which takes in any exp(u) above the line. */
function withLogistics(e: Expr): Expr {
  const { negative, above, below } = factorsOf(e);
  const kept = below.filter((divisor) => {
    const [base, power] = asPower(divisor);
    const step = stepOf(base);
    if (!step) return true;
    const { c, k, u } = step;
    const moved = areEqual(c, k) ? u : add(u, call('log', div(k, c)));
    let left = power;
    above.forEach((factor, i) => {
      const [own, count] = asPower(factor);
      const exponent = exponentOf(own);
      if (!exponent || count > left || !areEqual(exponent, u)) return;
      above[i] = pow(div(call('logistic', moved), k), num(count));
      left -= count;
    });
    above.push(pow(div(call('logistic', neg(moved)), c), num(left)));
    return false;
  });
  if (kept.length === below.length) return e;
  const size = div(product(above), product(kept));
  return negative ? neg(size) : size;
}

/** These rise over the whole line, and flatten or fade until doubles cannot order their values. */
const RISING = /^(exp|expm1|tanh|erf|atan|logistic)$/;

/** Two values in the same order as these. */
function ordered(u: Expr, v: Expr): [Expr, Expr] {
  if (u.kind !== 'call' || v.kind !== 'call' || u.name !== v.name) return [u, v];
  if (u.name === 'erfc') return ordered(v.args[0], u.args[0]);
  return RISING.test(u.name) ? ordered(u.args[0], v.args[0]) : [u, v];
}

/** A condition or a sign that sets f(u) against f(v), in u and v alone. */
function byArguments(e: Expr): Expr {
  const [first, second] = childrenOf(e);
  if (isComparison(e) && childrenOf(e).length === 2) {
    const sides = ordered(first, second);
    return sides[0] === first ? e : withChildren(e, sides);
  }
  if (e.kind !== 'call' || e.name !== 'sign' || first.kind !== '-') return e;
  const [u, v] = ordered(first.left, first.right);
  return u === first.left ? e : call('sign', sub(u, v));
}

const isSum = ({ kind }: Expr): boolean => kind === '+' || kind === '-';
const isProduct = ({ kind }: Expr): boolean => kind === '*' || kind === '/';

/** The same object if no form applies. */
export function stableForm(root: Expr): Expr {
  // A sum or a product is taken whole, so those within it that continue it are passed over.
  const inside = memoised<Expr>((e, recurse) => {
    const children = childrenOf(e);
    const rewritten = children.map((child) =>
      (isSum(e) && isSum(child)) || (isProduct(e) && isProduct(child))
        ? recurse(child)
        : whole(child),
    );
    return rewritten.every((child, k) => child === children[k]) ? e : withChildren(e, rewritten);
  });
  const whole: (e: Expr) => Expr = memoised<Expr>((typed) => {
    const e = byArguments(inside(typed));
    if (isSum(e)) return joinedTerms(e);
    const excess = e.kind === 'call' && e.name === 'log' && excessOverOne(e.args[0]);
    // The kernels compute 1 - x to its last digit near 1, which -x would lose.
    if (excess && !(isNegated(excess) && dependsOn(excess, '@x'))) return call('log1p', excess);
    return withoutOffPieces(isProduct(e) ? withLogistics(e) : e);
  });
  return whole(root);
}
