/** Conditions on a scheme's options: for it to be consistent, and for error terms to cancel. */
import { Atoms } from '../algebra/atoms.js';
import { SOLUTION_CHECK, solveFor } from '../cas/solve.js';
import { divided } from '../algebra/factor.js';
import type { Polynomial } from '../algebra/polynomial.js';
import { STEP_RATIO } from '../algebra/positive-symbols.js';
import { Ratio } from '../algebra/ratio.js';
import type { Context } from '../context/context.js';
import type { Parts } from '../declaration/parts.js';
import { LayerfitError } from '../../errors.js';
import { sym, ZERO, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { substitute } from '../../language/expression/traverse.js';
import type { Formula, Worker } from '../declaration/derivation.js';
import { EPS } from '../declaration/scheme.js';
import { refuseAt } from '../declaration/vocabulary.js';
import { inSteps, Truncation } from './truncation.js';

/** What must be 0 for a term to vanish whatever the coefficients and the solution are. */
const conditionsOf = (term: Ratio, options: readonly string[]): Polynomial[] =>
  term.top
    .groupedBy((symbol) => ![EPS, STEP_RATIO, ...options].includes(symbol))
    .map(([, factor]) => factor)
    .sort((p, q) => p.terms.length - q.terms.length);

/** Expressions that are 0 where the options leave the row consistent. */
export function consistencyConditions(
  parts: Parts,
  options: readonly string[],
  context: Context,
): Expr[] {
  if (!options.length) return [];
  const truncation = new Truncation(new Atoms(), parts, context);
  const kept: Polynomial[] = [];
  for (const { factor } of truncation.terms(0))
    for (const condition of conditionsOf(factor, options))
      if (!kept.some((known) => !known.isUnit && divided(condition, known)))
        kept.push(condition.isUnit ? condition : condition.primitive);
  return kept.map((condition) => truncation.atoms.toExpr(condition));
}

/** Past this order no free weight has been reached, and none will be. */
const LAST_POWER = 8;

interface Cancellation {
  readonly values: Map<string, Expr>;
  readonly conditions: readonly Formula[];
  readonly by: Worker;
}

function cancellation(parts: Parts, context: Context): Cancellation {
  const unknowns = context.vocabulary.cancelled;
  const values = new Map<string, Expr>();
  const atoms = new Atoms();
  const conditions: Formula[] = [];
  let worker: Worker = 'nerdamer';
  for (const { power, factor } of new Truncation(atoms, parts, context).terms(LAST_POWER)) {
    const known = new Map([...values].map(([name, value]) => [name, atoms.toRatio(value)]));
    const remaining = Ratio.of(factor.top).substitute(known);
    for (const stated of conditionsOf(remaining, unknowns)) {
      const { top } = atoms.toRatio(substitute(atoms.toExpr(stated), values));
      if (top.isZero || values.size === unknowns.length) continue;
      const unknown = unknowns.find((name) => top.span(name)[0] >= 0 && top.span(name)[1] === 1);
      if (!unknown)
        refuseAt(
          ['cancel'],
          `the error in h^${power} has the factor ${printText(atoms.toExpr(top))}, which is linear in none of ${unknowns.filter((name) => !values.has(name)).join(', ')}`,
        );
      const { value, by } = solveFor(atoms.toExpr(top), unknown);
      values.forEach((old, name) =>
        values.set(name, atoms.tidy(substitute(old, new Map([[unknown, value]])))),
      );
      values.set(unknown, value);
      conditions.push({
        left: atoms.toExpr(top.isUnit ? top : top.primitive),
        right: ZERO,
        remark: `from the term in h^${power}`,
      });
      worker = by;
    }
    if (values.size === unknowns.length) break;
  }
  const free = unknowns.findIndex((name) => !values.has(name));
  if (free >= 0) refuseAt(['cancel', free], `no error term depends on ${unknowns[free]}`);
  return { values, conditions, by: worker };
}

/**
 * Too few weights may force other values on unequal steps, however nearly equal. Those would cost a
 * piecewise equal mesh its order, so they are taken only if they tend to the values for equal steps.
 */
function continuing(
  parts: Parts,
  equal: ReadonlyMap<string, Expr>,
  context: Context,
): Cancellation | undefined {
  const atoms = new Atoms();
  const level = new Map([[STEP_RATIO, Ratio.ONE]]);
  try {
    const found = cancellation(parts, context);
    const values = [...found.values].map(([name, value]) => [name, atoms.toRatio(value)] as const);
    const continues = values.every(
      ([name, value]) => value.substitute(level).sub(atoms.toRatio(equal.get(name) as Expr)).isZero,
    );
    const written = values.map(([name, value]) => [name, atoms.toExpr(inSteps(value))] as const);
    return continues ? { ...found, values: new Map(written) } : undefined;
  } catch (error) {
    if (error instanceof LayerfitError && error.code === 'invalid-scheme') return undefined;
    throw error;
  }
}

/**
 * The values of the options under `cancel` that make the lowest error terms vanish. For unequal steps,
 * `equal` holds those of equal steps.
 */
export function cancellingValues(
  parts: Parts,
  context: Context,
  equal?: ReadonlyMap<string, Expr>,
): Map<string, Expr> {
  const { vocabulary, notebook } = context;
  const unknowns = vocabulary.cancelled;
  const found = equal ? continuing(parts, equal, context) : cancellation(parts, context);
  if (!found) return new Map();
  const { values, conditions, by } = found;
  notebook.note({
    kind: 'substitution',
    title: 'Weights that cancel error terms',
    text: `The factors of the lowest terms of the truncation error are set to 0 in turn. The solution gives the defaults.${equal ? ` Here ${printText(notebook.own('r'))} is h_p/h_m.` : ''}`,
    by,
    ownPart: 'expands the truncation error',
    check: SOLUTION_CHECK,
    formulas: [
      ...conditions,
      ...unknowns.map((name) => ({ left: sym(name), right: values.get(name) as Expr })),
    ],
  });
  return values;
}
