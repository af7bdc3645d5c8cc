/** Chooses the form of a row that neither cancels nor overflows, and keeps its names if it can. */
import { LayerfitError } from '../../errors.js';
import { evaluate } from '../../language/expression/evaluate.js';
import type { Expr } from '../../language/expression/expr.js';
import type { Context } from '../context/context.js';
import { listOf, mapParts, type Parts } from '../declaration/parts.js';
import type { Row } from '../declaration/scheme.js';
import { agree, lossesOf, probesFor, SOUND, valuesAt, type Probe } from './digits.js';
import { holdsExponential, RowForm } from './row-form.js';
import type { SafeForms } from './safe-forms.js';

export interface SafeRow {
  readonly row: Row;
  readonly forms: SafeForms;
  /** Set if even the best form loses many digits somewhere. */
  readonly warning?: string;
}

type Options = ReadonlyMap<string, Expr>;
type Trial = SafeRow & { readonly losses: number[]; readonly faults: number };

/** The lengths of the heads of series, in the order in which they are tried. 0 is for no ranges. */
const HEADS = [1, 2, 3, 0];
/** A bound past this is warned of. */
const GROSS = 1e-7;

const asStated = (parts: Parts, { definitions: { inlined }, switches }: Context): Row => ({
  ...mapParts(parts, (part) => inlined(switches.branched(inlined(part)))),
  samples: [],
  functions: {},
});

/** True if the row, as it is written, is defined for such coefficients and a moderate step. */
function isInDomain(
  stated: Expr[],
  { convection, reaction, ratio }: Probe,
  options: Options,
): boolean {
  const moderate = {
    convection: Math.sign(convection),
    reaction: Math.sign(reaction) / 8,
    ratio: 1 + Math.sign(ratio - 1) / 4,
  };
  return stated.every((part) => Number.isFinite(evaluate(part, valuesAt(moderate, options))));
}

function warningFor(
  parts: Parts,
  losses: number[],
  options: Options,
  context: Context,
): string | undefined {
  const { unequal } = context;
  const stated = listOf(asStated(parts, context));
  if (!stated.some(holdsExponential)) return undefined;
  const probes = probesFor(unequal);
  const failing = probes.filter(
    (probe, k) => losses[k] > GROSS && isInDomain(stated, probe, options),
  );
  const worst = failing.at(failing.length / 2);
  return (
    worst &&
    `no form of the row${unequal ? ' on unequal steps' : ''} was found that keeps its digits for every h/eps: it may lose most of them, or overflow, at ${failing.length} of ${probes.length} points that were tried, such as a*h/eps = ${worst.convection} with h^2*b/eps = ${worst.reaction}`
  );
}

function bestForm(parts: Parts, options: Options, context: Context): SafeRow {
  const { all } = context.definitions;
  const probes = probesFor(context.unequal);
  const trials: Trial[] = [];
  let refusal: unknown;
  for (const keepsNames of all.some((known) => !known.isAbbreviation) ? [true, false] : [true])
    for (const terms of HEADS) {
      const form = new RowForm(keepsNames, terms, context);
      try {
        const found = { row: form.rowOf(parts), forms: form.forms };
        if (!all.length && !form.hasRanges && terms) return found;
        const losses = lossesOf(found.row, probes, options).map((each) => Math.max(...each));
        const faults = losses.filter((loss) => loss > SOUND).length;
        if (faults === 0) return found;
        trials.push({ ...found, losses, faults });
      } catch (error) {
        // A form that cannot be had leaves the others.
        if (!(error instanceof LayerfitError)) throw error;
        refusal ??= error;
      }
      if (!form.hasRanges) break;
    }
  const [best] = trials.sort((p, q) => p.faults - q.faults);
  if (!best) throw refusal;
  return { ...best, warning: warningFor(parts, best.losses, options, context) };
}

/** `options` holds the defaults. */
export function safeRow(parts: Parts, options: Options, context: Context): SafeRow {
  const best = bestForm(parts, options, context);
  if (agree([best.row, asStated(parts, context)], probesFor(context.unequal), options)) return best;
  throw new LayerfitError(
    'algebra-check',
    'a safe form of the row differs from the row that was proved',
  );
}
