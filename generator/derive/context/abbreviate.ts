/** A sum of multiples of y and f, with a name for each factor that is too long to repeat. */
import { LayerfitError } from '../../errors.js';
import { add, div, mul, product, sum, type Expr } from '../../language/expression/expr.js';
import type { Rational } from '../../language/expression/rational.js';
import { substitute } from '../../language/expression/traverse.js';
import { Argument, isFunctionOfZ, operandsIn, Z } from '../algebra/argument.js';
import type { Atoms } from '../algebra/atoms.js';
import { isStep } from '../algebra/collect.js';
import { readSeries } from '../algebra/expansion.js';
import { familiar } from '../algebra/hyperbolic-form.js';
import { isPositive } from '../algebra/positive-symbols.js';
import { Ratio } from '../algebra/ratio.js';
import { reduced } from '../algebra/square-identities.js';
import type { Context } from './context.js';

const MOST_UNNAMED_TERMS = 3;

export interface LinearForm {
  readonly isOperand: (symbol: string) => boolean;
  /** The middle of the cell that the names belong to, and the symbol for its slope. */
  readonly cell?: Rational;
  readonly slope?: Expr;
}

/** A function of one argument in its coth form, with the argument named z. */
function inFamiliarForm(atoms: Atoms, e: Expr, name: (stem: string, e: Expr) => Expr): Expr {
  const argument = Argument.in(atoms, e);
  const value = argument?.express(atoms.toRatio(e));
  const others = value?.symbols.filter((symbol) => !isFunctionOfZ(symbol)).map(atoms.meaningOf);
  if (!argument || !value || operandsIn(...(others ?? [])).length) return e;
  const { form, scale } = familiar(atoms, value);
  const z = name('z', atoms.toExpr(argument.value.mul(Ratio.constant(scale))));
  return substitute(form, new Map([[Z, z]]));
}

/** The leading term for short steps, if that is the same for all coefficients; else 0. */
function plainLeadingTerm(atoms: Atoms, value: Ratio, { definitions }: Context): Ratio {
  const shrinks = (name: string): Ratio | undefined =>
    isStep(name) ? Ratio.symbol(name) : undefined;
  try {
    const whole = definitions.inlined(atoms.toExpr(value));
    const leading = reduced(
      atoms,
      readSeries(atoms, whole, shrinks, (series) => series.leading),
    );
    return leading.symbols.every(isPositive) ? leading : Ratio.ZERO;
  } catch (error) {
    // The proof of the order reports what has no series.
    if (error instanceof LayerfitError) return Ratio.ZERO;
    throw error;
  }
}

export function abbreviated(atoms: Atoms, value: Ratio, form: LinearForm, context: Context): Expr {
  const name = (stem: string, e: Expr): Expr => context.definitions.abbreviate(stem, e, form.cell);
  const isPlain = ({ top, bottom }: Ratio): boolean =>
    top.terms.length <= MOST_UNNAMED_TERMS &&
    bottom.every((factor) => factor.symbols.every(isPositive)) &&
    !operandsIn(...top.symbols.map(atoms.meaningOf)).length;
  const named = (factor: Ratio): Expr => {
    const whole = atoms.toExpr(factor);
    if (isPlain(factor)) return whole;
    if (operandsIn(whole).length) return name('c_', inFamiliarForm(atoms, whole, name));
    const below = factor.bottom.map((p) =>
      p.terms.length > MOST_UNNAMED_TERMS ? name('d', atoms.toExpr(p)) : atoms.toExpr(p),
    );
    return name('c_', div(atoms.toExpr(factor.top), product(below)));
  };
  return sum(
    value.top.groupedBy(form.isOperand).map(([power, top]) => {
      const [operand, factor] = [atoms.toExpr(power), Ratio.of(top, value.bottom)];
      const isSlope = form.slope && atoms.toPolynomial(form.slope).key === power.key;
      if (!isSlope || isPlain(factor)) return mul(named(factor), operand);
      // The two cells' leading terms cancel in the row, which they must do exactly.
      const leading = plainLeadingTerm(atoms, factor, context);
      return mul(add(atoms.toExpr(leading), named(factor.sub(leading))), operand);
    }),
  );
}
