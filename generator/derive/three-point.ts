/** A three-point scheme: its row is derived, fitted, verified, and made safe to compute. */
import { Atoms, tidy } from './algebra/atoms.js';
import { EXPANSION_CHECK } from './cas/solve.js';
import { Ratio } from './algebra/ratio.js';
import { atPath } from '../errors.js';
import { div, isNumber, mul, sym, type Expr } from '../language/expression/expr.js';
import { substitute, symbolsOf } from '../language/expression/traverse.js';
import { SafeForms } from './safe/safe-forms.js';
import { STEP, type Row, type Scheme } from './declaration/scheme.js';
import { samplesOf } from './declaration/symbols.js';
import { refuseAt } from './declaration/vocabulary.js';
import { cancellingValues, consistencyConditions } from './verify/conditions.js';
import { proveOrder } from './verify/order.js';
import { Truncation } from './verify/truncation.js';
import type { Context } from './context/context.js';
import { noteLimits } from './fit/limits.js';
import { fitFactor, type Fitted } from './fit/fit.js';
import { listOf, mapParts, rowFormulas, type Parts } from './declaration/parts.js';
import { deriveParts } from './rows/row.js';

export type ThreePoint = Pick<
  Scheme,
  | 'order'
  | 'options'
  | 'consistency'
  | 'fittedTo'
  | 'poles'
  | 'row'
  | 'unequalRow'
  | 'fittingFactor'
  | 'defect'
>;

const put = (parts: Parts, values: ReadonlyMap<string, Expr>): Parts =>
  mapParts(parts, (part) => substitute(part, values));

/** Brings in a factor that the declared row lacks. */
function withFactor(
  parts: Parts,
  { declaration: { fit }, vocabulary: { factor } }: Context,
): Parts {
  if (!fit || !factor) return parts;
  const isInRow = symbolsOf(...listOf(parts)).has(factor);
  if (isInRow && fit.multiplies)
    refuseAt(['fit', 'multiplies'], `${factor} is in the row already`, true);
  if (isInRow) return parts;
  const part =
    fit.multiplies ??
    refuseAt(
      ['fit', 'factor'],
      `${factor} is not in the row; put it there, or say which part it "multiplies"`,
    );
  return { ...parts, [part]: mul(sym(factor), parts[part]) };
}

/** The defaults: declared, or found by cancelling error terms. */
function defaultsOf(parts: Parts, context: Context): Map<string, Expr> {
  const { declaration, vocabulary } = context;
  const stated = new Map(
    vocabulary.options.flatMap((o) => (o.default ? [[o.name, o.default]] : [])),
  );
  const { cancelled } = vocabulary;
  for (const { name } of vocabulary.options) {
    if (stated.has(name) && cancelled.includes(name))
      refuseAt(['options', name], `${name} has a default, but "cancel" is to find it`);
    const isUsed = symbolsOf(...listOf(parts)).has(name);
    if (!declaration.driver && !isUsed && !cancelled.includes(name))
      refuseAt(['options', name], `the row does not depend on ${name}`, true);
    if (isUsed && !stated.has(name) && !cancelled.includes(name))
      refuseAt(['options', name], `${name} needs a default, or a place in "cancel"`, true);
  }
  return new Map([...stated, ...cancellingValues(put(parts, stated), context)]);
}

/** What to divide a row by, so that its source tends to f however its author scaled it. */
function scaleOf(parts: Parts, context: Context): Expr {
  const atoms = new Atoms();
  const { power, factor } = new Truncation(atoms, parts, context).weight;
  // A factor in the coefficients could vanish somewhere, and one in the step ratio has no name.
  const isPlain = factor.symbols.every((symbol) => symbol === 'eps');
  return atoms.toExpr((isPlain ? factor : Ratio.ONE).mul(Ratio.symbol(STEP, power)));
}

const scaled = (parts: Parts, scale: Expr): Parts =>
  isNumber(scale, 1) ? parts : mapParts(parts, (part) => tidy(div(part, scale)));

/** A row that never reads a or b was likely meant for equations that lack it. */
function hintFor(parts: Parts): string {
  const read = samplesOf(...listOf(parts)).map(({ coefficient }) => coefficient);
  const unread = (['a', 'b'] as const).filter((name) => !read.includes(name));
  return unread.length === 1 ? `; if it is for ${unread} = 0, declare "without: [${unread}]"` : '';
}

function safeRow(parts: Parts, forms: SafeForms): Row {
  const safe = mapParts(parts, (part) => forms.rewrite(part));
  return { ...safe, samples: samplesOf(...listOf(safe)), functions: { ...forms.functions } };
}

function unequalRowOf(text: string, defaults: Map<string, Expr>, equal: Context): Row {
  const context = { ...equal, unequal: true };
  const { fit, spline } = context.declaration;
  if (fit ?? spline) refuseAt(['steps'], 'fitting factors and splines are derived for equal steps');
  const { value, by } = deriveParts(text, context);
  const parts = scaled(value, scaleOf(put(value, defaults), context));
  context.notebook.note({
    kind: 'row',
    title: 'The row on unequal steps',
    text: 'The steps before and after the node are h_m and h_p.',
    by,
    check: EXPANSION_CHECK,
    formulas: rowFormulas(parts, true),
  });
  proveOrder(put(parts, defaults), context);
  return safeRow(parts, new SafeForms());
}

export function deriveThreePoint(text: string, context: Context): ThreePoint {
  const { declaration, vocabulary, notebook } = context;
  const { fit } = declaration;
  const { value, by } = deriveParts(text, context);
  const stated = withFactor(value, context);
  const fitting = new Map<string, Expr>();
  let fitted: Fitted | undefined;
  if (fit && vocabulary.factor) {
    const { factor } = vocabulary;
    fitted = atPath(['fit'], () => fitFactor(stated, fit, factor, context));
    fitting.set(factor, fitted.value);
    noteLimits(notebook, factor, fitted.form);
  }
  return atPath(['row'], () => {
    const defaults = defaultsOf(put(stated, fitting), context);
    const shown = scaled(stated, scaleOf(put(put(stated, fitting), defaults), context));
    notebook.note({
      kind: 'row',
      title: 'The row',
      text: "Any y' and y'' that are left become D1(y) and D2(y). The row is expanded, collected, and scaled so that H tends to f. The weights of y[-1], y[0] and y[1] are A/h^2 - B/(2h), C - 2A/h^2 and A/h^2 + B/(2h).",
      by,
      check: EXPANSION_CHECK,
      formulas: rowFormulas(shown, false),
    });
    const parts = put(shown, fitting);
    const { order, term } = proveOrder(put(parts, defaults), context);
    const names = [...defaults.keys()].filter((name) => symbolsOf(...listOf(parts)).has(name));
    const forms = new SafeForms();
    const row = safeRow(parts, forms);
    const { poles } = forms;
    return {
      order,
      defect: order
        ? undefined
        : `it does not converge: its truncation error starts with ${term}${hintFor(parts)}`,
      options: vocabulary.options.map((option) => ({
        ...option,
        default: defaults.get(option.name),
      })),
      consistency: order ? consistencyConditions(parts, names, context) : [],
      fittedTo: fitted?.layer,
      poles,
      row,
      fittingFactor: fitted && { value: forms.rewrite(fitted.value), functions: forms.functions },
      unequalRow:
        declaration.steps === 'unequal' ? unequalRowOf(text, defaults, context) : undefined,
    };
  });
}
