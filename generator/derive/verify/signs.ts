/** The sign, for t > 0, of a rational function of t and exp(rate*t). */
import { EXP } from '../algebra/argument.js';
import { factorised } from '../algebra/factor.js';
import { exponentIn, type Polynomial } from '../algebra/polynomial.js';
import { definiteSign, isPositive } from '../algebra/positive-symbols.js';
import { Ratio } from '../algebra/ratio.js';
import { STEP_AFTER } from '../declaration/scheme.js';
import { Rational } from '../../language/expression/rational.js';
import { positiveRoots, slopeOf, trimmed, valueOf, type Coefficients } from './real-roots.js';

/** The variable t. Under the name of a step, it is known to be positive. */
export const T = STEP_AFTER;

// The fractions of a Sturm sequence grow fast with the degree.
const LARGEST_DEGREE = 16;

/** `p` has no symbol but t, and no negative power. */
const coefficientsOf = (p: Polynomial): Coefficients =>
  Array.from(
    { length: p.isZero ? 0 : p.span(T)[1] + 1 },
    (_, k) => p.coefficient(T, k).value as Rational,
  );

/**
 * The sign of the sum of `terms[k](t)*exp(k*rate*t)`, if it can be proved. A function has the sign
 * of its slope if it starts with that sign or at 0, and each slope lowers the degree of `terms[0]`.
 */
function signOfSum(terms: readonly Coefficients[], rate: Rational): number | undefined {
  const [first, ...others] = terms;
  if (!others.length)
    return positiveRoots([first]).length ? undefined : valueOf(first, Rational.ONE).sign;
  if (!first.length) return signOfSum(others, rate);
  const slopes = terms.map((p, k) => {
    const [slope, growth] = [slopeOf(p), rate.mul(Rational.of(k))];
    return trimmed(p.map((c, j) => c.mul(growth).add(slope[j] ?? Rational.ZERO)));
  });
  const start = terms.reduce((total, p) => total.add(p[0] ?? Rational.ZERO), Rational.ZERO);
  const sign = signOfSum(slopes, rate);
  return start.isZero || start.sign === sign ? sign : undefined;
}

/** The sign that all terms share, if their symbols are positive; else 0. */
export const evidentSign = (p: Polynomial): number =>
  definiteSign(Ratio.of(p), (name) => name === EXP || isPositive(name));

/** A polynomial in t with the sign of a single term or of a primitive factor. */
function withSignOf(factor: Polynomial, rate: Rational): Coefficients | undefined {
  const { symbols, terms } = factor;
  if (evidentSign(factor)) return [terms[0].coefficient];
  if (symbols.some((name) => name !== T && name !== EXP)) return undefined;
  if (terms.some(({ monomial }) => exponentIn(monomial, T) > LARGEST_DEGREE)) return undefined;
  if (!symbols.includes(EXP)) return coefficientsOf(factor);
  const sum = Array.from({ length: factor.span(EXP)[1] + 1 }, (_, k) =>
    coefficientsOf(factor.coefficient(EXP, k)),
  );
  const sign = signOfSum(sum, rate);
  return sign === undefined ? undefined : [Rational.of(sign)];
}

/** Polynomials in t whose product has the sign of `value`. An empty one stands for 0. */
export function signFactors(value: Ratio, rate: Rational): Coefficients[] | undefined {
  if (value.isZero) return [[]];
  const { unit, factors } = factorised(value.top);
  // A pair of equal factors has no say in the sign.
  const unpaired = new Map<string, Polynomial>();
  for (const factor of [unit, ...factors, ...value.bottom])
    if (!unpaired.delete(factor.key)) unpaired.set(factor.key, factor);
  const signs = [...unpaired.values()].map((factor) => withSignOf(factor, rate));
  return signs.every((sign) => sign !== undefined) ? signs : undefined;
}

export const signAt = (factors: readonly Coefficients[], t: Rational): number =>
  factors.reduce((sign, factor) => sign * valueOf(factor, t).sign, 1);
