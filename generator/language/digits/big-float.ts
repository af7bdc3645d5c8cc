/**
 * Binary floating point of any precision and range, each number with a bound on its error. It is for
 * the few values that doubles get wrong. Standalone solvers hold a copy.
 */

/** `mantissa * 2^exponent`, off by at most `2^error`. */
export interface BigFloat {
  readonly mantissa: bigint;
  readonly exponent: number;
  readonly error: number;
}

export const exactly = (mantissa: bigint, exponent = 0): BigFloat => ({
  mantissa,
  exponent,
  error: -Infinity,
});

export const [BIG_ZERO, BIG_ONE] = [exactly(0n), exactly(1n)];
/** Nothing is known of it at this precision. */
export const UNSURE: BigFloat = { ...BIG_ZERO, error: Infinity };
/** No precision would give it a value. */
export const UNDEFINED: BigFloat = { ...BIG_ZERO, error: NaN };

function log2Of(mantissa: bigint): number {
  const size = Math.abs(Number(mantissa));
  return size < Infinity ? Math.log2(size) : 960 + log2Of(mantissa >> 960n);
}

/** The logarithm of its size, to base 2. */
export const sizeOf = ({ mantissa, exponent }: BigFloat): number => log2Of(mantissa) + exponent;

export const signOf = ({ mantissa }: BigFloat): number =>
  mantissa > 0n ? 1 : mantissa < 0n ? -1 : 0;

export const isExactZero = (u: BigFloat): boolean => u.mantissa === 0n && u.error === -Infinity;

/** True if its error leaves its sign open. */
export const mayBeZero = (u: BigFloat): boolean => !(sizeOf(u) > u.error + 2);

/** `u * 2^bits`, rounded down to a whole number. */
export function toFixed({ mantissa, exponent }: BigFloat, bits: number): bigint {
  return mantissa === 0n ? 0n : mantissa << BigInt(Math.max(exponent + bits, -1e6));
}

const bytes = new DataView(new ArrayBuffer(8));

export function fromDouble(value: number): BigFloat {
  if (!Number.isFinite(value)) return UNDEFINED;
  if (Number.isSafeInteger(value)) return exactly(BigInt(value));
  bytes.setFloat64(0, value);
  const exponent = Math.max((bytes.getUint16(0) >> 4) & 0x7ff, 1) - 1075;
  const half = exponent >> 1;
  return exactly(BigInt(value * 2 ** -half * 2 ** (half - exponent)), exponent);
}

export function toDouble({ mantissa, exponent }: BigFloat): number {
  if (mantissa === 0n) return 0;
  const excess = Math.ceil(log2Of(mantissa)) - 80;
  const half = Math.trunc((exponent + excess) / 2);
  return Number(mantissa >> BigInt(excess)) * 2 ** half * 2 ** (exponent + excess - half);
}

export const negated = ({ mantissa, exponent, error }: BigFloat): BigFloat => ({
  mantissa: -mantissa,
  exponent,
  error,
});

/** Times 2^by. */
export const scaled = ({ mantissa, exponent, error }: BigFloat, by: number): BigFloat => ({
  mantissa,
  exponent: exponent + by,
  error: error + by,
});

/** Bounds the sum of two errors. */
export const joined = (p: number, q: number): number =>
  Math.max(p, q) + (Math.abs(p - q) > 6 ? 0.03 : 1);

/** The four operations and the square root, rounded to `bits`. */
export class Arithmetic {
  readonly bits: number;

  constructor(bits: number) {
    this.bits = bits;
  }

  rounded(mantissa: bigint, exponent: number, error: number): BigFloat {
    const excess = Math.ceil(log2Of(mantissa)) - this.bits;
    if (excess <= 0) return { mantissa, exponent, error };
    return {
      mantissa: mantissa >> BigInt(excess),
      exponent: exponent + excess,
      error: joined(error, exponent + excess),
    };
  }

  add(u: BigFloat, v: BigFloat): BigFloat {
    if (u.exponent < v.exponent) return this.add(v, u);
    const error = joined(u.error, v.error);
    if (u.mantissa === 0n) return { mantissa: v.mantissa, exponent: v.exponent, error };
    const gap = u.exponent - v.exponent;
    if (v.mantissa === 0n || gap > 3 * this.bits)
      return { mantissa: u.mantissa, exponent: u.exponent, error: joined(error, sizeOf(v)) };
    return this.rounded((u.mantissa << BigInt(gap)) + v.mantissa, v.exponent, error);
  }

  sub(u: BigFloat, v: BigFloat): BigFloat {
    return this.add(u, negated(v));
  }

  mul(u: BigFloat, v: BigFloat): BigFloat {
    const error = joined(u.error + Math.max(sizeOf(v), v.error), v.error + sizeOf(u));
    return this.rounded(u.mantissa * v.mantissa, u.exponent + v.exponent, error);
  }

  div(u: BigFloat, v: BigFloat): BigFloat {
    if (mayBeZero(v)) return isExactZero(v) ? UNDEFINED : UNSURE;
    const [above, below] = [sizeOf(u), sizeOf(v)];
    const error = joined(u.error, v.error + above - below) - below + 0.5;
    if (u.mantissa === 0n) return { ...BIG_ZERO, error };
    const shift = Math.max(0, Math.ceil(this.bits - (above - u.exponent) + (below - v.exponent)));
    const [top, exponent] = [u.mantissa << BigInt(shift), u.exponent - v.exponent - shift];
    const mantissa = top / v.mantissa;
    const isExact = error === -Infinity && mantissa * v.mantissa === top;
    return { mantissa, exponent, error: isExact ? error : joined(error, exponent) };
  }

  sqrt(u: BigFloat): BigFloat {
    if (mayBeZero(u)) return { ...BIG_ZERO, error: u.error / 2 + 2 };
    if (u.mantissa < 0n) return UNDEFINED;
    const exponent = Math.floor(sizeOf(u) / 2) - this.bits;
    const square = toFixed(u, -2 * exponent);
    let root = toFixed(
      fromDouble(Math.sqrt(toDouble(scaled(u, -2 * (exponent + this.bits))))),
      this.bits,
    );
    for (let good = 48; good < this.bits + 4; good *= 2) root = (root + square / root) >> 1n;
    const isExact = u.error === -Infinity && root * root === square;
    return {
      mantissa: root,
      exponent,
      error: isExact ? u.error : joined(u.error - sizeOf(u) / 2, exponent + 1),
    };
  }

  /** Of text such as `-2.5e-3` or `1/12`. */
  parse(text: string): BigFloat {
    const [top, bottom = '1'] = text.split('/');
    const [digits, power = '0'] = top.split('e');
    const [whole, decimals = ''] = digits.split('.');
    const tens = Number(power) - decimals.length;
    const n = BigInt(whole + decimals) * 10n ** BigInt(Math.max(tens, 0));
    const d = BigInt(bottom) * 10n ** BigInt(Math.max(-tens, 0));
    return d === 1n ? this.rounded(n, 0, -Infinity) : this.div(exactly(n), exactly(d));
  }
}
