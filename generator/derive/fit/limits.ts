/** How a fitting factor behaves for small and for large arguments, and where it is infinite. */
import { Argument, COS, isInZ, operandsIn, SIN, Z } from '../algebra/argument.js';
import { Atoms } from '../algebra/atoms.js';
import { isStep } from '../algebra/collect.js';
import { limitAtZero, readSeries } from '../algebra/expansion.js';
import { forLargeZ } from '../algebra/hyperbolic-form.js';
import { Ratio } from '../algebra/ratio.js';
import { div, num, ONE, pow, sum, sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { Rational } from '../../language/expression/rational.js';
import { substitute, symbolsOf, termsOf } from '../../language/expression/traverse.js';
import { polesOf } from '../safe/poles.js';
import { isEven, quotientOf } from '../safe/quotient.js';
import type { Formula } from '../declaration/derivation.js';
import type { Notebook } from '../context/notebook.js';

const SHOWN_POLES = 2;
const MOST_ORDERS = 12;

/** z shrinks with the step, so a step that stands beside it in the form shrinks too. */
const shrinks = (name: string): Ratio | undefined =>
  name === Z || isStep(name) ? Ratio.symbol(name) : undefined;

/** The first two orders of the series. */
const firstTerms = (atoms: Atoms, form: Expr): Expr =>
  readSeries(atoms, form, shrinks, (series) => {
    const terms = [series.leading];
    for (let k = series.start + 1; terms.length < 2 && k < series.start + MOST_ORDERS; k++)
      if (!series.at(k).isZero) terms.push(series.at(k));
    return sum(terms.flatMap((term) => termsOf(atoms.toExpr(term))));
  });

/** A limit where it is a number, else the part that outgrows the rest. */
function atInfinity(atoms: Atoms, value: Ratio): Pick<Formula, 'right' | 'remark'> {
  const large = forLargeZ(atoms, value);
  const inInverse = substitute(large, new Map([[Z, div(ONE, sym(Z))]]));
  const isPure = !operandsIn(large).length && ![...symbolsOf(large)].some(isStep);
  const limit = isPure ? limitAtZero(atoms, inInverse, Z) : undefined;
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
  const even = isEven(quotientOf(value)) && value.symbols.every((name) => !isStep(name));
  const poles = polesOf(value).filter((pole) => pole > 0 || !even);
  const named = (text: string): string => text.replace(/\bz\b/g, printText(notebook.own('z')));
  const sentences = [
    even ? 'The factor is even in z, so it serves a layer at either end.' : '',
    poles.length || !value.symbols.every(isInZ) ? '' : 'It has no pole.',
    'The kernel uses a series near z = 0, and a form that cannot overflow for large z.',
  ];
  notebook.note({
    kind: 'fit',
    title: 'Limits of the factor',
    text: named(sentences.filter(Boolean).join(' ')),
    by: 'layerfit',
    check: 'the kernel agrees with high-precision values in each range',
    formulas: [
      ...limits.map((limit) => ({ ...limit, left: sym(factor), approximate: true })),
      ...poles.slice(0, SHOWN_POLES).map(poleFormula),
    ].map((formula) => ({ ...formula, remark: named(formula.remark ?? '') })),
  });
}
