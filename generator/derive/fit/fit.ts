/** The fitting factor that makes a row exact on a layer function. */
import { Argument, operandOf, Z } from '../algebra/argument.js';
import { Atoms } from '../algebra/atoms.js';
import { SOLUTION_CHECK, solveFor } from '../cas/solve.js';
import { familiar } from '../algebra/hyperbolic-form.js';
import { Ratio } from '../algebra/ratio.js';
import { vanishes } from '../algebra/square-identities.js';
import { atPath } from '../../errors.js';
import { derivative } from '../../language/expression/derivative.js';
import {
  add,
  call,
  div,
  mul,
  num,
  pow,
  sub,
  sum,
  sym,
  ZERO,
} from '../../language/expression/expr.js';
import type { Expr } from '../../language/expression/expr.js';
import { canonicalName, quoted } from '../../language/input/names.js';
import { printText } from '../../language/expression/print-text.js';
import { dependsOn, rewrite, substitute } from '../../language/expression/traverse.js';
import { FACTOR_TITLE } from '../declaration/derivation.js';
import type { Declaration } from '../declaration/schema.js';
import { STEP } from '../declaration/scheme.js';
import { isCoefficient, mapPoints, valueAt } from '../declaration/symbols.js';
import { refuseAt } from '../declaration/vocabulary.js';
import type { Context } from '../context/context.js';
import { mapParts, rowFormulas, type Parts } from '../declaration/parts.js';

type Fit = NonNullable<Declaration['fit']>;

export interface Fitted {
  /** The factor, in the row's symbols. */
  readonly value: Expr;
  /** The factor as a function of `Z`, and what that stands for. */
  readonly form: Expr;
  readonly argument?: Expr;
  readonly layer: string;
}

const LAYER = ['fit', 'exact-on'];
const h = sym(STEP);
const at = (e: Expr, x: Expr): Expr => substitute(e, new Map([['x', x]]));

/** Moves the origin of each exponential or wave to x = 0, which a frozen row cannot notice. */
function centred(layer: Expr): Expr {
  return rewrite(layer, (e) => {
    const operand = operandOf(e);
    if (!operand || e.kind !== 'call' || !dependsOn(operand, 'x')) return undefined;
    const rate = derivative(operand, 'x');
    if (dependsOn(rate, 'x')) refuseAt(LAYER, `the argument of ${e.name} must be linear in x`);
    return call(e.name, mul(rate, sym('x')));
  });
}

function frozen(parts: Parts, fit: Fit, layer: Expr, { vocabulary }: Context): Parts {
  const settable = ['a', 'b', ...vocabulary.options.map(({ name }) => name)];
  const values = new Map(
    Object.entries(fit.with ?? {}).map(([key, text]) => {
      const [name, path] = [canonicalName(key) ?? key, ['fit', 'with', key]];
      if (!settable.includes(name))
        refuseAt(path, `${quoted(key)} is not one of ${settable.join(', ')}`, true);
      return [name, vocabulary.plain(text, path)];
    }),
  );
  return mapParts(parts, (part) => {
    const constant = mapPoints(part, ({ name, primes }) => {
      if (!isCoefficient(name)) return undefined;
      return primes === 0 && dependsOn(layer, name) ? sym(name) : ZERO;
    });
    return substitute(constant, values);
  });
}

/** The left side of a frozen row on the layer function, at the node x = node*h. */
function residualOn({ diffusion, convection, reaction }: Parts, layer: Expr, node: number): Expr {
  const [before, here, after] = [-1, 0, 1].map((k) => at(layer, mul(num(node + k), h)));
  return sum([
    mul(diffusion, div(sub(add(before, after), mul(num(2), here)), pow(h, num(2)))),
    mul(convection, div(sub(after, before), mul(num(2), h))),
    mul(reaction, here),
  ]);
}

/** The values of these expressions, with all functions of the step's multiples related. */
function related(atoms: Atoms, roots: Expr[]): { values: Ratio[]; argument?: Argument } {
  const argument = Argument.in(atoms, ...roots);
  const values = roots.map(atoms.toRatio).map((value) => argument?.express(value) ?? value);
  return { values, argument };
}

function allVanish(roots: Expr[]): boolean {
  const atoms = new Atoms();
  return related(atoms, roots).values.every((value) => vanishes(atoms, value));
}

/**
 * With y''' a constant times y', the values of the function at the nodes obey a recurrence of three
 * terms. A frozen row that is exact at three nodes running is then exact at all.
 */
const PROOF_NODES = [0, 1, 2];

function requireSimple(layer: Expr): void {
  const slopes = [layer];
  while (slopes.length < 5) slopes.push(derivative(slopes[slopes.length - 1], 'x'));
  const [, first, second, third, fourth] = slopes.map((e) => at(e, h));
  if (!dependsOn(layer, 'x') || !allVanish([sub(mul(fourth, first), mul(third, second))]))
    refuseAt(LAYER, 'expected one exponential or one wave in x, such as exp(-a*x/eps)');
}

export function fitFactor(parts: Parts, fit: Fit, factor: string, context: Context): Fitted {
  const { vocabulary, notebook } = context;
  const text = fit['exact-on'] ?? refuseAt(['fit'], 'a fit needs the key "exact-on"');
  const stated = vocabulary.plain(text, LAYER, 'x', 'a', 'b');
  const layer = centred(stated);
  atPath(LAYER, () => requireSimple(layer));
  const atoms = new Atoms();
  const row = mapParts(frozen(parts, fit, layer, context), (part) => atoms.tidy(part));
  const residuals = PROOF_NODES.map((node) => residualOn(row, layer, node));
  const { values, argument } = related(atoms, residuals);
  const equation =
    values.find((value) => value.symbols.includes(factor)) ??
    refuseAt(
      ['fit'],
      `${factor} drops out of the frozen row on this function, so it cannot be fitted`,
    );
  if (equation.top.span(factor).join() === '1,1')
    refuseAt(
      LAYER,
      `this would make ${factor} 0; in a fit, a and b are 0 unless the function names them`,
    );
  const { value: solved, by } = solveFor(atoms.toExpr(equation.top.primitive), factor);
  const { form, scale } = familiar(atoms, atoms.toRatio(solved));
  const z = argument && atoms.toExpr(argument.value.mul(Ratio.constant(scale)));
  const value = z ? substitute(form, new Map([[Z, z]])) : form;
  if (!allVanish(residuals.map((e) => substitute(e, new Map([[factor, value]])))))
    refuseAt(LAYER, `no ${factor} makes the row exact on this function at every node`);

  const unnamed = ['a', 'b', 'f']
    .filter((name) => !dependsOn(layer, name))
    .map((name) => [name, 0]);
  const held = [...unnamed, ...Object.entries(fit.with ?? {})].map((pair) => pair.join(' = '));
  notebook.note({
    kind: 'fit',
    title: 'The frozen row',
    text: `With constant coefficients, and ${held.join(', ')}, the layer function is to solve the row.`,
    by: 'layerfit',
    formulas: [{ left: sym('y'), right: stated }, ...rowFormulas(row, false, true)],
  });
  const end = fit.at === 'node' ? undefined : fit.at;
  const placed = (e: Expr): Expr =>
    mapPoints(e, ({ name }) => (end && isCoefficient(name) ? valueAt(name, 0, end) : undefined));
  const fitted = { value: placed(value), form: placed(form), argument: z && placed(z) };
  notebook.note({
    kind: 'fit',
    title: FACTOR_TITLE,
    text: `The frozen row is solved for ${factor}, which is then taken at ${end ? `the ${end} end of the domain` : 'each node'}.`,
    by,
    check: `${SOLUTION_CHECK}; in the form shown, it makes the frozen row exact at every node`,
    formulas: [
      ...(fitted.argument ? [{ left: sym(Z), right: fitted.argument }] : []),
      { left: sym(factor), right: fitted.form },
    ],
  });
  return { ...fitted, layer: printText(stated) };
}
