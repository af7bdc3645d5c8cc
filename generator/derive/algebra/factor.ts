/** Exact division, and as much factoring as cancelling and printing need. */
import { Rational } from '../../language/expression/rational.js';
import { Polynomial } from './polynomial.js';

/** The quotient, if the division leaves no remainder. */
export function divided(dividend: Polynomial, divisor: Polynomial): Polynomial | undefined {
  if (divisor.isUnit) return dividend.mul(divisor.pow(-1));
  const [name] = divisor.primitive.symbols;
  const [low, high] = divisor.span(name);
  const leading = divisor.coefficient(name, high);
  const lowest = dividend.span(name)[0] - low;
  let [rest, quotient] = [dividend, Polynomial.ZERO];
  while (!rest.isZero) {
    const top = rest.span(name)[1];
    const factor = top - high >= lowest && divided(rest.coefficient(name, top), leading);
    if (!factor) return undefined;
    const part = factor.mul(Polynomial.symbol(name, top - high));
    [rest, quotient] = [rest.sub(part.mul(divisor)), quotient.add(part)];
  }
  return quotient;
}

const quotientOf = (dividend: Polynomial, divisor: Polynomial): Polynomial =>
  (divided(dividend, divisor) as Polynomial).primitive;

/** The common factor of the coefficients of a symbol's powers. */
function contentIn(p: Polynomial, name: string): Polynomial {
  return p
    .groupedBy((symbol) => symbol === name)
    .map(([, factor]) => factor.primitive)
    .sort((left, right) => left.terms.length - right.terms.length)
    .reduce(commonFactor);
}

// Pseudo-remainders can swell far past their operands.
const MOST_PRODUCTS = 600;
class TooCostly extends Error {}

/** The greatest common divisor of two primitive polynomials, by pseudo-remainders. */
function commonFactor(left: Polynomial, right: Polynomial): Polynomial {
  if (left.isUnit || right.isUnit) return Polynomial.ONE;
  const [name] = left.symbols;
  const contents = [contentIn(left, name), contentIn(right, name)];
  let [p, q] = [quotientOf(left, contents[0]), quotientOf(right, contents[1])];
  while (!q.isUnit) {
    const degree = q.span(name)[1];
    while (!p.isZero && p.span(name)[1] >= degree) {
      const top = p.span(name)[1];
      const lead = p.coefficient(name, top).mul(Polynomial.symbol(name, top - degree));
      if (p.terms.length * q.terms.length > MOST_PRODUCTS) throw new TooCostly();
      p = p.mul(q.coefficient(name, degree)).sub(q.mul(lead));
    }
    if (p.isZero) break;
    [p, q] = [q, quotientOf(p, contentIn(p, name))];
  }
  return q.mul(commonFactor(contents[0], contents[1])).primitive;
}

function slope(p: Polynomial, name: string): Polynomial {
  return p
    .groupedBy((symbol) => symbol === name)
    .map(([power, factor]) =>
      power.mul(factor).mul(Polynomial.constant(Rational.of(power.span(name)[0]))),
    )
    .reduce((total, part) => total.add(part));
}

// Greatest common divisors grow costly fast, and a missed factor costs tidiness alone.
const MOST_TERMS = 40;
const MOST_SYMBOLS_FOR_REPEATS = 2;

function properFactor(p: Polynomial): Polynomial | undefined {
  if (p.terms.length > MOST_TERMS) return undefined;
  for (const name of p.symbols) {
    const content = contentIn(p, name);
    if (!content.isUnit) return content;
  }
  for (const name of p.symbols.filter((symbol) => p.span(symbol)[1] > 1)) {
    const symbol = Polynomial.symbol(name);
    const simple = [symbol, symbol.neg()].map((term) => Polynomial.ONE.add(term));
    const found = simple.find((candidate) => divided(p, candidate));
    if (found) return found;
    if (p.symbols.length > MOST_SYMBOLS_FOR_REPEATS) continue;
    const repeated = commonFactor(p, slope(p, name).primitive);
    if (!repeated.isUnit) return repeated;
  }
  return undefined;
}

function cheapFactor(p: Polynomial): Polynomial | undefined {
  try {
    return properFactor(p);
  } catch (error) {
    if (error instanceof TooCostly) return undefined;
    throw error;
  }
}

/** Primitive factors, with repeats, whose product is `p` up to a unit. They may be reducible. */
function factorsUpToUnit(p: Polynomial): Polynomial[] {
  const { primitive } = p;
  if (primitive.terms.length < 2) return [];
  const factor = cheapFactor(primitive);
  return factor
    ? [...factorsUpToUnit(factor), ...factorsUpToUnit(quotientOf(primitive, factor))]
    : [primitive];
}

export const productOf = (factors: readonly Polynomial[]): Polynomial =>
  factors.reduce((total, factor) => total.mul(factor), Polynomial.ONE);

/** `p` as a unit times its factors. */
export function factorised(p: Polynomial): { unit: Polynomial; factors: Polynomial[] } {
  const factors = factorsUpToUnit(p);
  return { unit: divided(p, productOf(factors)) as Polynomial, factors };
}

/** The least monomial whose product with `p` has no negative power. */
export const clearing = (p: Polynomial): Polynomial =>
  productOf(p.symbols.map((name) => Polynomial.symbol(name, Math.max(0, -p.span(name)[0]))));
