/** The solution of a fit, written as a person would, and put into the row. */
import { div, sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { substitute } from '../../language/expression/traverse.js';
import { Argument, operandsIn, Z } from '../algebra/argument.js';
import { tidy, type Atoms } from '../algebra/atoms.js';
import { Exponentials } from '../algebra/exponentials.js';
import { familiar } from '../algebra/hyperbolic-form.js';
import { Ratio } from '../algebra/ratio.js';
import { valueOf, type Solution } from '../cas/linear-system.js';
import type { Context } from '../context/context.js';
import type { Formula } from '../declaration/derivation.js';
import { mapParts, type Parts } from '../declaration/parts.js';
import { isCoefficient, mapPoints, samplesOf, valueAt } from '../declaration/symbols.js';
import type { Fit } from './fitted-row.js';

export interface Factor {
  readonly name: string;
  readonly value: Expr;
  /** The same as a function of `Z`, if its functions have one argument, and that argument. */
  readonly form?: Expr;
  readonly argument?: Expr;
  /** In a chain, the leading weights are solved for together, and the rest follow from them. */
  readonly role?: 'leading' | 'following';
}

/** In the coth form that papers print, where there is one. */
function inClosedForm(atoms: Atoms, name: string, solution: Solution): Factor {
  const solved = valueOf(Ratio.symbol(name), solution);
  const value = atoms.toExpr(solved);
  const argument =
    new Exponentials(atoms, [value]).arguments.length < 2 && Argument.in(atoms, value);
  if (!argument) return { name, value };
  const { form, scale } = familiar(atoms, argument.express(solved));
  const z = atoms.toExpr(argument.value.mul(Ratio.constant(scale)));
  return { name, value: substitute(form, new Map([[Z, z]])), form, argument: z };
}

/** Weights whose closed forms would be long quotients in the coefficients are given as a chain. */
export function factorsOf(atoms: Atoms, solution: Solution, context: Context): Factor[] {
  const { coupled, eliminated, numerators } = solution;
  const determinant = atoms.toExpr(solution.determinant);
  const isRational = !operandsIn(determinant, ...numerators.map((p) => atoms.toExpr(p))).length;
  const isChain = isRational
    ? coupled.length > 1 && samplesOf(determinant).length > 0
    : eliminated.size > 0;
  if (!isChain)
    return context.vocabulary.factors.map((name) => inClosedForm(atoms, name, solution));
  const leading = coupled.map((name, k): Factor => {
    if (!isRational) return inClosedForm(atoms, name, solution);
    const below = context.definitions.abbreviate('d', determinant);
    return { name, value: div(atoms.toExpr(numerators[k]), below) };
  });
  return [
    ...leading.map((factor): Factor => ({ ...factor, role: 'leading' })),
    ...[...eliminated].map(([name, value]): Factor => ({
      name,
      value: atoms.toExpr(value),
      role: 'following',
    })),
  ];
}

export const valuesOf = (factors: readonly Factor[]): Map<string, Expr> =>
  new Map(factors.map(({ name, value }) => [name, value]));

export function placed(factor: Factor, { at = 'node' }: Fit): Factor {
  if (at === 'node') return factor;
  const move = (e: Expr): Expr =>
    mapPoints(e, ({ name }) => (isCoefficient(name) ? valueAt(name, 0, at) : undefined));
  const { value, form, argument } = factor;
  return {
    ...factor,
    value: move(value),
    form: form && move(form),
    argument: argument && move(argument),
  };
}

/** One z serves all the factors if they share it; otherwise each is shown written out. */
export function factorFormulas(factors: readonly Factor[]): Formula[] {
  const given = factors.flatMap(({ argument }) => argument ?? []);
  const isShared = new Set(given.map((e) => printText(e))).size === 1;
  return [
    ...(isShared ? [{ left: sym(Z), right: given[0] }] : []),
    ...factors.map(({ name, value, form }) => ({
      left: sym(name),
      right: (isShared && form) || value,
    })),
  ];
}

/**
 * Defines the factors that keep their names, and gives the function that puts the others into a row.
 * Those are the weights that follow, which cancel in its parts, and a lone function of z, which is
 * cheapest when it is made safe together with what it multiplies.
 */
export function defineFactors(
  factors: readonly Factor[],
  { definitions }: Context,
): (parts: Parts) => Parts {
  const isPutIn = ({ role, form }: Factor): boolean =>
    role === 'following' || (!!form && factors.length === 1);
  const values = new Map(
    factors.map((factor) => {
      const { name, value, role } = factor;
      return [name, isPutIn(factor) ? value : definitions.keep(name, value, role === 'leading')];
    }),
  );
  const hasChain = factors.some(({ role }) => role);
  // Twice, since a weight that follows reads a leading one, which may have come to a number.
  const put = (part: Expr): Expr =>
    hasChain ? tidy(substitute(substitute(part, values), values)) : substitute(part, values);
  return (parts) => mapParts(parts, put);
}
