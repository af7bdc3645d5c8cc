import { Rational } from '../../language/expression/rational.js';
import { isStep } from './collect.js';
import { productOf } from './factor.js';
import { Polynomial } from './polynomial.js';
import { Ratio } from './ratio.js';

/** The ratio of the step after a node to the step before it. */
export const STEP_RATIO = '@r';

export const isPositive = (symbol: string): boolean => symbol === 'eps' || isStep(symbol);

/** 1 or -1 if the value has that sign whatever its symbols are, else 0. */
export function definiteSign({ top, bottom }: Ratio, holds = isPositive): number {
  const signOf = (p: Polynomial): number => {
    const signs = new Set(p.terms.map(({ coefficient }) => coefficient.sign));
    return signs.size === 1 && p.symbols.every(holds) ? [...signs][0] : 0;
  };
  return [top, ...bottom].reduce((sign, p) => sign * signOf(p), 1);
}

export const isNotNegative = (symbol: string): boolean =>
  isPositive(symbol) || symbol === STEP_RATIO || /^~(abs|sqrt|exp|cosh)\(/.test(symbol);

/** What is left of a value without the factors that are positive wherever they are not 0. */
export function signedPart({ top, bottom }: Ratio): Ratio {
  const [{ coefficient, monomial }] = top.content.terms;
  const odd = monomial.filter(([symbol, k]) => k % 2 !== 0 && !isNotNegative(symbol));
  const unit = Polynomial.of([
    { coefficient: Rational.of(coefficient.sign), monomial: odd.map(([s]) => [s, 1]) },
  ]);
  const factors = [top.primitive, ...bottom].map((p) =>
    definiteSign(Ratio.of(p), isNotNegative) ? Polynomial.ONE : p,
  );
  return Ratio.of(productOf([unit, ...factors]));
}

/** eps and the steps are positive, so they come out of abs and sign, and their squares out of sqrt. */
export function ofPositive(
  name: string,
  u: Ratio,
  apply: (rest: Ratio) => Polynomial,
): Polynomial | undefined {
  if (!/^(abs|sign|sqrt)$/.test(name)) return undefined;
  if (u.value?.is(1)) return Polynomial.ONE;
  const [{ coefficient, monomial }] = u.top.content.terms;
  const isRoot = name === 'sqrt';
  const root = (whole: bigint): number => Math.round(Math.sqrt(Number(whole)));
  const size = coefficient.abs();
  const guess = isRoot && size.bits < 100 ? Rational.of(root(size.n), root(size.d)) : size;
  const outside = Polynomial.of([
    {
      coefficient: !isRoot || guess.pow(2).equals(size) ? guess : Rational.ONE,
      monomial: monomial
        .filter(([symbol, k]) => isPositive(symbol) && !(isRoot && (k % 2 || !u.top.isUnit)))
        .map(([symbol, k]) => [symbol, isRoot ? k / 2 : k]),
    },
  ]);
  if (outside.value?.is(1)) return undefined;
  const rest = apply(u.div(Ratio.of(outside.pow(isRoot ? 2 : 1))));
  return name === 'sign' ? rest : outside.mul(rest);
}
