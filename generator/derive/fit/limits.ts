/** How a fitting factor behaves for small and for large arguments, and where it is infinite. */
import { Argument, COS, isInZ, operandsIn, SIN, Z } from '../algebra/argument.js';
import { Atoms } from '../algebra/atoms.js';
import { expansion, limitAtZero, withEnoughTerms } from '../algebra/expansion.js';
import { forLargeZ } from '../algebra/hyperbolic-form.js';
import { Ratio } from '../algebra/ratio.js';
import { Series } from '../algebra/series.js';
import { div, num, ONE, pow, sum, sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { Rational } from '../../language/expression/rational.js';
import { substitute } from '../../language/expression/traverse.js';
import { polesOf } from '../safe/poles.js';
import { isEven, quotientOf } from '../safe/quotient.js';
import type { Formula } from '../declaration/derivation.js';
import type { Notebook } from '../context/notebook.js';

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

/** A limit where it is finite and holds no z, else the part that outgrows the rest. */
function atInfinity(atoms: Atoms, value: Ratio): Pick<Formula, 'right' | 'remark'> {
  const large = forLargeZ(atoms, value);
  const inInverse = substitute(large, new Map([[Z, div(ONE, sym(Z))]]));
  const limit = operandsIn(large).length ? undefined : limitAtZero(atoms, inInverse, Z);
  const tends = limit ? `, which tends to ${printText(atoms.toExpr(limit))}` : '';
  return { right: large, remark: `as z -> infinity${tends}` };
}

/** A pole whose square is a short fraction is given exactly. */
function poleFormula(pole: number): Formula {
  const digits = pole.toPrecision(5);
  const square = Rational.of(Math.round(pole * pole * 60), 60);
  return Math.abs(square.toNumber() - pole * pole) < 1e-8
    ? { left: pow(sym(Z), num(2)), right: num(square), remark: `a pole, at z = ${digits}` }
    : { left: sym(Z), right: num(Rational.parse(digits)), remark: 'a pole', approximate: true };
}

/** `form` is a function of `Z`. */
export function noteLimits(notebook: Notebook, factor: string, form: Expr): void {
  const atoms = new Atoms();
  const value = Argument.in(atoms, form)?.express(atoms.toRatio(form));
  if (!value) return;
  const isWave = value.symbols.some((name) => name === SIN || name === COS);
  const limits = [
    { right: firstTerms(atoms, form), remark: 'as z -> 0' },
    ...(isWave ? [] : [atInfinity(atoms, value)]),
  ];
  const even = isEven(quotientOf(value));
  const poles = polesOf(value).filter((pole) => pole > 0 || !even);
  const sentences = [
    even ? 'The factor is even in z, so it serves a layer at either end.' : '',
    poles.length || !value.symbols.every(isInZ) ? '' : 'It has no pole.',
    'The kernel uses a series near z = 0, and a form that cannot overflow for large z.',
  ];
  notebook.note({
    kind: 'fit',
    title: 'Limits of the factor',
    text: sentences.filter(Boolean).join(' '),
    by: 'layerfit',
    check: 'the kernel agrees with high-precision values in each range',
    formulas: [
      ...limits.map((limit) => ({ ...limit, left: sym(factor), approximate: true })),
      ...poles.slice(0, SHOWN_POLES).map(poleFormula),
    ],
  });
}
