/** The series of an expression. No CAS at hand gets series and limits right, so these are ours. */
import { LayerfitError } from '../../errors.js';
import { derivative } from '../../language/expression/derivative.js';
import { call, pow, sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { Rational } from '../../language/expression/rational.js';
import { childrenOf, memoised, substitute } from '../../language/expression/traverse.js';
import type { Atoms } from './atoms.js';
import { signedPart } from './positive-symbols.js';
import { Ratio } from './ratio.js';
import { Series, TooFewTerms } from './series.js';

/** The derivatives at 0, which repeat. */
const CYCLES = new Map([
  ['exp', [1]],
  ['sinh', [0, 1]],
  ['cosh', [1, 0]],
  ['sin', [0, 1, 0, -1]],
  ['cos', [1, 0, -1, 0]],
]);

/** The other trigonometric and hyperbolic functions, as what is above and below their line. */
export const QUOTIENTS: ReadonlyMap<string, readonly [string | undefined, string]> = new Map(
  ['', 'h'].flatMap((h): [string, [string | undefined, string]][] => [
    [`tan${h}`, [`sin${h}`, `cos${h}`]],
    [`cot${h}`, [`cos${h}`, `sin${h}`]],
    [`sec${h}`, [undefined, `cos${h}`]],
    [`csc${h}`, [undefined, `sin${h}`]],
  ]),
);

function refuse(e: Expr): never {
  throw new LayerfitError(
    'unsupported',
    `${printText(e)} has no power series in the step, so the order cannot be proved`,
  );
}

/** `seriesOf` gives the symbols that vary. Infinite series are cut after `length` terms. */
export function expansion(
  atoms: Atoms,
  seriesOf: (symbol: string) => Series | undefined,
  length: number,
): (e: Expr) => Series {
  const varies = memoised<boolean>((e, recurse) =>
    e.kind === 'symbol' ? seriesOf(e.name) !== undefined : childrenOf(e).some(recurse),
  );
  const ofLeading = (u: Series, build: (leading: Expr) => Expr): Ratio =>
    atoms.toRatio(build(atoms.toExpr(u.leading)));

  const power = (e: Expr, u: Series, exponent: Rational, build: (base: Expr) => Expr): Series =>
    exponent.mul(Rational.of(u.leading.isZero ? 0 : u.start)).isInteger
      ? u.raised(exponent, ofLeading(u, build), length)
      : refuse(e);

  const applied = (e: Expr, name: string, u: Series): Series => {
    if (name === 'sign')
      return Series.constant(atoms.toRatio(call(name, atoms.toExpr(signedPart(u.leading)))));
    if (name === 'abs') {
      const sign = signedPart(u.leading);
      return u.scale(sign.value ? sign : ofLeading(u, (lead) => call(name, lead)).div(u.leading));
    }
    if (name === 'sqrt') return power(e, u, Rational.of(1, 2), (lead) => call(name, lead));
    if (u.start < 0 && !u.isEmpty) refuse(e);
    const [cycle, quotient] = [CYCLES.get(name), QUOTIENTS.get(name)];
    if (cycle && u.start > 0)
      return u.composed((k) => Ratio.constant(cycle[k % cycle.length]), length);
    if (quotient) {
      const inverse = applied(e, quotient[1], u).inverse(length);
      return quotient[0] ? applied(e, quotient[0], u).mul(inverse) : inverse;
    }
    const centre = u.at(0);
    if (centre.isZero && !atoms.toRatio(call(name, atoms.toExpr(centre))).value) refuse(e);
    const derivatives = [call(name, sym('u'))];
    const atCentre = new Map([['u', atoms.toExpr(centre)]]);
    return u.sub(Series.constant(centre)).composed((k) => {
      derivatives[k] ??= derivative(derivatives[k - 1], 'u');
      return atoms.toRatio(substitute(derivatives[k], atCentre));
    }, length);
  };

  return memoised<Series>((e, expand) => {
    if (e.kind === 'number' || !varies(e)) return Series.constant(atoms.toRatio(e));
    if (e.kind === 'symbol') return seriesOf(e.name) as Series;
    if (e.kind === 'negate') return expand(e.operand).scale(Ratio.constant(-1));
    if (e.kind === 'call') return applied(e, e.name, expand(e.args[0]));
    const left = expand(e.left);
    if (e.kind === '+') return left.add(expand(e.right));
    if (e.kind === '-') return left.sub(expand(e.right));
    if (e.kind === '*') return left.mul(expand(e.right));
    if (e.kind === '/') return left.mul(expand(e.right).inverse(length));
    if (e.right.kind !== 'number') return refuse(e);
    const exponent = e.right.value;
    if (!exponent.isInteger || exponent.sign < 0)
      return power(e, left, exponent, (lead) => pow(lead, e.right));
    return Array.from({ length: exponent.toNumber() - 1 }).reduce<Series>(
      (total) => total.mul(left),
      left,
    );
  });
}

const MOST_TERMS = 24;

/** Runs `work` with longer and longer series, until it has the terms that it needs. */
export function withEnoughTerms<T>(first: number, work: (length: number) => T): T {
  for (let length = first; length <= MOST_TERMS; length += 2) {
    try {
      return work(length);
    } catch (error) {
      if (!(error instanceof TooFewTerms)) throw error;
    }
  }
  throw new LayerfitError('limit', `a series is still zero after ${MOST_TERMS} terms`);
}

/** Reads the series in which these symbols shrink together, with as many terms as that takes. */
export function readSeries<T>(
  atoms: Atoms,
  e: Expr,
  shrinks: (symbol: string) => Ratio | undefined,
  read: (series: Series) => T,
): T {
  const seriesOf = (name: string): Series | undefined => {
    const rate = shrinks(name);
    return rate && Series.of(1, [rate]);
  };
  return withEnoughTerms(4, (length) => read(expansion(atoms, seriesOf, length)(e)));
}

/** The limit as a symbol tends to 0, or undefined if it is infinite. */
export const limitAtZero = (atoms: Atoms, e: Expr, symbol: string): Ratio | undefined =>
  readSeries(
    atoms,
    e,
    (name) => (name === symbol ? Ratio.ONE : undefined),
    (series) => (series.start < 0 && !series.isEmpty ? undefined : series.at(0)),
  );
