import { Rational } from '../../language/expression/rational.js';

/** A polynomial's value and its first two derivatives. */
export type Jet = readonly [Rational, Rational, Rational];

/** The Legendre polynomials of degree 0 to `degree` at t, exactly. */
export function legendreJets(degree: number, t: Rational): Jet[] {
  const { ZERO, ONE } = Rational;
  const jets: Jet[] = [
    [ONE, ZERO, ZERO],
    [t, ONE, ZERO],
  ];
  for (let j = 1; j < degree; j++) {
    const [before, last, odd] = [jets[j - 1], jets[j], Rational.of(2 * j + 1)];
    const multiple = odd.mul(t).mul(last[0]).sub(Rational.of(j).mul(before[0]));
    jets.push([
      multiple.div(Rational.of(j + 1)),
      before[1].add(odd.mul(last[0])),
      before[2].add(odd.mul(last[1])),
    ]);
  }
  return jets.slice(0, degree + 1);
}
