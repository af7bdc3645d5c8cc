/** Where a row is infinite. */
import { COS, EXP, isInZ, SIN, Z } from '../algebra/argument.js';
import { Atoms } from '../algebra/atoms.js';
import { Polynomial } from '../algebra/polynomial.js';
import { isNotNegative } from '../algebra/positive-symbols.js';
import type { Ratio } from '../algebra/ratio.js';
import type { Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { nodesOf } from '../../language/expression/traverse.js';
import type { Pole } from '../declaration/scheme.js';

// Sizes of z that are searched. Below the least, rounding hides the sign of what vanishes at 0.
const [LEAST, MOST, STEPS] = [0.05, 20, 800];

function valueOf(p: Polynomial, z: number): number {
  const values = { [Z]: z, [EXP]: Math.exp(z), [SIN]: Math.sin(z), [COS]: Math.cos(z) };
  return p.terms
    .map(({ coefficient, monomial }) =>
      monomial.reduce((term, [name, k]) => term * values[name] ** k, coefficient.toNumber()),
    )
    .reduce((sum, term) => sum + term);
}

function signChanges(g: (z: number) => number, side: number): number[] {
  const at = (k: number): number => side * (LEAST + ((MOST - LEAST) * k) / STEPS);
  return Array.from({ length: STEPS }, (_, k) => [at(k), at(k + 1)])
    .filter(([from, to]) => g(from) * g(to) < 0)
    .map(([from, to]) => {
      for (let halving = 0; halving < 50; halving++) {
        const middle = (from + to) / 2;
        if (g(from) * g(middle) > 0) from = middle;
        else to = middle;
      }
      return Number(from.toPrecision(10));
    });
}

function zerosOf(p: Polynomial): number[] {
  const g = (z: number): number => valueOf(p, z);
  // A double zero, as of 1 - cos(z), changes the sign of the slope alone.
  const slope = (z: number): number => g(z + 1e-4) - g(z - 1e-4);
  const isZero = (z: number): boolean => Math.abs(g(z)) < 1e-6 * Math.abs(g(z + 0.1));
  return [1, -1].flatMap((side) => [
    ...signChanges(g, side),
    ...signChanges(slope, side).filter(isZero),
  ]);
}

/** The real poles of a function of z, nearest to 0 first. */
export function polesOf({ top, bottom }: Ratio): number[] {
  const waves = [SIN, COS].filter((name) => top.span(name)[0] < 0);
  const factors = [...bottom, ...waves.map((name) => Polynomial.symbol(name))];
  const zeros = factors.filter((factor) => factor.symbols.every(isInZ)).flatMap(zerosOf);
  return [...new Set(zeros)].sort((p, q) => Math.abs(p) - Math.abs(q) || q - p);
}

/** Divisors of two terms, such as 8*eps - b*h^2, vanish at one value of the ratio of those terms. */
export function divisorPoles(expressions: readonly Expr[]): Pole[] {
  const atoms = new Atoms();
  return nodesOf(...expressions)
    .flatMap((e) => (e.kind === '/' ? atoms.toRatio(e.right).pow(-1).bottom : []))
    .filter((factor) => factor.terms.length === 2)
    .flatMap((factor) => {
      const [first, second] = factor.ordered.map((term) => Polynomial.of([term]));
      const [{ coefficient, monomial }] = second.mul(first.pow(-1)).terms;
      const keepsSign = ([name, k]: readonly [string, number]): boolean =>
        k % 2 === 0 || isNotNegative(name);
      if (monomial.every(keepsSign) && coefficient.sign > 0) return [];
      const argument = Polynomial.of([{ coefficient: Rational.ONE, monomial }]);
      return { argument: atoms.toExpr(argument), at: -1 / coefficient.toNumber() };
    });
}
