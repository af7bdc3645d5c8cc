/** Trees to normal forms and back. What is not a polynomial travels as a symbol: an atom. */
import { LayerfitError } from '../../errors.js';
import { call, div, num, ONE, pow, sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { Rational } from '../../language/expression/rational.js';
import { memoised } from '../../language/expression/traverse.js';
import { collected, factored } from './collect.js';
import { factorised } from './factor.js';
import { Polynomial } from './polynomial.js';
import { ofPositive } from './positive-symbols.js';
import { Ratio } from './ratio.js';

const LARGEST_POWER = 64;
const VALUES_AT_ZERO = new Map([
  ...['exp', 'cos', 'cosh', 'sec', 'sech'].map((name): [string, number] => [name, 1]),
  ...'sin tan sinh tanh sqrt abs sign asin atan asinh atanh erf'
    .split(' ')
    .map((name): [string, number] => [name, 0]),
]);

const PARITIES = new Map([
  ...['abs', 'cos', 'cosh'].map((name): [string, number] => [name, 1]),
  ...['sign', 'sin', 'sinh'].map((name): [string, number] => [name, -1]),
]);

interface Field<T> {
  add(other: T): T;
  sub(other: T): T;
  mul(other: T): T;
  neg(): T;
  pow(exponent: number): T;
}

export class Atoms {
  private readonly meanings = new Map<string, Expr>();

  /** The exact rational function. It is zero only if the expression is. */
  readonly toRatio: (e: Expr) => Ratio = this.converter(Ratio.of, (value) => value.pow(-1));

  /** Each denominator that is a sum becomes an atom, so fractions are not put over one line. */
  readonly toPolynomial: (e: Expr) => Polynomial = this.converter(
    (value) => value,
    (value) => {
      if (value.isZero) return Ratio.ZERO.pow(-1).top;
      const { unit, factors } = factorised(value);
      return factors.reduce(
        (total, factor) => total.mul(this.atom(div(ONE, this.toExpr(factor)))),
        unit.pow(-1),
      );
    },
  );

  readonly meaningOf = (name: string): Expr => this.meanings.get(name) ?? sym(name);

  isAtom(name: string): boolean {
    return this.meanings.has(name);
  }

  /** A polynomial is collected, and a ratio factored, as a person would write it. */
  toExpr(value: Polynomial | Ratio): Expr {
    return value instanceof Ratio
      ? factored(value, this.meaningOf)
      : collected(value, this.meaningOf);
  }

  /** The shorter of the two ways to write an expression. */
  tidy(e: Expr): Expr {
    const polynomial = this.toPolynomial(e);
    const plain = this.toExpr(polynomial);
    if (!polynomial.symbols.some((name) => this.meaningOf(name).kind === '/')) return plain;
    const fraction = this.toExpr(this.toRatio(e));
    return fraction.size <= plain.size ? fraction : plain;
  }

  private atom(meaning: Expr): Polynomial {
    // The leading mark sorts atoms after plain symbols, and no symbol has it.
    const name = `~${printText(meaning)}`;
    this.meanings.set(name, meaning);
    return Polynomial.symbol(name);
  }

  private application(name: string, argument: Expr): Polynomial {
    const inner = this.toRatio(argument);
    const atZero = inner.isZero ? VALUES_AT_ZERO.get(name) : undefined;
    if (atZero !== undefined) return Polynomial.constant(atZero);
    if (inner.value?.is(1) && /^(log|acosh?)$/.test(name)) return Polynomial.ZERO;
    const plain = ofPositive(name, inner, (rest) => this.application(name, this.toExpr(rest)));
    if (plain) return plain;
    const parity = PARITIES.get(name);
    if (!parity || inner.isZero || inner.top.ordered[0].coefficient.sign > 0)
      return this.atom(call(name, this.toExpr(inner)));
    return this.application(name, this.toExpr(inner.neg())).mul(Polynomial.constant(parity));
  }

  private converter<T extends Field<T>>(
    lift: (value: Polynomial) => T,
    invert: (value: T) => T,
  ): (e: Expr) => T {
    return memoised<T>((e, convert) => {
      // Factor by factor, so that a denominator written as a product need not be factored again.
      const inverse = (part: Expr): T => {
        if (part.kind === '*') return inverse(part.left).mul(inverse(part.right));
        return part.kind === '/'
          ? inverse(part.left).mul(convert(part.right))
          : invert(convert(part));
      };
      switch (e.kind) {
        case 'number':
          return lift(Polynomial.constant(e.value));
        case 'symbol':
          return lift(Polynomial.symbol(e.name));
        case 'negate':
          return convert(e.operand).neg();
        case 'call':
          return lift(this.application(e.name, e.args[0]));
        case '+':
          return convert(e.left).add(convert(e.right));
        case '-':
          return convert(e.left).sub(convert(e.right));
        case '*':
          return convert(e.left).mul(convert(e.right));
        case '/':
          return convert(e.left).mul(inverse(e.right));
        case '^': {
          if (e.right.kind === 'number' && e.right.value.d === 2n)
            return convert(pow(call('sqrt', e.left), num(Rational.of(e.right.value.n))));
          if (e.right.kind !== 'number' || !e.right.value.isInteger)
            return lift(this.atom(pow(this.tidy(e.left), this.tidy(e.right))));
          const exponent = e.right.value.toNumber();
          if (Math.abs(exponent) > LARGEST_POWER)
            throw new LayerfitError('limit', `a scheme may use powers up to ${LARGEST_POWER}`);
          return (exponent < 0 ? inverse(e.left) : convert(e.left)).pow(Math.abs(exponent));
        }
      }
    });
  }
}

export const tidy = (e: Expr): Expr => new Atoms().tidy(e);
