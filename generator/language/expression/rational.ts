function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

const bitLength = (value: bigint): number => (value < 0n ? -value : value).toString(2).length;

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  static readonly ZERO = new Rational(0n, 1n);
  static readonly ONE = new Rational(1n, 1n);

  private constructor(
    readonly n: bigint,
    readonly d: bigint,
  ) {}

  static of(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
    const [n, d] = [BigInt(numerator), BigInt(denominator)];
    if (d === 1n) return new Rational(n, d);
    if (d === 0n) throw new RangeError('division by zero');
    const common = d < 0n ? -gcd(n, d) : gcd(n, d);
    return new Rational(n / common, d / common);
  }

  /** Reads `-3`, `2.5e-3` or `1/12` exactly. */
  static parse(text: string): Rational {
    const [top, bottom] = text.split('/');
    if (bottom !== undefined) return Rational.parse(top).div(Rational.parse(bottom));
    const [mantissa, exponent = '0'] = text.toLowerCase().split('e');
    const [whole, decimals = ''] = mantissa.split('.');
    return Rational.of(BigInt(whole + decimals)).mul(
      Rational.of(10).pow(Number(exponent) - decimals.length),
    );
  }

  get isZero(): boolean {
    return this.n === 0n;
  }

  get isInteger(): boolean {
    return this.d === 1n;
  }

  get sign(): number {
    return this.n > 0n ? 1 : this.n < 0n ? -1 : 0;
  }

  get bits(): number {
    return bitLength(this.n) + bitLength(this.d);
  }

  is(integer: number): boolean {
    return this.d === 1n && this.n === BigInt(integer);
  }

  equals(other: Rational): boolean {
    return this.n === other.n && this.d === other.d;
  }

  add(other: Rational): Rational {
    return Rational.of(this.n * other.d + other.n * this.d, this.d * other.d);
  }

  sub(other: Rational): Rational {
    return this.add(other.neg());
  }

  mul(other: Rational): Rational {
    return Rational.of(this.n * other.n, this.d * other.d);
  }

  div(other: Rational): Rational {
    return Rational.of(this.n * other.d, this.d * other.n);
  }

  neg(): Rational {
    return new Rational(-this.n, this.d);
  }

  abs(): Rational {
    return this.n < 0n ? this.neg() : this;
  }

  pow(exponent: number): Rational {
    const power = BigInt(Math.abs(exponent));
    const raised = new Rational(this.n ** power, this.d ** power);
    return exponent < 0 ? Rational.ONE.div(raised) : raised;
  }

  /** The largest fraction of which both are whole multiples. */
  gcd(other: Rational): Rational {
    return Rational.of(gcd(this.n * other.d, other.n * this.d), this.d * other.d);
  }

  /** The nearest double. */
  toNumber(): number {
    const [top, bottom] = [Number(this.n), Number(this.d)];
    if (Number.isSafeInteger(top) && Number.isSafeInteger(bottom)) return top / bottom;
    // 64 bits of the quotient and a sticky bit make the one rounding in Number() correct.
    const shift = 64 + bitLength(this.d) - bitLength(this.n);
    const size = this.abs().n;
    const [n, d] = shift > 0 ? [size << BigInt(shift), this.d] : [size, this.d << BigInt(-shift)];
    const quotient = ((n / d) << 1n) | (n % d === 0n ? 0n : 1n);
    const half = Math.trunc(shift / 2);
    return this.sign * Number(quotient) * 2 ** (-half - 1) * 2 ** (half - shift);
  }

  toString(): string {
    return this.d === 1n ? `${this.n}` : `${this.n}/${this.d}`;
  }
}
