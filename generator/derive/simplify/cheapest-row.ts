/** Takes each form that the CAS packages offer for a sum in a row, if it is cheaper and as accurate. */
import type { Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { childrenOf, nodesOf, rewrite } from '../../language/expression/traverse.js';
import { LOCAL, totalOf, type OperationCount } from '../../optimise/program.js';
import type { Context } from '../context/context.js';
import type { Formula } from '../declaration/derivation.js';
import { expressionsOf, mapParts } from '../declaration/parts.js';
import { costOf } from '../declaration/row-program.js';
import type { Row } from '../declaration/scheme.js';
import { lossesOf, probesFor } from '../safe/digits.js';
import { isSum, offersFor, type Offer } from './offers.js';

// A count, not a time, so that every machine gives the same kernel.
const MOST_SUMS = 60;
/** A bound on rounding may double, or grow to this. */
const FEW_ROUNDINGS = 8 * Number.EPSILON;

/** The whole sums of a row, inner ones before those that hold them. */
function sumsOf(row: Row): Expr[] {
  const roots = expressionsOf(row);
  const operands = nodesOf(...roots).flatMap((e) => (isSum(e) ? [] : childrenOf(e)));
  return [...operands, ...roots].filter(isSum).sort((p, q) => p.size - q.size);
}

function withOffer(row: Row, sum: Expr, { value }: Offer): Row {
  const text = printText(sum);
  const replace = (root: Expr): Expr =>
    rewrite(root, (e) => (e.size === sum.size && printText(e) === text ? value : undefined));
  const locals = row.locals?.map((local) => ({ ...local, value: replace(local.value) }));
  return { ...row, ...mapParts(row, replace), ...(locals && { locals }) };
}

const isCheaper = (cost: OperationCount, than: OperationCount): boolean =>
  totalOf(cost) < totalOf(than) && cost.divisions <= than.divisions && cost.calls <= than.calls;

/** A safe function is shown under its name in the kernel. */
const shown = (root: Expr): Expr =>
  rewrite(root, (e) => (e.kind === 'call' ? { ...e, name: e.name.replace(LOCAL, '') } : undefined));

function note(
  taken: readonly (Formula & Offer)[],
  [before, after]: number[],
  { notebook }: Context,
): void {
  for (const by of new Set(taken.map((offer) => offer.by)))
    notebook.note({
      kind: 'substitution',
      title: 'Cheaper forms',
      text: `These sums of the kernel are replaced. In all, the row goes from ${before} operations to ${after}. A name that has not occurred above is the kernel's own.`,
      by,
      ownPart: 'counts the operations',
      check:
        'equal in exact arithmetic, and no less accurate by a bound on rounding over all h/eps',
      formulas: taken
        .filter((offer) => offer.by === by)
        .map(({ left, right }) => ({ left: shown(left), right: shown(right) })),
    });
}

export function cheapestRow(given: Row, options: ReadonlyMap<string, Expr>, context: Context): Row {
  const probes = probesFor(context.unequal);
  let allowed: number[] | undefined;
  const keepsDigits = (trial: Row): boolean => {
    allowed ??= lossesOf(given, probes, options).flat();
    const bounds = allowed;
    return lossesOf(trial, probes, options)
      .flat()
      .every((loss, k) => loss <= Math.max(2 * bounds[k], FEW_ROUNDINGS));
  };
  const taken: (Formula & Offer)[] = [];
  const tried = new Set<string>();
  let [row, cost] = [given, costOf(given)];
  while (tried.size < MOST_SUMS) {
    const sum = sumsOf(row).find((e) => !tried.has(printText(e)));
    if (!sum) break;
    tried.add(printText(sum));
    const best = offersFor(sum)
      .map((offer) => ({ offer, trial: withOffer(row, sum, offer) }))
      .map((entry) => ({ ...entry, cost: costOf(entry.trial) }))
      .filter((entry) => isCheaper(entry.cost, cost))
      .sort((p, q) => totalOf(p.cost) - totalOf(q.cost))
      .find(({ trial }) => keepsDigits(trial));
    if (!best) continue;
    [row, cost] = [best.trial, best.cost];
    taken.push({ ...best.offer, left: sum, right: best.offer.value });
  }
  note(taken, [costOf(given), cost].map(totalOf), context);
  return row;
}
