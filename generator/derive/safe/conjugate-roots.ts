/**
 * Exponentials of the two roots u and v of one quadratic. Roots that lie apart are found with no
 * cancellation, and complex or equal ones give a form in real numbers that never divides by u - v.
 */
import {
  add,
  call,
  div,
  num,
  ONE,
  pow,
  sub,
  sym,
  ZERO,
  type Expr,
} from '../../language/expression/expr.js';
import { less, piecewise } from '../../language/expression/piecewise.js';
import { EXP, rootIn, SIN } from '../algebra/argument.js';
import type { Atoms } from '../algebra/atoms.js';
import { readSeries } from '../algebra/expansion.js';
import { isPositive } from '../algebra/positive-symbols.js';
import { Ratio } from '../algebra/ratio.js';
import { isRoot, reduced, withSquare } from '../algebra/square-identities.js';
import { quotientOf } from './quotient.js';
import { byRanges, type Tools, type Variable } from './ranges.js';

const [U, V, EXP_U, EXP_V, EXP_M, J] = ['@u', '@v', '@expu', '@expv', '@expm', '@j'];
const [u, v] = [U, V].map((name) => Ratio.symbol(name));
const TWO = Ratio.constant(2);

export interface Roots {
  readonly sum: Ratio;
  readonly product: Ratio;
  /** The expression, in u, v and their exponentials. */
  readonly value: Ratio;
}

const put = (value: Ratio, values: Record<string, Ratio>): Ratio =>
  value.substitute(new Map(Object.entries(values)));

/** Solves each relation for a symbol of the row, and puts that into the value. */
function inRoots(value: Ratio, [relation, ...rest]: readonly Ratio[]): Ratio {
  if (!relation) return value;
  const candidates = relation.top.symbols.filter((s) => s !== U && s !== V && !isPositive(s));
  const [solved = {}] = candidates.flatMap((name): Record<string, Ratio>[] => {
    const root = rootIn(relation.top, name);
    return root ? [{ [name]: root }] : [];
  });
  return inRoots(
    put(value, solved),
    rest.map((other) => put(other, solved)),
  );
}

/** Undefined unless the two arguments are such roots. `inline` writes out the names that hide a root. */
export function asRoots(
  value: Ratio,
  [first, second, ...more]: readonly Variable[],
  inline: (e: Expr) => Expr,
  { atoms }: Pick<Tools, 'atoms'>,
): Roots | undefined {
  const hasRoot = ({ symbols }: Ratio): boolean => symbols.some(isRoot);
  const [p, q] = [first, second].map(({ z }) => atoms.toRatio(inline(atoms.toExpr(z))));
  const sign = hasRoot(p.add(q)) ? -1 : 1;
  const turned = (z: Ratio): Ratio => z.mul(Ratio.constant(sign));
  const [sum, product] = [p.add(turned(q)), reduced(atoms, p.mul(turned(q)))];
  if (more.length || !hasRoot(p) || hasRoot(sum) || hasRoot(product)) return undefined;
  const exponentials = {
    [first.exp]: Ratio.symbol(EXP_U),
    [second.exp]: Ratio.symbol(EXP_V, sign),
  };
  const relations = [
    first.z.sub(u),
    turned(second.z).sub(v),
    sum.sub(u.add(v)),
    product.sub(u.mul(v)),
  ];
  const written = inRoots(put(value, exponentials), relations);
  const swapped = { [U]: v, [V]: u, [EXP_U]: Ratio.symbol(EXP_V), [EXP_V]: Ratio.symbol(EXP_U) };
  return put(written, swapped).sub(written).isZero ? { sum, product, value: written } : undefined;
}

/**
 * For roots m + j and m - j that are complex or close, in j^2 alone. Half of j is used, so that
 * 1 - cos(omega) keeps its digits.
 */
function inDiscriminant(
  value: Ratio,
  [middle, square, spread]: readonly Expr[],
  tools: Tools,
): Expr {
  const { atoms, names, forms } = tools;
  const [half, isComplex] = [div(spread, num(2)), less(square, ZERO)];
  const [sinc, sinhc] = [Ratio.symbol(SIN), Ratio.symbol(EXP).sub(Ratio.symbol(EXP, -1))].map(
    (odd) => forms.overLeadingTerm(odd, half),
  );
  const [s, c, m, d] = [
    names.abbreviate('sinc', piecewise(sinc, isComplex, sinhc)),
    names.abbreviate('cosine', piecewise(call('cos', half), isComplex, call('cosh', half))),
    middle,
    square,
  ].map(atoms.toRatio);
  const j = Ratio.symbol(J);
  const bend = d.mul(s.pow(2)).div(TWO);
  const [even, odd] = [Ratio.ONE.add(bend), j.mul(s).mul(c)];
  const values = {
    [U]: m.add(j),
    [V]: m.sub(j),
    [EXP_U]: Ratio.symbol(EXP_M).mul(even.add(odd)),
    [EXP_V]: Ratio.symbol(EXP_M).mul(even.sub(odd)),
  };
  const [top, bottom] = Object.values(quotientOf(value)).map((side) =>
    withSquare(
      withSquare(put(Ratio.of(side), values), J, d),
      c.symbols[0],
      Ratio.ONE.add(bend.div(TWO)),
    ),
  );
  // A value that is symmetric in the roots has j on both sides of its line, or on neither.
  return byRanges(top.div(bottom), [{ exp: EXP_M, z: m }], tools);
}

/** The limit as both roots vanish, if a divisor holds both and the value is 0/0 there. */
function atOrigin(value: Ratio, atoms: Atoms): Ratio | undefined {
  if (!value.bottom.some(({ symbols }) => symbols.includes(EXP_U) && symbols.includes(EXP_V)))
    return undefined;
  const [expU, expV] = [U, V].map((root) => atoms.toRatio(call('exp', sym(root))));
  const whole = atoms.toExpr(put(value, { [EXP_U]: expU, [EXP_V]: expV }));
  const shrinks = (name: string): Ratio | undefined =>
    name === U || name === V ? Ratio.symbol(name) : undefined;
  const limit = readSeries(atoms, whole, shrinks, (series) =>
    series.start < 0 && !series.isEmpty ? u : series.at(0),
  );
  return limit.symbols.some((name) => name === U || name === V) ? undefined : limit;
}

export function byRoots({ sum, product, value }: Roots, tools: Tools): Expr {
  const { atoms, names } = tools;
  const middle = names.abbreviate('m', atoms.toExpr(sum.div(TWO)));
  const both = names.abbreviate('p', atoms.toExpr(product));
  const square = atoms.toExpr(atoms.toRatio(middle).pow(2).sub(atoms.toRatio(both)));
  const discriminant = names.abbreviate('discriminant', square);
  const spread = names.abbreviate('spread', call('sqrt', call('abs', discriminant)));
  const larger = names.abbreviate(
    'z_',
    piecewise(sub(middle, spread), less(middle, ZERO), add(middle, spread)),
  );
  const smaller = names.abbreviate(
    'z_',
    piecewise(div(both, larger), less(ZERO, call('abs', larger)), ZERO),
  );
  const [first, second] = [larger, smaller].map(atoms.toRatio);
  const closeness = div(pow(middle, num(2)), num(16));
  const variables = [
    { exp: EXP_U, z: first },
    { exp: EXP_V, z: second, isSmaller: true },
  ];
  const apart = byRanges(put(value, { [U]: first, [V]: second }), variables, tools);
  const origin = atOrigin(value, atoms);
  return piecewise(
    inDiscriminant(value, [middle, discriminant, spread], tools),
    less(discriminant, piecewise(closeness, less(closeness, ONE), ONE)),
    origin ? piecewise(apart, less(ZERO, call('abs', larger)), atoms.toExpr(origin)) : apart,
  );
}
