/** Values of a function of z in 80 digits, where no cancellation matters. */
import { Decimal } from 'decimal.js';
import { COS, EXP, SIN, Z } from '../algebra/argument.js';
import type { Polynomial } from '../algebra/polynomial.js';
import type { Quotient } from './quotient.js';

const Precise = Decimal.clone({ precision: 80 });

const FUNCTIONS = new Map<string, (z: Decimal) => Decimal>([
  [Z, (z) => z],
  [EXP, (z) => z.exp()],
  [SIN, (z) => z.sin()],
  [COS, (z) => z.cos()],
]);

export function preciseValue({ top, bottom }: Quotient, at: number): number {
  // Doubles are dyadic fractions, and this many digits hold those that are tested closely enough.
  const z = new Precise(at.toPrecision(60));
  const known = new Map<string, Decimal>();
  const valueOf = (name: string): Decimal => {
    const value = known.get(name) ?? (FUNCTIONS.get(name)?.(z) as Decimal);
    known.set(name, value);
    return value;
  };
  const total = (p: Polynomial): Decimal =>
    p.terms
      .map(({ coefficient: { n, d }, monomial }) =>
        monomial.reduce(
          (term, [name, exponent]) => term.mul(valueOf(name).pow(exponent)),
          new Precise(`${n}`).div(`${d}`),
        ),
      )
      .reduce((sum, term) => sum.add(term));
  return total(top).div(total(bottom)).toNumber();
}
