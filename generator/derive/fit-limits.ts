/** How a fitting factor behaves for small and for large arguments, and where it is infinite. */
import { Argument, COS, SIN, Z } from '../algebra/argument.js';
import { Atoms } from '../algebra/atoms.js';
import { expansion, withEnoughTerms } from '../algebra/expansion.js';
import { forLargeZ } from '../algebra/familiar.js';
import { Ratio } from '../algebra/ratio.js';
import { Series } from '../algebra/series.js';
import { num, sum, sym, type Expr } from '../expression/expr.js';
import { Rational } from '../expression/rational.js';
import { polesOf } from '../safe/poles.js';
import type { Formula } from '../scheme/derivation.js';
import type { Notebook } from './notebook.js';

const SHOWN_POLES = 2;

function firstTerms(atoms: Atoms, form: Expr): Expr {
  const small = Series.of(1, [Ratio.ONE]);
  return withEnoughTerms(8, (length) => {
    const series = expansion(atoms, (name) => (name === Z ? small : undefined), length)(form);
    const terms: Expr[] = [];
    for (let k = series.start; terms.length < 2; k++)
      if (!series.at(k).isZero) terms.push(atoms.toExpr(series.at(k).mul(Ratio.symbol(Z, k))));
    return sum(terms);
  });
}

/** `form` is a function of `Z`. */
export function noteLimits(notebook: Notebook, factor: string, form: Expr): void {
  const atoms = new Atoms();
  const value = Argument.in(atoms, form)?.express(atoms.toRatio(form));
  if (!value) return;
  const left = sym(factor);
  const formulas: Formula[] = [
    { left, right: firstTerms(atoms, form), remark: 'to two terms, as z -> 0' },
  ];
  if (!value.symbols.some((name) => name === SIN || name === COS))
    formulas.push({ left, right: forLargeZ(atoms, value), remark: 'as z -> infinity' });
  const poles = polesOf(value).filter((pole) => pole > 0);
  for (const pole of poles.slice(0, SHOWN_POLES))
    formulas.push({
      left: sym(Z),
      right: num(Rational.parse(pole.toPrecision(5))),
      remark: 'is a pole',
    });
  notebook.note({
    kind: 'fit',
    title: 'Limits of the factor',
    text: `The kernel uses a series near z = 0, and a form that cannot overflow for large z.${poles.length ? '' : ' The factor has no pole in z.'}`,
    by: 'layerfit',
    check: 'the kernel agrees with high-precision values in each range',
    formulas,
  });
}
