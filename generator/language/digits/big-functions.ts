/** The functions of the language on big floats. A formula that cancels shows it in its error, and is run again in more bits. */
import {
  Arithmetic,
  BIG_ONE,
  BIG_ZERO,
  exactly,
  fromDouble,
  isExactZero,
  joined,
  mayBeZero,
  negated,
  scaled,
  signOf,
  sizeOf,
  toDouble,
  toFixed,
  UNDEFINED,
  UNSURE,
  type BigFloat,
} from './big-float.js';

// Exponents are doubles, and must stay whole: exp takes arguments up to 2 to this power.
const LARGEST_SIZE = 50;
const GUARD = 16;
// A series is summed for its argument over 2 to this power.
const HALVINGS = 6;

/** atan(1/n) for `turn` -1, and atanh(1/n) for 1, in fixed point. */
function arcOfReciprocal(n: bigint, turn: bigint, bits: number): bigint {
  let total = 0n;
  for (let k = 1n, power = (1n << BigInt(bits + GUARD)) / n; power !== 0n; k += 2n) {
    total += power / k;
    power /= turn * n * n;
  }
  return total >> BigInt(GUARD);
}

export class BigFunctions extends Arithmetic {
  /** The bits after the point in series, and in the constants that reduce their arguments. */
  private readonly point = this.bits + GUARD;
  private readonly longPoint = this.point + LARGEST_SIZE + GUARD;
  private readonly ln2 = exactly(2n * arcOfReciprocal(3n, 1n, this.longPoint), -this.longPoint);
  private readonly quarterTurn = exactly(
    8n * arcOfReciprocal(5n, -1n, this.longPoint) - 2n * arcOfReciprocal(239n, -1n, this.longPoint),
    -this.longPoint,
  );
  readonly pi = this.rounded(this.quarterTurn.mantissa, 1 - this.longPoint, -this.point);
  private readonly rootOfPi = this.sqrt(this.pi);

  /** u as a whole number of periods, and a rest in fixed point. */
  private reduced(u: BigFloat, { mantissa }: BigFloat): [count: bigint, rest: bigint] {
    const fixed = toFixed(u, this.longPoint);
    const count = fixed / mantissa;
    return [count, (fixed - count * mantissa) >> BigInt(this.longPoint - this.point)];
  }

  exp(u: BigFloat): BigFloat {
    if (isExactZero(u)) return BIG_ONE;
    if (sizeOf(u) > LARGEST_SIZE && !mayBeZero(u))
      return u.mantissa < 0n ? { ...BIG_ZERO, error: -(2 ** LARGEST_SIZE) } : UNDEFINED;
    if (u.error > -2) return UNSURE;
    const [count, rest] = this.reduced(u, this.ln2);
    const [point, step] = [BigInt(this.point), BigInt(this.point + HALVINGS)];
    let total = 1n << point;
    for (let k = 1n, term = total; term !== 0n; k++) total += term = ((term * rest) >> step) / k;
    for (let k = 0; k < HALVINGS; k++) total = (total * total) >> point;
    const size = Number(count);
    return {
      mantissa: total,
      exponent: size - this.point,
      error: size + 1.5 + joined(u.error, -this.bits),
    };
  }

  /** The sine of u plus so many quarter turns. */
  private sine(u: BigFloat, quarters: bigint): BigFloat {
    if (isExactZero(u)) return exactly(quarters);
    // Each whole period that is taken off brings the error of pi with it.
    const reduction = sizeOf(u) + 2 - this.longPoint;
    if (reduction > -GUARD) return UNSURE;
    const [count, rest] = this.reduced(u, this.quarterTurn);
    const [point, quadrant] = [BigInt(this.point), (count + quarters) & 3n];
    const square = (rest * rest) >> point;
    let total = quadrant & 1n ? 1n << point : rest;
    for (let k = 3n - (quadrant & 1n), term = total; term !== 0n; k += 2n)
      total += term = -((term * square) >> point) / (k * (k - 1n));
    return {
      mantissa: quadrant & 2n ? -total : total,
      exponent: -this.point,
      error: joined(u.error, Math.max(reduction + 4, -this.bits)),
    };
  }

  /** atan(z) for `turn` -1, and atanh(z) for 1, where z is what a guess in doubles has left. */
  private smallArc(z: BigFloat, turn: number): BigFloat {
    if (sizeOf(z) > -2) return UNSURE;
    const square = this.mul(z, turn < 0 ? negated(z) : z);
    let [total, power] = [z, z];
    for (let k = 3n; sizeOf((power = this.mul(power, square))) > -this.point; k += 2n)
      total = this.add(total, this.div(power, exactly(k)));
    return isExactZero(z) ? z : { ...total, error: joined(total.error, -this.bits) };
  }

  log(u: BigFloat): BigFloat {
    if (mayBeZero(u)) return isExactZero(u) ? UNDEFINED : UNSURE;
    if (u.mantissa < 0n) return UNDEFINED;
    const twos = Math.round(sizeOf(u));
    const near = scaled(u, -twos);
    const guess = fromDouble(Math.log(toDouble(near)));
    const back = this.exp(guess);
    const rest = this.smallArc(this.div(this.sub(near, back), this.add(near, back)), 1);
    return this.add(this.mul(fromDouble(twos), this.ln2), this.add(guess, scaled(rest, 1)));
  }

  private atan(u: BigFloat): BigFloat {
    const guess = fromDouble(Math.atan(toDouble(u)));
    const [sin, cos] = [this.sine(guess, 0n), this.sine(guess, 1n)];
    const rest = this.div(this.sub(this.mul(u, cos), sin), this.add(cos, this.mul(u, sin)));
    return this.add(guess, this.smallArc(rest, -1));
  }

  /** By the asymptotic series where that reaches the precision, and else by the series of erf. */
  private erfc(u: BigFloat): BigFloat {
    if (u.mantissa < 0n) return this.sub(exactly(2n), this.erfc(negated(u)));
    const square = this.mul(u, u);
    const weight = this.div(this.exp(negated(square)), this.rootOfPi);
    const isFar = toDouble(square) > 0.75 * this.point;
    const point = BigInt(this.point);
    const ratio = toFixed(
      isFar ? this.div(BIG_ONE, scaled(square, 1)) : scaled(square, 1),
      this.point,
    );
    let total = 1n << point;
    for (let k = 1n, term = total; term > 1n; k += 2n) {
      term = isFar ? (term * ratio * k) >> point : ((term * ratio) >> point) / (k + 2n);
      total += isFar && k % 4n === 1n ? -term : term;
    }
    const series = exactly(total, -this.point);
    const error = sizeOf(series) + joined(square.error, -this.bits);
    const part = this.mul(weight, this.rounded(total, -this.point, error));
    return isFar ? this.div(part, u) : this.sub(BIG_ONE, scaled(this.mul(part, u), 1));
  }

  pow(u: BigFloat, v: BigFloat): BigFloat {
    const power = toDouble(v);
    const isWhole = Number.isInteger(power) && mayBeZero(this.sub(v, fromDouble(power)));
    if (isWhole && Math.abs(power) <= 64) {
      let result = BIG_ONE;
      for (const digit of Math.abs(power).toString(2)) {
        result = this.mul(result, result);
        if (digit === '1') result = this.mul(result, u);
      }
      return power < 0 ? this.div(BIG_ONE, result) : result;
    }
    if (mayBeZero(u) && power > 0) return { ...BIG_ZERO, error: (u.error + 3) * power };
    const flips = isWhole && u.mantissa < 0n;
    const logarithm = this.log(flips ? negated(u) : u);
    if (!(logarithm.error < Infinity)) return logarithm;
    const size = this.exp(this.mul(v, logarithm));
    return flips && power % 2 !== 0 ? negated(size) : size;
  }

  private logistic(u: BigFloat): BigFloat {
    const fall = this.exp(u.mantissa < 0n ? u : negated(u));
    return this.div(u.mantissa < 0n ? fall : BIG_ONE, this.add(BIG_ONE, fall));
  }

  apply(name: string, u: BigFloat): BigFloat {
    const then = (first: BigFloat, next: (value: BigFloat) => BigFloat): BigFloat =>
      first.error < Infinity ? next(first) : first;
    const log = (v: BigFloat): BigFloat => this.log(v);
    const rootOf = (v: BigFloat, w: BigFloat): BigFloat => this.sqrt(this.mul(v, w));
    const [above, below] = [() => this.add(BIG_ONE, u), () => this.sub(BIG_ONE, u)];
    switch (name) {
      case 'abs':
        return signOf(u) < 0 ? negated(u) : u;
      case 'sqrt':
      case 'exp':
      case 'log':
      case 'atan':
      case 'erfc':
      case 'logistic':
        return this[name](u);
      case 'expm1':
        return this.sub(this.exp(u), BIG_ONE);
      case 'log1p':
        return this.log(above());
      case 'erf':
        return this.sub(BIG_ONE, this.erfc(u));
      case 'sin':
      case 'cos':
        return this.sine(u, name === 'sin' ? 0n : 1n);
      case 'tan':
        return this.div(this.sine(u, 0n), this.sine(u, 1n));
      case 'sinh':
      case 'cosh':
        return then(this.exp(u), (rise) =>
          scaled(this[name === 'sinh' ? 'sub' : 'add'](rise, this.div(BIG_ONE, rise)), -1),
        );
      case 'tanh':
        return this.sub(scaled(this.logistic(scaled(u, 1)), 1), BIG_ONE);
      case 'asin':
        return then(rootOf(above(), below()), (cos) =>
          scaled(this.atan(this.div(u, this.add(BIG_ONE, cos))), 1),
        );
      case 'acos':
        return this.sub(scaled(this.pi, -1), this.apply('asin', u));
      case 'asinh':
        if (signOf(u) < 0) return negated(this.apply(name, negated(u)));
        return this.log(this.add(u, this.sqrt(this.add(BIG_ONE, this.mul(u, u)))));
      case 'acosh':
        return then(this.add(u, rootOf(above(), negated(below()))), log);
      case 'atanh':
        return scaled(then(this.div(above(), below()), log), -1);
      default:
        throw new Error(`${name} is not a function of a number`);
    }
  }
}
