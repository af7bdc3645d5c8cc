/** The positive roots of a polynomial in one variable: isolated by Sturm's theorem, in exact fractions. */
import { add, call, div, mul, num, type Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';

/** From the constant term up. The last is not 0. */
export type Coefficients = readonly Rational[];

/** Holds one root, and has none at its ends. */
export type Bracket = readonly [low: Rational, high: Rational];

const HALF = Rational.of(1, 2);

export function trimmed(p: Coefficients): Coefficients {
  let { length } = p;
  while (length && p[length - 1].isZero) length--;
  return p.slice(0, length);
}

export const valueOf = (p: Coefficients, t: Rational): Rational =>
  p.reduceRight((total, coefficient) => total.mul(t).add(coefficient), Rational.ZERO);

export const slopeOf = (p: Coefficients): Coefficients =>
  p.slice(1).map((coefficient, k) => coefficient.mul(Rational.of(k + 1)));

/** Coprime whole coefficients, with the signs that they had. */
function primitive(p: Coefficients): Coefficients {
  const size = p.reduce((common, coefficient) => common.gcd(coefficient), Rational.ZERO);
  return p.map((coefficient) => coefficient.div(size));
}

function divide(p: Coefficients, q: Coefficients): [quotient: Coefficients, rest: Coefficients] {
  const [rest, quotient] = [[...p], [] as Rational[]];
  for (let k = p.length - q.length; k >= 0; k--) {
    const factor = (quotient[k] = rest[k + q.length - 1].div(q[q.length - 1]));
    q.forEach((coefficient, j) => (rest[k + j] = rest[k + j].sub(factor.mul(coefficient))));
  }
  return [quotient, trimmed(rest)];
}

/** Euclid's remainders, each negated. The last is the greatest common divisor. */
function remainders(p: Coefficients, q: Coefficients): Coefficients[] {
  if (!q.length) return [p];
  return [p, ...remainders(q, primitive(divide(p, q)[1].map((term) => term.neg())))];
}

const withoutCommon = (p: Coefficients, q: Coefficients): Coefficients =>
  primitive(divide(p, remainders(p, q).pop() as Coefficients)[0]);

function times(p: Coefficients, q: Coefficients): Coefficients {
  const product = new Array<Rational>(p.length + q.length - 1).fill(Rational.ZERO);
  p.forEach((u, i) => q.forEach((v, j) => (product[i + j] = product[i + j].add(u.mul(v)))));
  return product;
}

/** Has each root of `p` but 0, and has it once. */
function squareFree(p: Coefficients): Coefficients {
  const rest = p.slice(p.findIndex((coefficient) => !coefficient.isZero));
  return withoutCommon(rest, slopeOf(rest));
}

const middleOf = ([low, high]: Bracket): Rational => low.add(high).mul(HALF);

/** The positive roots of any of the polynomials, in rising order. */
export function positiveRoots(all: readonly Coefficients[]): Bracket[] {
  const p = all
    .map(squareFree)
    .reduce((total, next) => times(total, withoutCommon(next, total)), [Rational.ONE]);
  const sturm = remainders(p, slopeOf(p));
  const changes = (t: Rational): number =>
    sturm
      .map((q) => valueOf(q, t).sign)
      .filter((sign) => sign !== 0)
      .filter((sign, k, signs) => k > 0 && sign !== signs[k - 1]).length;
  const isolate = (low: Rational, high: Rational): Bracket[] => {
    const count = changes(low) - changes(high);
    if (count === 0) return [];
    if (count === 1 && !low.isZero) return [[low, high]];
    let middle = middleOf([low, high]);
    while (valueOf(p, middle).isZero) middle = middleOf([low, middle]);
    return [...isolate(low, middle), ...isolate(middle, high)];
  };
  // Cauchy's bound, since the leading coefficient is a whole number.
  const bound = p.reduce((total, coefficient) => total.add(coefficient.abs()), Rational.ONE);
  return isolate(Rational.ZERO, bound);
}

const changesSign = (p: Coefficients, [low, high]: Bracket): boolean =>
  valueOf(p, low).sign !== valueOf(p, high).sign;

/** A point within `1/parts` of a simple root. */
function near(p: Coefficients, bracket: Bracket, parts: bigint): Rational {
  let [low, high] = bracket;
  while (high.sub(low).sub(Rational.of(1, parts)).sign > 0) {
    const middle = middleOf([low, high]);
    if (changesSign(p, [low, middle])) high = middle;
    else low = middle;
  }
  return middleOf([low, high]);
}

/** The denominator of a rational root divides the leading coefficient, which leaves one candidate. */
function rationalRoot(p: Coefficients, bracket: Bracket): Rational | undefined {
  const leading = p[p.length - 1].abs();
  const { n, d } = near(p, bracket, 2n * leading.n)
    .mul(leading)
    .add(HALF);
  const root = Rational.of(n / d).div(leading);
  const isInside = root.sub(bracket[0]).sign > 0 && root.sub(bracket[1]).sign < 0;
  return isInside && valueOf(p, root).isZero ? root : undefined;
}

const mirrored = (p: Coefficients): Coefficients => p.map((c, k) => (k % 2 ? c.neg() : c));

const withoutPositiveRationalRoots = (p: Coefficients): Coefficients =>
  positiveRoots([p])
    .flatMap((bracket) => rationalRoot(p, bracket) ?? [])
    .reduce((rest, root) => withoutCommon(rest, [root.neg(), Rational.ONE]), p);

// Square factors past this stay under the root sign, which costs tidiness alone.
const LARGEST_TRIAL = 1000n;

/** `(whole + sign*sqrt(square))/below` in lowest terms, for whole numbers. */
function surd(whole: Rational, sign: number, square: bigint, below: Rational): Expr {
  let outside = Rational.of(sign);
  for (let k = 2n; k <= LARGEST_TRIAL && k * k <= square; k++)
    for (; square % (k * k) === 0n; square /= k * k) outside = outside.mul(Rational.of(k));
  const common = whole.gcd(outside).gcd(below);
  const root = mul(num(outside.div(common)), call('sqrt', num(Rational.of(square))));
  return div(add(num(whole.div(common)), root), num(below.div(common)));
}

/** The root, or its square, if it is rational or solves a quadratic in t or in t^2. */
function closedForm(p: Coefficients, bracket: Bracket, power: 1 | 2): Expr | undefined {
  const rational = rationalRoot(p, bracket);
  if (rational) return num(rational.pow(power));
  const rest = mirrored(withoutPositiveRationalRoots(mirrored(withoutPositiveRationalRoots(p))));
  const isQuadratic = rest.length === 3;
  if (isQuadratic && power === 1) {
    const [c, b, a] = rest[2].sign > 0 ? rest : rest.map((term) => term.neg());
    const discriminant = b.pow(2).sub(Rational.of(4).mul(a).mul(c));
    return surd(b.neg(), valueOf([c, b, a], bracket[1]).sign, discriminant.n, a.add(a));
  }
  const isEven = rest.every((coefficient, k) => k % 2 === 0 || coefficient.isZero);
  if (!isEven && !isQuadratic) return undefined;
  const inSquare = (isEven ? rest : times(rest, mirrored(rest))).filter((_, k) => k % 2 === 0);
  const squared: Bracket = [bracket[0].pow(2), bracket[1].pow(2)];
  const square = changesSign(inSquare, squared) ? closedForm(inSquare, squared, 1) : undefined;
  return square && power === 1 ? call('sqrt', square) : square;
}

/** A power of the root in one of the brackets of `positiveRoots(all)`: exact, or else a double. */
export function rootIn(
  all: readonly Coefficients[],
  bracket: Bracket,
  power: 1 | 2,
): Expr | number {
  const [p] = all
    .map(squareFree)
    .filter((q) => changesSign(q, bracket))
    .sort((q, r) => q.length - r.length);
  return closedForm(p, bracket, power) ?? near(p, bracket, 2n ** 60n).toNumber() ** power;
}
