/** A three-point scheme: its proved rows for equal and unequal steps, made safe and cheap. */
import { atPath } from '../errors.js';
import type { Expr } from '../language/expression/expr.js';
import { printText } from '../language/expression/print-text.js';
import { symbolsOf } from '../language/expression/traverse.js';
import { inliner, valuesBehind } from '../optimise/named-values.js';
import { newContext, type Context } from './context/context.js';
import { formulasOf } from './context/definitions.js';
import type { Derived } from './declaration/derivation.js';
import { listOf, type Parts } from './declaration/parts.js';
import { costOf } from './declaration/row-program.js';
import type { Pole, Row } from './declaration/scheme.js';
import { samplesOf } from './declaration/symbols.js';
import { provedRow, symbolsRead, type ProvedRow } from './proved-row.js';
import { rowPath } from './rows/row.js';
import { safeRow, type SafeRow } from './safe/safe-row.js';
import { cheapestRow } from './simplify/cheapest-row.js';
import { consistencyConditions } from './verify/conditions.js';
import { noteMonotonicity } from './verify/monotonicity.js';
import { limitingRows, piecesOf } from './verify/pieces.js';

/** A row that never reads a or b was likely meant for equations that lack it. */
function hintFor(parts: Parts, { definitions }: Context): string {
  const read = samplesOf(...listOf(parts).map(definitions.inlined)).map((s) => s.coefficient);
  const unread = (['a', 'b'] as const).filter((name) => !read.includes(name));
  return unread.length === 1 ? `; if it is for ${unread} = 0, declare "without: [${unread}]"` : '';
}

function emitted({ parts, defaults }: ProvedRow, context: Context): SafeRow & { cheapest: Row } {
  return atPath(rowPath(context), () => {
    const safe = safeRow(parts, defaults, context);
    return { ...safe, cheapest: cheapestRow(safe.row, defaults, context) };
  });
}

/** Those that the emitted rows can place: one that depends on a switch is left to the measured error. */
function polesOf({ forms }: SafeRow, rows: readonly Row[], context: Context): Pole[] {
  const { definitions, switches } = context;
  const declared = definitions.all.filter(({ isAbbreviation }) => !isAbbreviation);
  const isRead = (symbol: string): boolean =>
    rows.every((row) => row.samples.some((sample) => sample.symbol === symbol));
  return forms
    .poles(inliner(declared))
    .map((pole) => ({ ...pole, argument: definitions.inlined(pole.argument) }))
    .filter(({ argument }) => ![...symbolsOf(argument)].some((s) => switches.conditions.has(s)))
    .filter(({ argument }) => samplesOf(argument).every(({ symbol }) => isRead(symbol)));
}

function consistencyOf({ parts, defaults }: ProvedRow, context: Context): Expr[] {
  const read = symbolsRead(parts, context);
  const names = [...defaults.keys()].filter((name) => read.has(name));
  if (!names.length) return [];
  const conditions = limitingRows(parts, new Map(), context).flatMap((row) =>
    row.absent ? [] : consistencyConditions(row.parts, names, context),
  );
  return [...new Map(conditions.map((e) => [printText(e), e])).values()];
}

function onUnequalSteps(equal: ProvedRow, equalContext: Context): { row: Row; finding: string } {
  const { declaration, vocabulary } = equalContext;
  const context = newContext(declaration, vocabulary, equalContext);
  const proved = provedRow(context, equal);
  const { cheapest, warning } = emitted(proved, context);
  const own = [...proved.defaults].filter(([name, value]) => value !== equal.defaults.get(name));
  const { order } = proved.proof;
  const smooth = proved.proof.smoothOrder(Math.max(order, equal.proof.order));
  const more = smooth > order ? `, and ${smooth} where they vary smoothly` : '';
  return {
    row: { ...cheapest, warning, ...(own.length > 0 && { defaults: Object.fromEntries(own) }) },
    finding: `On unequal steps the truncation error has order ${order} for any ratio of the steps${more}${declaration.extrapolate ? ', before extrapolation' : ''}`,
  };
}

export function deriveThreePoint(context: Context): Derived {
  const { declaration, vocabulary, definitions, notebook } = context;
  const proved = provedRow(context);
  const { shown, parts, fitted, defaults, proof } = proved;
  const { order, term } = proof;
  const monotone = order
    ? noteMonotonicity(piecesOf(parts, defaults, context), context)
    : undefined;
  const safe = emitted(proved, context);
  const row = { ...safe.cheapest, warning: safe.warning };
  const unequal = declaration.steps === 'unequal' ? onUnequalSteps(proved, context) : undefined;
  const poles = polesOf(safe, [row, unequal?.row ?? row], context);
  const warnings = [row, unequal?.row].flatMap((one) => one?.warning ?? []);
  const abbreviations = valuesBehind(definitions.all, listOf(shown)).filter(
    (named) => named.isAbbreviation,
  );
  const isOwn = ({ symbol }: { symbol: string }): boolean =>
    !notebook.steps.some(
      ({ kind, formulas }) =>
        kind === 'fit' && formulas.some(({ left }) => printText(left) === symbol),
    );
  const holding = declaration.fit?.coefficients === 'varying' ? 'vary' : 'are constant';
  return {
    scheme: {
      order,
      defect: order
        ? undefined
        : `it does not converge: its truncation error starts with ${term}${hintFor(parts, context)}`,
      warnings,
      monotone,
      options: vocabulary.options.map((option) => ({
        ...option,
        default: defaults.get(option.name),
      })),
      consistency: order ? atPath(rowPath(context), () => consistencyOf(proved, context)) : [],
      fittedTo: fitted?.functions,
      poles,
      row,
      fittingFactor: fitted?.factor && {
        value: safe.forms.rewrite(fitted.factor),
        functions: safe.forms.functions,
      },
      unequalRow: unequal?.row,
    },
    cost: costOf(row),
    costBefore: costOf(safe.row),
    findings: [
      unequal?.finding ?? [],
      fitted ? `Exact on ${fitted.functions} when the coefficients ${holding}` : [],
    ].flat(),
    abbreviations: formulasOf(abbreviations.filter(isOwn)).map(notebook.shown),
    evidence: `the truncation error starts with ${term}`,
    nextOrder: (most) => proof.nextOrder(most),
  };
}
