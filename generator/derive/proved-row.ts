/** The row for one kind of steps: it is derived, fitted, scaled and proved. */
import { atPath } from '../errors.js';
import { div, isNumber, mul, sym, type Expr } from '../language/expression/expr.js';
import { dependsOn, symbolsOf } from '../language/expression/traverse.js';
import { inliner } from '../optimise/named-values.js';
import { Atoms, tidy } from './algebra/atoms.js';
import { STEP_RATIO } from './algebra/positive-symbols.js';
import { Ratio } from './algebra/ratio.js';
import { EXPANSION_CHECK } from './cas/expand.js';
import type { Context } from './context/context.js';
import { listOf, mapParts, rowFormulas, type Parts } from './declaration/parts.js';
import { EPS, STEP, STEP_BEFORE } from './declaration/scheme.js';
import { refuseAt } from './declaration/vocabulary.js';
import { fitFactors, type Fitted } from './fit/fit.js';
import { Premises } from './rows/premises.js';
import { deriveParts, rowPath } from './rows/row.js';
import { cancellingValues } from './verify/conditions.js';
import { OrderProof } from './verify/order.js';
import { limitingRows, type LimitingRow } from './verify/pieces.js';
import { inSteps, Truncation } from './verify/truncation.js';

export interface ProvedRow {
  /** As it is shown, with its factors by name, and with their values. */
  readonly shown: Parts;
  readonly parts: Parts;
  readonly fitted?: Fitted;
  readonly defaults: ReadonlyMap<string, Expr>;
  readonly proof: OrderProof;
}

/** An abbreviation that holds a factor is written out, since the row must be solved for that. */
function withFactorsInSight(parts: Parts, { definitions, vocabulary }: Context): Parts {
  const hiding = definitions.all.filter(({ value }) =>
    vocabulary.factors.some((factor) => dependsOn(definitions.inlined(value), factor)),
  );
  return hiding.length ? mapParts(mapParts(parts, inliner(hiding)), tidy) : parts;
}

/** Brings in a factor that the declared row lacks. */
function withFactors(parts: Parts, { declaration: { fit }, vocabulary }: Context): Parts {
  const { factors } = vocabulary;
  const inRow = symbolsOf(...listOf(parts));
  const [missing, ...more] = factors.filter((factor) => !inRow.has(factor));
  if (!missing && fit?.multiplies)
    refuseAt(['fit', 'multiplies'], `${factors.join(', ')} is in the row already`, true);
  if (!missing) return parts;
  const part = more.length ? undefined : fit?.multiplies;
  if (part) return { ...parts, [part]: mul(sym(missing), parts[part]) };
  const advice = more.length ? '' : ', or say which part it "multiplies"';
  return refuseAt(['fit', 'factor'], `${missing} is not in the row; put it there${advice}`);
}

/** The symbols that a row reads, through its local values and in its conditions too. */
export function symbolsRead(parts: Parts, { definitions, switches }: Context): Set<string> {
  return symbolsOf(...[...listOf(parts), ...switches.conditions.values()].map(definitions.inlined));
}

function checkOptions(parts: Parts, context: Context): void {
  const { declaration, vocabulary, unequal } = context;
  const read = symbolsRead(parts, context);
  // A driver has options of its own, and so may a piece for the fine part of a mesh.
  const isAllRead = !declaration.driver && (unequal || declaration.steps !== 'unequal');
  for (const { name, default: value } of vocabulary.options) {
    const path = ['options', name];
    if (vocabulary.cancelled.includes(name)) {
      if (value) refuseAt(path, `${name} has a default, but "cancel" is to find it`);
    } else if (isAllRead && !read.has(name))
      refuseAt(path, `the row does not depend on ${name}`, true);
    else if (read.has(name) && !value)
      refuseAt(path, `${name} needs a default, or a place in "cancel"`, true);
  }
}

/** Declared, or found by cancelling error terms. `equal` is the row for equal steps, once it is known. */
function defaultsOf(parts: Parts, context: Context, equal?: ProvedRow): Map<string, Expr> {
  checkOptions(parts, context);
  const { options, cancelled } = context.vocabulary;
  const stated = new Map(options.flatMap((o) => (o.default ? [[o.name, o.default]] : [])));
  if (!cancelled.length) return new Map(equal?.defaults ?? stated);
  const [row] = limitingRows(parts, stated, context);
  return new Map([
    ...(equal?.defaults ?? stated),
    ...cancellingValues(row.parts, context, equal?.defaults),
  ]);
}

/** What to divide a row by, so that its source tends to f however its author scaled it. */
function scaleOf(
  rows: readonly LimitingRow[],
  context: Context,
): { scale: Expr; tendsToF: boolean } {
  const atoms = new Atoms();
  const [first, ...others] = rows.map((row) => new Truncation(atoms, row.parts, context).weight);
  const { power, factor } = first;
  // A factor in the coefficients could vanish somewhere.
  const isPlain = factor.symbols.every((symbol) => symbol === EPS || symbol === STEP_RATIO);
  const step = Ratio.symbol(context.unequal ? STEP_BEFORE : STEP, power);
  return {
    scale: atoms.toExpr((isPlain ? inSteps(factor) : Ratio.ONE).mul(step)),
    tendsToF: isPlain && others.every((w) => w.power === power && w.factor.sub(factor).isZero),
  };
}

function rowText({ unequal }: Context, tendsToF: boolean): string {
  const limit = tendsToF ? 'f' : 'a multiple of f';
  return unequal
    ? `The steps before and after the node are h_m and h_p. The row is scaled so that H tends to ${limit}.`
    : `Any y' and y'' that are left become D1(y) and D2(y). The row is expanded, collected, and scaled so that H tends to ${limit}. The weights of y[-1], y[0] and y[1] are A/h^2 - B/(2h), C - 2A/h^2 and A/h^2 + B/(2h).`;
}

export function provedRow(context: Context, equal?: ProvedRow): ProvedRow {
  const { declaration, notebook, unequal } = context;
  const { fit } = declaration;
  const premises = new Premises(context);
  const { value, by } = deriveParts(premises, context);
  const stated = withFactors(withFactorsInSight(value, context), context);
  const fitted = fit && atPath(['fit'], () => fitFactors(stated, fit, premises, context));
  return atPath(rowPath(context), () => {
    const unscaled = fitted ? fitted.put(stated) : stated;
    const defaults = defaultsOf(unscaled, context, equal);
    const rowsOf = (parts: Parts): LimitingRow[] => limitingRows(parts, defaults, context);
    const { scale, tendsToF } = scaleOf(rowsOf(unscaled), context);
    const shown = isNumber(scale, 1) ? stated : mapParts(stated, (part) => tidy(div(part, scale)));
    notebook.note({
      kind: 'row',
      title: 'The row',
      text: rowText(context, tendsToF),
      by,
      ownPart: 'collects and scales what it expands',
      check: EXPANSION_CHECK,
      formulas: rowFormulas(shown, unequal),
    });
    const parts = fitted ? fitted.put(shown) : shown;
    return { shown, parts, fitted, defaults, proof: new OrderProof(rowsOf(parts), context) };
  });
}
