/** Values of a function of z in 80 digits, where no cancellation matters. */
import type { BigNumber } from 'mathjs';
import { COS, EXP, SIN, Z } from '../algebra/argument.js';
import type { Polynomial } from '../algebra/polynomial.js';
import { math } from '../expression/mathjs.js';
import type { Quotient } from './quotient.js';

interface Decimals {
  new (value: string | number): BigNumber;
  clone(settings: { precision: number }): Decimals;
}

const Precise = (math.bignumber(0).constructor as Decimals).clone({ precision: 80 });

const FUNCTIONS = new Map<string, (z: BigNumber) => BigNumber>([
  [Z, (z) => z],
  [EXP, (z) => z.exp()],
  [SIN, (z) => z.sin()],
  [COS, (z) => z.cos()],
]);

export function preciseValue({ top, bottom }: Quotient, at: number): number {
  // Doubles are dyadic fractions, and this many digits hold those that are tested closely enough.
  const z = new Precise(at.toPrecision(60));
  const known = new Map<string, BigNumber>();
  const valueOf = (name: string): BigNumber => {
    const value = known.get(name) ?? (FUNCTIONS.get(name)?.(z) as BigNumber);
    known.set(name, value);
    return value;
  };
  const total = (p: Polynomial): BigNumber =>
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
