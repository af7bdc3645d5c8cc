/** An even function of k*h, with k = sqrt(-b/eps), is real for b > 0 too: there it is one of waves. */
import { call, neg, ZERO, type Expr } from '../../language/expression/expr.js';
import { less } from '../../language/expression/piecewise.js';
import { Rational } from '../../language/expression/rational.js';
import type { Atoms } from '../algebra/atoms.js';
import { Exponentials } from '../algebra/exponentials.js';
import { exponentStride, withPower } from '../algebra/hyperbolic-form.js';
import { Ratio } from '../algebra/ratio.js';
import { isRoot, reduced, withSquare } from '../algebra/square-identities.js';
import { quotientOf } from './quotient.js';

const I = '@i';

/** The expression where its one rate is imaginary, and the condition for that. Undefined if it is not real there. */
export function forImaginaryRate(
  atoms: Atoms,
  e: Expr,
): { value: Expr; condition: Expr } | undefined {
  const exponentials = new Exponentials(atoms, [e]);
  const [z, ...others] = exponentials.arguments;
  const root = z?.symbols.find(isRoot);
  if (!root || others.length || !z.top.isUnit || z.top.span(root)[0] !== 1) return undefined;
  const [square] = (atoms.meaningOf(root) as Expr & { kind: 'call' }).args;
  const [i, rate] = [Ratio.symbol(I), atoms.toRatio(call('sqrt', neg(square)))];
  const whole = quotientOf(exponentials.express(e));
  const [exp] = exponentials.basicsOf(z)[0].symbols;
  const stride = exponentStride(Object.values(whole), exp);
  if (!stride) return undefined;
  // In the tangent of half the angle, sines and cosines have no identity that could hide a common zero.
  const half = z.substitute(new Map([[root, rate]])).mul(Ratio.constant(Rational.of(stride, 2)));
  const turn = i.mul(atoms.toRatio(call('tan', atoms.toExpr(half))));
  const rotation = Ratio.ONE.add(turn).div(Ratio.ONE.sub(turn));
  const [over, under] = Object.values(whole).map((side) =>
    withPower(side, exp, stride, rotation).substitute(new Map([[root, i.mul(rate)]])),
  );
  const real = (value: Ratio): Ratio => reduced(atoms, withSquare(value, I, Ratio.ONE.neg()));
  const [top, bottom] = Object.values(quotientOf(over.div(under))).map((side) =>
    real(Ratio.of(side)),
  );
  const conjugate = bottom.substitute(new Map([[I, i.neg()]]));
  const [above, below] = [top, bottom].map((side) => real(side.mul(conjugate)));
  if (above.symbols.includes(I)) return undefined;
  return { value: atoms.toExpr(above.div(below)), condition: less(square, ZERO) };
}
