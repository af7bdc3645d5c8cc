/** The equations, and the order of each unknown. */
import { atPath, LayerfitError } from '../../../errors.js';
import { sub, type Expr } from '../../expression/expr.js';
import { parseEquation } from '../../reading/parse.js';
import { substitute } from '../../expression/traverse.js';
import {
  bracketIndex,
  indicesIn,
  integralIndex,
  isLocal,
  termsIn,
  termSymbol,
} from '../problem.js';
import type { Entry, Problem } from '../problem.js';
import { noting, type Names } from '../scope.js';
import { EquationScope, SharedTerms } from './equation-scope.js';
import { checkInfinities } from './infinity.js';
import { matchEquations } from './matching.js';
import { noDerivative } from './unknown-names.js';

interface Typed extends Entry {
  readonly sides: readonly [Expr, Expr];
  readonly residual: Expr;
  readonly integrands: readonly Expr[];
  readonly places: ReadonlyMap<string, number>;
}

function parseOne(entry: Entry, names: Names, shared: SharedTerms): Typed {
  const { path, text } = entry;
  const { scope, places } = atPath(path, () => new EquationScope(entry, names, shared));
  const [left, right] = atPath(path, () => parseEquation(text, noting(scope, names, path)));
  if (!right) {
    const reason = 'the equation has no "="; add "= 0" if that is meant';
    throw new LayerfitError('syntax', reason, { path, text, index: text.length });
  }
  checkInfinities(entry, [], [left, right, ...shared.brackets.items]);
  const written = sub(left, right);
  const residual = shared.derivatives.size > 0 ? substitute(written, shared.derivatives) : written;
  const integrands = indicesIn(integralIndex, residual).map(
    (k) => shared.integrals.items[k].integrand,
  );
  if (indicesIn(bracketIndex, ...integrands).length > 0) {
    const reason = 'a bracket in an integrand cannot be differentiated';
    throw new LayerfitError('unsupported', reason, { path });
  }
  return { path, text, sides: [left, right], residual, integrands, places };
}

/** Away from x, and in an integrand, an equation reads only the derivatives below the highest. */
function checkNonlocal(typed: Typed, orders: number[], names: Names): void {
  const { path, text, residual, integrands, places } = typed;
  const nonlocal = termsIn(residual).filter((term) => !isLocal(term));
  for (const [i, term] of [...nonlocal, ...termsIn(...integrands)].entries()) {
    const { unknown, order } = term;
    if (unknown >= orders.length || order < orders[unknown]) continue;
    const name = names.unknowns[unknown];
    const lower = Array.from({ length: orders[unknown] }, (_, m) => name + "'".repeat(m));
    const typedTerm = name + "'".repeat(order);
    const [subject, noun] =
      i >= nonlocal.length
        ? ['an integral of', 'an integrand may hold']
        : term.shift === undefined
          ? ['a deviating argument in', 'it may be in']
          : ['a shift in', 'a shift may be in'];
    const allowed =
      lower.length > 0
        ? `${noun} ${lower.join(' or ')}, not ${i < nonlocal.length ? 'in ' : ''}${typedTerm}`
        : `${typedTerm} must also stand unshifted, with one more prime`;
    throw new LayerfitError(
      'unsupported',
      `${subject} the highest derivative is not supported: ${allowed}`,
      { path, text, index: places.get(termSymbol(term)) ?? 0 },
    );
  }
}

type Parsed = Pick<Problem, 'equations' | 'shifts' | 'deviations' | 'integrals' | 'brackets'>;

export function parseEquations(
  entries: readonly Entry[],
  names: Names,
  hasHistory: boolean,
): Parsed & { orders: number[] } {
  const shared = new SharedTerms(hasHistory);
  const typed = entries.map((entry) => parseOne(entry, names, shared));
  const residuals = typed.map(({ residual }) => residual);
  const unshifted = residuals.map((residual) =>
    termsIn(residual).filter((term) => isLocal(term) && term.unknown < entries.length),
  );
  const orders = names.unknowns.map(() => 0);
  for (const { unknown, order } of unshifted.flat())
    orders[unknown] = Math.max(orders[unknown], order);
  const name = names.unknowns[orders.indexOf(0)];
  if (name && entries.length === 1 && termsIn(...residuals).every(({ order }) => order === 0)) {
    const reason = `the equation has no derivative of ${name}, such as ${name}' or ${name}''`;
    throw new LayerfitError('invalid-problem', reason, { ...entries[0], index: 0 });
  }
  for (const equation of typed) checkNonlocal(equation, orders, names);
  if (name)
    throw new LayerfitError('unsupported', noDerivative(name), { path: [entries[0].path[0]] });
  const highest = unshifted.map((terms) =>
    terms.filter(({ unknown, order }) => order === orders[unknown]).map(({ unknown }) => unknown),
  );
  const leading = names.unknowns.map((unknown, j) => unknown + "'".repeat(orders[j]));
  const matched = matchEquations(highest, leading, entries);
  return {
    equations: typed.map(({ path, sides }, i) => ({
      residual: residuals[i],
      sides,
      path,
      unknown: matched[i],
    })),
    shifts: shared.shifts.items,
    deviations: shared.deviations.items,
    integrals: shared.integrals.items,
    brackets: shared.brackets.items,
    orders,
  };
}
