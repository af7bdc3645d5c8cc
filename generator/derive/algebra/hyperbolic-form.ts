/** A rational function of z and exp(z) in the coth or sinh form that papers print. */
import { call, mul, num, sym, type Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { EXP, COS, SIN, Z } from './argument.js';
import type { Atoms } from './atoms.js';
import { productOf } from './factor.js';
import { exponentIn, type Polynomial } from './polynomial.js';
import { Ratio } from './ratio.js';
import { withSquare } from './square-identities.js';

export interface Familiar {
  /** A function of `Z`, which now stands for `scale` times the old argument. */
  readonly form: Expr;
  readonly scale: Rational;
}

/** The largest m for which these are polynomials in exp(m*z). 0 if they hold no exp(z). */
export function exponentStride(polynomials: readonly Polynomial[], exp = EXP): number {
  return polynomials
    .flatMap((p) => p.terms.map((term) => Rational.of(exponentIn(term.monomial, exp))))
    .reduce((common, exponent) => common.gcd(exponent), Rational.ZERO)
    .toNumber();
}

/** With a value in place of this power of a symbol, of which `p` holds whole powers alone. */
export const withPower = (p: Polynomial, symbol: string, stride: number, value: Ratio): Ratio =>
  Ratio.sum(
    p
      .groupedBy((name) => name === symbol)
      .map(([power, factor]) => Ratio.of(factor).mul(value.pow(power.span(symbol)[0] / stride))),
  );

export function familiar(atoms: Atoms, value: Ratio): Familiar {
  const plain = { form: atoms.toExpr(value), scale: Rational.ONE };
  const parts = [value.top, productOf(value.bottom)];
  const stride = exponentStride(parts);
  if (!stride || value.symbols.some((name) => name === SIN || name === COS)) return plain;

  const scale = Rational.of(stride, 2);
  const [coth, sinh, tanh] = ['coth', 'sinh', 'tanh'].map((name) =>
    atoms.toRatio(call(name, sym(Z))),
  );
  const exponential = coth.add(Ratio.ONE).div(coth.sub(Ratio.ONE));
  const rescaled = new Map([[Z, Ratio.symbol(Z).div(Ratio.constant(scale))]]);
  const [top, bottom] = parts.map((p) =>
    withPower(p, EXP, stride, exponential).substitute(rescaled),
  );
  const inCoth = top.div(bottom);
  const inSinh = withSquare(inCoth, coth.symbols[0], Ratio.ONE.add(sinh.pow(-2)));
  const inTanh = inCoth.substitute(new Map([[coth.symbols[0], tanh.pow(-1)]]));
  const [best] = [inCoth, inSinh, inTanh]
    .map((r) => atoms.toExpr(r))
    .sort((p, q) => p.size - q.size);
  // A form in exp alone wins where it is much shorter, as for z/(exp(z) - 1).
  return best.size <= plain.form.size + 4 ? { form: best, scale } : plain;
}

/** What is left for large z, once the smaller powers of exp(z) are dropped. */
export function forLargeZ(atoms: Atoms, value: Ratio): Expr {
  const [[top, above], [bottom, below]] = [value.top, productOf(value.bottom)].map(
    (p): [Ratio, number] => [Ratio.of(p.coefficient(EXP, p.span(EXP)[1])), p.span(EXP)[1]],
  );
  const rational = atoms.toExpr(top.div(bottom));
  return above === below ? rational : mul(rational, call('exp', mul(num(above - below), sym(Z))));
}
