/** A function of z as the quotient of two entire functions, whose series converge everywhere. */
import { COS, EXP, SIN, Z } from '../algebra/argument.js';
import { clearing, productOf } from '../algebra/factor.js';
import { exponentIn, Polynomial } from '../algebra/polynomial.js';
import type { Ratio } from '../algebra/ratio.js';
import { Rational } from '../../language/expression/rational.js';

export interface Quotient {
  /** Polynomials in z, exp(z), sin(z) and cos(z). */
  readonly top: Polynomial;
  readonly bottom: Polynomial;
}

/** The series `z^start * (terms[0] + terms[1]*z + ...)`, with terms[0] not 0. */
export interface Taylor {
  readonly start: number;
  readonly terms: readonly Rational[];
}

export function quotientOf({ top, bottom }: Ratio): Quotient {
  return { top: top.mul(clearing(top)), bottom: productOf(bottom).mul(clearing(top)) };
}

const TERMS = 64;

function exponential(rate: Rational): Rational[] {
  const terms = [Rational.ONE];
  for (let k = 1; k < TERMS; k++) terms.push(terms[k - 1].mul(rate).div(Rational.of(k)));
  return terms;
}

const wave = (signs: readonly number[]): Rational[] =>
  exponential(Rational.ONE).map((term, k) => term.mul(Rational.of(signs[k % 4])));

const times = (p: readonly Rational[], q: readonly Rational[]): Rational[] =>
  p.map((_, k) =>
    p.slice(0, k + 1).reduce((total, term, i) => total.add(term.mul(q[k - i])), Rational.ZERO),
  );

function taylor(p: Polynomial, centre: Rational): Taylor {
  const sums = Array.from({ length: TERMS }, () => Rational.ZERO);
  for (const { coefficient, monomial } of p.terms) {
    let series = exponential(Rational.of(exponentIn(monomial, EXP)).sub(centre));
    for (let k = exponentIn(monomial, SIN); k > 0; k--) series = times(series, wave([0, 1, 0, -1]));
    for (let k = exponentIn(monomial, COS); k > 0; k--) series = times(series, wave([1, 0, -1, 0]));
    const shift = exponentIn(monomial, Z);
    for (let k = shift; k < TERMS; k++) sums[k] = sums[k].add(series[k - shift].mul(coefficient));
  }
  const start = sums.findIndex((term) => !term.isZero);
  return { start, terms: sums.slice(start) };
}

/** Both are divided by a power of exp(z) that centres them, so that an even quotient has even series. */
export function seriesOf({ top, bottom }: Quotient): [Taylor, Taylor] {
  const [low, high] = bottom.span(EXP);
  const centre = Rational.of(low + high, 2);
  return [taylor(top, centre), taylor(bottom, centre)];
}

/** The first terms of the series of the quotient itself. */
export function divideSeries(top: Taylor, bottom: Taylor, length: number): Rational[] {
  const terms: Rational[] = [];
  for (let k = 0; k < length; k++) {
    const rest = terms.reduce(
      (left, term, i) => left.sub(term.mul(bottom.terms[k - i])),
      top.terms[k],
    );
    terms.push(rest.div(bottom.terms[0]));
  }
  return terms;
}

/** The same function of -z. */
export function mirrored({ top, bottom }: Quotient): Quotient {
  const mirror = (p: Polynomial): Polynomial =>
    Polynomial.of(
      p.terms.map(({ coefficient, monomial }) => ({
        coefficient:
          (exponentIn(monomial, Z) + exponentIn(monomial, SIN)) % 2
            ? coefficient.neg()
            : coefficient,
        monomial: monomial.map(([name, k]) => [name, name === EXP ? -k : k] as const),
      })),
    );
  return { top: mirror(top), bottom: mirror(bottom) };
}

export function isEven(quotient: Quotient): boolean {
  const other = mirrored(quotient);
  return quotient.top.mul(other.bottom).sub(other.top.mul(quotient.bottom)).isZero;
}
