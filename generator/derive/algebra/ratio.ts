/** Rational functions. The denominator stays factored, so cancelling is trial division. */
import { LayerfitError } from '../../errors.js';
import type { Rational } from '../../language/expression/rational.js';
import { divided, factorised, productOf } from './factor.js';
import { Polynomial } from './polynomial.js';

/** The factors of `all` that remain when each of `taken` is struck out once. */
function without(all: readonly Polynomial[], taken: readonly Polynomial[]): Polynomial[] {
  const keys = taken.map((factor) => factor.key);
  return all.filter((factor) => {
    const index = keys.indexOf(factor.key);
    return index < 0 || !keys.splice(index, 1);
  });
}

export class Ratio {
  static readonly ZERO = Ratio.of(Polynomial.ZERO);
  static readonly ONE = Ratio.of(Polynomial.ONE);

  private constructor(
    readonly top: Polynomial,
    /** Primitive factors, with repeats. */
    readonly bottom: readonly Polynomial[],
  ) {}

  /** `bottom` holds primitive factors. */
  static of(top: Polynomial, bottom: readonly Polynomial[] = []): Ratio {
    const kept = bottom.filter((factor) => {
      const quotient = divided(top, factor);
      top = quotient ?? top;
      return !quotient;
    });
    return new Ratio(top, kept);
  }

  static constant(value: Rational | number): Ratio {
    return Ratio.of(Polynomial.constant(value));
  }

  static symbol(name: string, exponent = 1): Ratio {
    return Ratio.of(Polynomial.symbol(name, exponent));
  }

  static sum(parts: readonly Ratio[]): Ratio {
    const whole = parts.filter((part) => !part.bottom.length).flatMap((part) => part.top.terms);
    return parts
      .filter((part) => part.bottom.length)
      .reduce((total, part) => total.add(part), Ratio.of(Polynomial.of(whole)));
  }

  get isZero(): boolean {
    return this.top.isZero;
  }

  /** The number that this is, if it holds no symbol. */
  get value(): Rational | undefined {
    return this.bottom.length ? undefined : this.top.value;
  }

  get symbols(): string[] {
    return [...new Set([this.top, ...this.bottom].flatMap((part) => part.symbols))].sort();
  }

  /** Equal for ratios that are equal and have their divisors factored alike. */
  get key(): string {
    return [this.top.key, ...this.bottom.map((factor) => factor.key).sort()].join(' / ');
  }

  add(other: Ratio): Ratio {
    if (this.isZero || other.isZero) return this.isZero ? other : this;
    const [mine, theirs] = [without(this.bottom, other.bottom), without(other.bottom, this.bottom)];
    const top = this.top.mul(productOf(theirs)).add(other.top.mul(productOf(mine)));
    return Ratio.of(top, [...this.bottom, ...theirs]);
  }

  neg(): Ratio {
    return new Ratio(this.top.neg(), this.bottom);
  }

  sub(other: Ratio): Ratio {
    return this.add(other.neg());
  }

  mul(other: Ratio): Ratio {
    return Ratio.of(this.top.mul(other.top), [...this.bottom, ...other.bottom]);
  }

  div(other: Ratio): Ratio {
    return this.mul(other.pow(-1));
  }

  pow(exponent: number): Ratio {
    if (exponent >= 0) {
      const bottom = Array.from({ length: exponent }, () => this.bottom).flat();
      return new Ratio(this.top.pow(exponent), bottom);
    }
    if (this.isZero) throw new LayerfitError('invalid-scheme', 'this divides by zero');
    const { unit, factors } = factorised(this.top);
    return Ratio.of(productOf(this.bottom).mul(unit.pow(-1)), factors).pow(-exponent);
  }

  /** Replaces symbols, all at once. */
  substitute(values: ReadonlyMap<string, Ratio>): Ratio {
    const within = (p: Polynomial): Ratio =>
      Ratio.sum(
        p
          .groupedBy((name) => values.has(name))
          .map(([power, factor]) =>
            power.terms[0].monomial.reduce(
              (total, [name, exponent]) => total.mul((values.get(name) as Ratio).pow(exponent)),
              Ratio.of(factor),
            ),
          ),
      );
    return this.bottom.reduce((total, factor) => total.div(within(factor)), within(this.top));
  }
}
