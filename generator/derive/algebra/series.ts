/** Truncated Laurent series in one small variable. Each knows how far it can be trusted. */
import { Rational } from '../../language/expression/rational.js';
import { Ratio } from './ratio.js';

/** Thrown where every known term of a divisor has cancelled: more terms may help. */
export class TooFewTerms extends Error {}

/** The factor of the derivative of this order, in the Taylor series over a distance. */
export const taylorFactor = (over: Ratio, order: number): Ratio =>
  order === 0
    ? Ratio.ONE
    : taylorFactor(over, order - 1)
        .mul(over)
        .div(Ratio.constant(order));

export class Series {
  private constructor(
    /** The power of the first term that is not zero; `end` if there is none. */
    readonly start: number,
    private readonly terms: readonly Ratio[],
    /** The first unknown power. Infinity for a finite sum. */
    readonly end: number,
  ) {}

  static of(start: number, terms: readonly Ratio[], end = Infinity): Series {
    const known = terms.slice(0, Math.max(0, Math.min(terms.length, end - start)));
    const first = known.findIndex((term) => !term.isZero);
    return first < 0
      ? new Series(end, [], end)
      : new Series(start + first, known.slice(first), end);
  }

  static constant(value: Ratio): Series {
    return Series.of(0, [value]);
  }

  /** True if no known term is left. */
  get isEmpty(): boolean {
    return this.terms.length === 0;
  }

  get leading(): Ratio {
    if (this.isEmpty) throw new TooFewTerms();
    return this.terms[0];
  }

  at(power: number): Ratio {
    if (power >= this.end) throw new TooFewTerms();
    return this.terms[power - this.start] ?? Ratio.ZERO;
  }

  add(other: Series): Series {
    const end = Math.min(this.end, other.end);
    const parts = [this, other].filter((part) => !part.isEmpty);
    const start = Math.min(end, this.start, other.start);
    const last = Math.min(end, Math.max(...parts.map((part) => part.start + part.terms.length)));
    const length = parts.length ? last - start : 0;
    const terms = Array.from({ length }, (_, k) => this.at(start + k).add(other.at(start + k)));
    return Series.of(start, terms, end);
  }

  scale(factor: Ratio): Series {
    return this.mul(Series.constant(factor));
  }

  sub(other: Series): Series {
    return this.add(other.scale(Ratio.constant(-1)));
  }

  mul(other: Series): Series {
    const start = this.start + other.start;
    const end = Math.min(this.end + other.start, other.end + this.start);
    if (this.isEmpty || other.isEmpty) return Series.of(end, [], end);
    const length = Math.min(end - start, this.terms.length + other.terms.length - 1);
    const terms = Array.from({ length }, (_, k) =>
      Ratio.sum(
        this.terms.slice(0, k + 1).flatMap((term, i) => other.terms[k - i]?.mul(term) ?? []),
      ),
    );
    return Series.of(start, terms, end);
  }

  /** The power, to at most `length` terms, given the same power of the leading coefficient. */
  raised(exponent: Rational, leadingPower: Ratio, length: number): Series {
    const start = exponent.toNumber() * this.start;
    if (this.terms.length === 1 && this.end === Infinity) return Series.of(start, [leadingPower]);
    const count = Math.min(length, this.end - this.start);
    const inverse = this.leading.pow(-1);
    const terms = [leadingPower];
    // From u*(u^p)' = p*u'*u^p, term by term.
    for (let k = 1; k < count; k++) {
      const parts = this.terms.slice(1, k + 1).map((term, i) => {
        const weight = exponent
          .add(Rational.ONE)
          .mul(Rational.of(i + 1, k))
          .sub(Rational.ONE);
        return term.mul(terms[k - i - 1]).mul(Ratio.constant(weight));
      });
      terms.push(Ratio.sum(parts).mul(inverse));
    }
    return Series.of(start, terms, start + count);
  }

  inverse(length: number): Series {
    const leading = this.isEmpty && this.end === Infinity ? Ratio.ZERO : this.leading;
    return this.raised(Rational.of(-1), leading.pow(-1), length);
  }

  /** The sum of `derivativeAt(k) * this^k / k!` below the power `end`. This must tend to 0. */
  composed(derivativeAt: (order: number) => Ratio, end: number): Series {
    if (this.start < 1) throw new TooFewTerms();
    let power = Series.of(0, [Ratio.ONE], end);
    let total = power.scale(derivativeAt(0)).add(Series.of(end, [], end));
    for (let k = 1; k * this.start < end; k++) {
      power = power.mul(this).scale(Ratio.constant(Rational.of(1, k)));
      total = total.add(power.scale(derivativeAt(k)));
    }
    return total;
  }
}
