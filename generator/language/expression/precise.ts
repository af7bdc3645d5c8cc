/** Values in 100 digits, for expressions that lose theirs in doubles. */
import { Decimal } from 'decimal.js';
import { LayerfitError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { ExactValues } from '../digits/exact-values.js';
import { PI, type Expr } from './expr.js';
import { formulaOf } from './formula-of.js';
import { applyFunction, RECIPROCALS } from './functions.js';
import { compare, isComparison, isPiecewise } from './piecewise.js';
import { childrenOf, memoised, symbolsOf } from './traverse.js';

// The package's memory grows with the exponents, so they stop a little past those of doubles.
const Precise = Decimal.clone({ precision: 100, minE: -1000, maxE: 1000 });
const METHODS = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', '^': 'pow' } as const;
/** What is left of a sum below this share of its terms is the rounding of our own digits. */
const NOISE = '1e-95';

/** The series whose terms all have one sign. Past 16 the tail is below our digits. */
function erf(u: Decimal): Decimal {
  if (!u.abs().lt(16)) return new Precise(Decimal.sign(u));
  const square = u.mul(u);
  let [term, total] = [u, u];
  for (let k = 3; term.abs().gt(total.abs().mul('1e-102')); k += 2)
    total = total.add((term = term.mul(square).mul(2).div(k)));
  return total.mul(2).mul(square.neg().exp()).div(Precise.acos(-1).sqrt());
}

/** Laplace's continued fraction, where 1 - erf would lose more than a tenth of our digits. */
function erfc(u: Decimal): Decimal {
  if (!u.gt(5)) return erf(u).neg().add(1);
  let tail = u;
  for (let k = Math.ceil(60 + 9000 / u.toNumber() ** 2); k > 0; k--)
    tail = u.add(new Precise(k / 2).div(tail));
  return u.mul(u).neg().exp().div(Precise.acos(-1).sqrt()).div(tail);
}

/** u + u^2/d(2) + u^3/d(3) + ..., where u is so small that ten terms give all our digits. */
function smallSeries(u: Decimal, divisor: (k: number, last: number) => number): Decimal {
  let total = u;
  for (let k = 2, last = 1; k <= 10; k++)
    total = total.add(u.pow(k).div((last = divisor(k, last))));
  return total;
}

/** The package's series do not end at extreme arguments, where a term or two are enough. */
function atExtreme(name: string, u: Decimal): Decimal | undefined {
  const quarterTurn = (): Decimal => Precise.acos(0);
  if (!u.isFinite()) return new Precise(applyFunction(name, u.toNumber()));
  if (u.abs().lt(1e-60)) {
    if (/^a?(sin|tan)h?$/.test(name)) return u;
    if (/^(cosh?|exp)$/.test(name)) return u.mul(Number(name === 'exp')).add(1);
    if (name === 'acos') return quarterTurn().sub(u);
  } else if (u.abs().gt(1e60)) {
    if (name === 'atan') return quarterTurn().mul(u.s).sub(u.pow(-1));
    if (name === 'asinh') return u.abs().mul(2).ln().mul(u.s);
    if (name === 'acosh') return u.mul(2).ln();
    if (/^(sin|cos|tan)$/.test(name)) return new Precise(applyFunction(name, u.toNumber()));
  }
  return undefined;
}

function apply(name: string, u: Decimal): Decimal {
  const base = RECIPROCALS.get(name);
  if (base) return new Precise(1).div(apply(base, u));
  const extreme = atExtreme(name, u);
  if (extreme) return extreme;
  if (name === 'erf') return erf(u);
  if (name === 'erfc') return erfc(u);
  if (name === 'log') return u.ln();
  const isSmall = u.abs().lt(1e-10);
  if (name === 'expm1') return isSmall ? smallSeries(u, (k, last) => k * last) : u.exp().sub(1);
  if (name === 'log1p') return isSmall ? smallSeries(u, (k) => (k % 2 ? k : -k)) : u.add(1).ln();
  if (name === 'logistic') return apply('exp', u.neg()).add(1).pow(-1);
  if (name === 'sign') return new Precise(Decimal.sign(u));
  // The package is very slow on these for large arguments.
  if (/^(sin|cos|tan)h$/.test(name) && u.abs().gt(1)) {
    const fall = u.abs().mul(-2).exp();
    const [odd, even] = [fall.neg().add(1).mul(u.s), fall.add(1)];
    if (name === 'tanh') return odd.div(even);
    return (name === 'sinh' ? odd : even).mul(u.abs().exp()).div(2);
  }
  return u[name as 'exp']();
}

/** The value in big floats, whose exponents have no limit. */
function withoutRange(e: Expr, meaningOf: (name: string) => Expr | number): number {
  const [names, definitions] = [symbolsOf(e), new Map<string, Expr>()];
  // The set grows as it is read.
  for (const name of names) {
    const meaning = name === PI ? Math.PI : meaningOf(name);
    if (typeof meaning === 'number') continue;
    definitions.set(name, meaning);
    for (const used of symbolsOf(meaning)) names.add(used);
  }
  const inputs = Float64Array.from(names, (name) =>
    name === PI || definitions.has(name) ? NaN : Number(meaningOf(name)),
  );
  const formula = formulaOf([e], [...names], undefined, definitions);
  return new ExactValues(formula, { base: 0, offset: 0, inputs, parameters: inputs.length }).exact([
    0,
  ])[0];
}

/**
 * Gives the value of any expression in the symbols that `meaningOf` knows: as a number, which is
 * taken as its shortest decimal, or as an expression in the others.
 */
export function preciseEvaluator(meaningOf: (name: string) => Expr | number): (e: Expr) => number {
  let [calls, hasOverflowed] = [0, false];
  const valueOf = memoised<Decimal>((e, recurse) => {
    if (e.kind === 'number') return new Precise(`${e.value.n}`).div(`${e.value.d}`);
    if (e.kind === 'symbol') {
      const meaning = e.name === PI ? undefined : meaningOf(e.name);
      if (meaning === undefined) return Precise.acos(-1);
      return typeof meaning === 'number' ? new Precise(meaning) : recurse(meaning);
    }
    if (isPiecewise(e)) {
      const holds = recurse(e.args[1]);
      return holds.isNaN() ? holds : recurse(e.args[holds.isZero() ? 2 : 0]);
    }
    const [u, v] = childrenOf(e).map(recurse);
    if (isComparison(e)) {
      const tie = u.sub(v).abs().lt(u.abs().mul(NOISE));
      return new Precise(compare(e.name, tie ? 0 : u.cmp(v), 0));
    }
    if (e.kind === 'negate') return u.neg();
    if ((e.kind === 'call' || e.kind === '^') && ++calls > LIMITS.preciseCalls)
      throw new LayerfitError(
        'limit',
        `this loses digits in doubles, and at most ${LIMITS.preciseCalls} functions and powers are worked out in more`,
      );
    const value = e.kind === 'call' ? apply(e.name, u) : u[METHODS[e.kind]](v);
    hasOverflowed ||= !value.isFinite();
    const cancels =
      e.kind === '+' || e.kind === '-' || (e.kind === 'call' && /^(sin|cos|tan)$/.test(e.name));
    return cancels &&
      value.abs().lt(Precise.min(u.abs(), e.kind === 'call' ? 1e3 : Infinity).mul(NOISE))
      ? new Precise(0)
      : value;
  });
  return (e) => {
    const value = valueOf(e).toNumber();
    const unbounded =
      hasOverflowed && !(value && Number.isFinite(value)) ? withoutRange(e, meaningOf) : NaN;
    return Number.isFinite(unbounded) ? unbounded : value;
  };
}
