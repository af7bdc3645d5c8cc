/** Sparse Laurent polynomials over exact fractions: the normal form that checks the CAS. */
import { LayerfitError } from '../../errors.js';
import { Rational } from '../../language/expression/rational.js';
import { LIMITS } from '../../limits.js';

/** Symbols in order of name, each with a whole exponent that is not 0. */
export type Monomial = readonly (readonly [name: string, exponent: number])[];

export interface Term {
  readonly coefficient: Rational;
  readonly monomial: Monomial;
}

// A product is refused before it is formed: this many pairs of terms take about a second.
const MOST_PRODUCTS = 400_000;

export const byText = (p: string, q: string): number => (p < q ? -1 : p > q ? 1 : 0);
function keyOf(monomial: Monomial): string {
  let key = '';
  for (const [name, exponent] of monomial) key += `${key && ';'}${name},${exponent}`;
  return key;
}

const degreeOf = ({ monomial }: Term): number => monomial.reduce((sum, [, k]) => sum + k, 0);

export const exponentIn = (monomial: Monomial, name: string): number =>
  monomial.find(([symbol]) => symbol === name)?.[1] ?? 0;

function multiplied(left: Monomial, right: Monomial): Monomial {
  if (!left.length || !right.length) return left.length ? left : right;
  const merged: Monomial[number][] = [];
  let [i, j] = [0, 0];
  while (i < left.length && j < right.length) {
    const order = byText(left[i][0], right[j][0]);
    const factor = order < 0 ? left[i++] : right[j++];
    const exponent = order === 0 ? factor[1] + left[i++][1] : factor[1];
    if (exponent !== 0) merged.push(order === 0 ? [factor[0], exponent] : factor);
  }
  return merged.concat(left.slice(i), right.slice(j));
}

function refuseSize(): never {
  throw new LayerfitError(
    'limit',
    `the algebra grows past the limit of ${LIMITS.polynomialTerms} terms; use lower powers or fewer local values`,
  );
}

export class Polynomial {
  static readonly ZERO = new Polynomial([]);
  static readonly ONE = Polynomial.constant(1);

  private knownKey?: string;

  private constructor(readonly terms: readonly Term[]) {}

  static of(terms: Iterable<Term>): Polynomial {
    const sums = new Map<string, Term>();
    for (const term of terms) {
      const key = keyOf(term.monomial);
      const known = sums.get(key)?.coefficient;
      sums.set(key, known ? { ...term, coefficient: known.add(term.coefficient) } : term);
      if (sums.size > LIMITS.polynomialTerms) refuseSize();
    }
    return new Polynomial([...sums.values()].filter((term) => !term.coefficient.isZero));
  }

  static constant(value: Rational | number): Polynomial {
    const coefficient = typeof value === 'number' ? Rational.of(value) : value;
    return Polynomial.of([{ coefficient, monomial: [] }]);
  }

  static symbol(name: string, exponent = 1): Polynomial {
    return new Polynomial([
      { coefficient: Rational.ONE, monomial: exponent ? [[name, exponent]] : [] },
    ]);
  }

  get isZero(): boolean {
    return this.terms.length === 0;
  }

  /** True for a single term, which has an inverse. */
  get isUnit(): boolean {
    return this.terms.length === 1;
  }

  /** The number that this is, if it holds no symbol. */
  get value(): Rational | undefined {
    if (this.isZero) return Rational.ZERO;
    return this.isUnit && !this.terms[0].monomial.length ? this.terms[0].coefficient : undefined;
  }

  get symbols(): string[] {
    return [...new Set(this.terms.flatMap((term) => term.monomial.map(([name]) => name)))].sort();
  }

  /** The terms in an order that depends on nothing but their values: low degrees lead. */
  get ordered(): Term[] {
    return this.terms
      .map((term) => ({ term, degree: degreeOf(term), key: keyOf(term.monomial) }))
      .sort((p, q) => p.degree - q.degree || byText(p.key, q.key))
      .map(({ term }) => term);
  }

  /** Equal for equal polynomials. */
  get key(): string {
    this.knownKey ??= this.ordered
      .map((term) => `${term.coefficient} ${keyOf(term.monomial)}`)
      .join('|');
    return this.knownKey;
  }

  add(other: Polynomial): Polynomial {
    if (this.isZero || other.isZero) return this.isZero ? other : this;
    return Polynomial.of([...this.terms, ...other.terms]);
  }

  neg(): Polynomial {
    return this.mul(Polynomial.constant(-1));
  }

  sub(other: Polynomial): Polynomial {
    return this.add(other.neg());
  }

  mul(other: Polynomial): Polynomial {
    if (this.terms.length * other.terms.length > MOST_PRODUCTS) refuseSize();
    const terms: Term[] = [];
    for (const p of this.terms)
      for (const q of other.terms)
        terms.push({
          coefficient: p.coefficient.mul(q.coefficient),
          monomial: multiplied(p.monomial, q.monomial),
        });
    // Times a single term, different monomials stay different.
    return this.isUnit || other.isUnit ? new Polynomial(terms) : Polynomial.of(terms);
  }

  /** A negative exponent needs a unit. */
  pow(exponent: number): Polynomial {
    if (exponent === 0) return Polynomial.ONE;
    if (!this.isUnit) {
      if (exponent < 0) throw new Error('only a single term has an inverse');
      return this.mul(this.pow(exponent - 1));
    }
    const [{ coefficient, monomial }] = this.terms;
    return new Polynomial([
      {
        coefficient: coefficient.pow(exponent),
        monomial: monomial.map(([name, k]) => [name, k * exponent]),
      },
    ]);
  }

  /** The lowest and highest exponent of a symbol. */
  span(name: string): [low: number, high: number] {
    const exponents = this.terms.map((term) => exponentIn(term.monomial, name));
    return [Math.min(...exponents), Math.max(...exponents)];
  }

  /** The factor of `name^exponent`. */
  coefficient(name: string, exponent: number): Polynomial {
    return new Polynomial(
      this.terms.filter((term) => exponentIn(term.monomial, name) === exponent),
    ).mul(Polynomial.symbol(name, -exponent));
  }

  /** Pairs of a monomial in the chosen symbols and its factor, which is free of them. */
  groupedBy(isChosen: (name: string) => boolean): [Polynomial, Polynomial][] {
    const groups = new Map<string, [Monomial, Term[]]>();
    for (const { coefficient, monomial } of this.ordered) {
      const chosen = monomial.filter(([name]) => isChosen(name));
      const group = groups.get(keyOf(chosen)) ?? [chosen, []];
      groups.set(keyOf(chosen), group);
      group[1].push({ coefficient, monomial: monomial.filter(([name]) => !isChosen(name)) });
    }
    return [...groups.values()].map(([monomial, terms]) => [
      new Polynomial([{ coefficient: Rational.ONE, monomial }]),
      new Polynomial(terms),
    ]);
  }

  /** The unit that leaves coprime whole coefficients, a positive leading term and no 1/symbol. */
  get content(): Polynomial {
    if (this.isZero) return Polynomial.ONE;
    const size = this.terms.reduce((common, term) => common.gcd(term.coefficient), Rational.ZERO);
    const coefficient = this.ordered[0].coefficient.sign < 0 ? size.neg() : size;
    const monomial = this.symbols
      .map((name): [string, number] => [name, this.span(name)[0]])
      .filter(([, exponent]) => exponent !== 0);
    return new Polynomial([{ coefficient, monomial }]);
  }

  get primitive(): Polynomial {
    return this.mul(this.content.pow(-1));
  }
}
