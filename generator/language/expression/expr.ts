/**
 * The expression tree. Its constructors fold exact numbers, zeros and signs, and never expand or
 * reorder a sum: `(x - 0.3)/eps` keeps the form, and so the rounding, that its author gave it.
 */
import { LayerfitError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { Rational } from './rational.js';

export type Operator = '+' | '-' | '*' | '/' | '^';

export type Expr = { readonly size: number } & (
  | { readonly kind: 'number'; readonly value: Rational }
  | { readonly kind: 'symbol'; readonly name: string }
  | { readonly kind: 'negate'; readonly operand: Expr }
  | { readonly kind: Operator; readonly left: Expr; readonly right: Expr }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expr[] }
);

// Past this many bits a folded number costs more than it saves; the operation is kept instead.
const MAX_FOLDED_BITS = 4096;

function sizeOf(children: readonly Expr[]): number {
  const size = children.reduce((total, child) => total + child.size, 1);
  if (size > LIMITS.expressionNodes) {
    throw new LayerfitError(
      'limit',
      `the expression grows past the limit of ${LIMITS.expressionNodes} terms; give repeated constant parts a name as parameters, or simplify it`,
    );
  }
  return size;
}

/** Builds an operation exactly as given, with no folding. */
export const operation = (kind: Operator, left: Expr, right: Expr): Expr => ({
  kind,
  left,
  right,
  size: sizeOf([left, right]),
});

/** An exact number: a fraction, or a whole number. */
export const num = (value: Rational | number): Expr => ({
  kind: 'number',
  value: typeof value === 'number' ? Rational.of(value) : value,
  size: 1,
});
export const sym = (name: string): Expr => ({ kind: 'symbol', name, size: 1 });
export const call = (name: string, ...args: Expr[]): Expr => ({
  kind: 'call',
  name,
  args,
  size: sizeOf(args),
});

export const ZERO = num(0);
export const ONE = num(1);
/** The constant pi, under a name that no user can type. */
export const PI = '@pi';
/** Infinity. It stands alone or negated, and only for a place: an end, a point or a limit. */
export const INFINITY = '@inf';

export const isNumber = (e: Expr, integer: number): boolean =>
  e.kind === 'number' && e.value.is(integer);

const foldable = (e: Expr): Rational | undefined =>
  e.kind === 'number' && e.value.bits < MAX_FOLDED_BITS ? e.value : undefined;

/** True if the expression starts with a minus sign that `neg` would remove. */
export const isNegated = (e: Expr): boolean =>
  e.kind === 'negate' || (e.kind === 'number' && e.value.sign < 0);

export function neg(e: Expr): Expr {
  if (e.kind === 'number') return num(e.value.neg());
  return e.kind === 'negate' ? e.operand : { kind: 'negate', operand: e, size: sizeOf([e]) };
}

export function add(left: Expr, right: Expr): Expr {
  const [p, q] = [foldable(left), foldable(right)];
  if (p && q) return num(p.add(q));
  if (p?.isZero) return right;
  if (q?.isZero) return left;
  return isNegated(right) ? operation('-', left, neg(right)) : operation('+', left, right);
}

export const sub = (left: Expr, right: Expr): Expr => add(left, neg(right));

export function mul(left: Expr, right: Expr): Expr {
  const [p, q] = [foldable(left), foldable(right)];
  if (p && q) return num(p.mul(q));
  if (p?.isZero || q?.isZero) return ZERO;
  if (isNegated(left)) return neg(mul(neg(left), right));
  if (isNegated(right)) return neg(mul(left, neg(right)));
  if (p?.is(1)) return right;
  if (q) return mul(right, left);
  if (p && right.kind === '*' && foldable(right.left))
    return mul(mul(left, right.left), right.right);
  return operation('*', left, right);
}

export function div(left: Expr, right: Expr): Expr {
  const [p, q] = [foldable(left), foldable(right)];
  if (q?.isZero) return operation('/', left, right);
  if (p && q) return num(p.div(q));
  if (p?.isZero || q?.is(1)) return left;
  if (isNegated(left)) return neg(div(neg(left), right));
  if (isNegated(right)) return neg(div(left, neg(right)));
  return operation('/', left, right);
}

export function pow(base: Expr, exponent: Expr): Expr {
  const [p, q] = [foldable(base), foldable(exponent)];
  if (q?.isZero) return ONE;
  if (q?.is(1)) return base;
  if (p && q?.isInteger && !(p.isZero && q.sign < 0)) {
    const power = q.toNumber();
    if (p.bits * Math.abs(power) < MAX_FOLDED_BITS) return num(p.pow(power));
  }
  return operation('^', base, exponent);
}

export const sum = (terms: readonly Expr[]): Expr => terms.reduce(add, ZERO);
export const product = (factors: readonly Expr[]): Expr => factors.reduce(mul, ONE);

export const OPERATIONS: Readonly<Record<Operator, (left: Expr, right: Expr) => Expr>> = {
  '+': add,
  '-': sub,
  '*': mul,
  '/': div,
  '^': pow,
};
