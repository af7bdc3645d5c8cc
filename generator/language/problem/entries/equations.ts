/** The equations, their shifts, and the order of each unknown. */
import { atPath, LayerfitError } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import { derivative } from '../../expression/derivative.js';
import { isNumber, sub, sym, ZERO, type Expr } from '../../expression/expr.js';
import { fingerprint } from '../../expression/modular.js';
import { parseEquation, type Reference } from '../../expression/parse.js';
import { printText } from '../../expression/print-text.js';
import { dependsOn, substitute } from '../../expression/traverse.js';
import { isLinear } from '../linear-form.js';
import { hasUnknown, termsIn, unknownSymbol, X, type Entry, type Equation } from '../problem.js';
import { foundIn, scopeOf, type Names } from '../scope.js';
import { ORDER_TOO_HIGH } from '../total-derivative.js';
import { matchEquations } from './matching.js';
import { noDerivative } from './unknown-names.js';

/** The s of y(x + s). */
function shiftOf({ name, primes, args = [sym(X)], refuse }: Reference, names: Names): Expr {
  const { variable } = names;
  const [argument] = args;
  const found = foundIn(names, argument);
  if (found) refuse(`${found} is to be found, so a shift cannot depend on it`, 'unsupported');
  if (
    args.length > 1 ||
    hasUnknown(argument) ||
    !isLinear(argument, (symbol) => symbol === X) ||
    !isNumber(derivative(argument, X), 1)
  ) {
    const kind =
      dependsOn(argument, X) || hasUnknown(argument)
        ? 'any other argument'
        : 'its value at a fixed point';
    refuse(
      `the argument of ${name} must be ${variable} plus or minus a constant, and ${kind} is not supported in an equation; for a product write ${name}*(...), and for a decimal 0.5`,
      'unsupported',
    );
  }
  if (argument.kind === '+' && argument.left.kind === 'number' && argument.left.value.sign > 0) {
    const [term, by] = [name + "'".repeat(primes), printText(argument.left)];
    refuse(
      `this is ambiguous: write ${term}(${variable} + ${by}) for a shift, or ${term}*(${by} + ${variable}) for a product`,
    );
  }
  return substitute(argument, new Map([[X, ZERO]]));
}

interface Typed extends Entry {
  readonly sides: readonly [Expr, Expr];
  /** Where each shifted term first stands in the text. */
  readonly places: ReadonlyMap<string, number>;
}

/** Adds each new shift to `shifts`, under its fingerprint. */
function parseOne({ path, text }: Entry, names: Names, shifts: Map<bigint, Expr>): Typed {
  const places = new Map<string, number>();
  const unknown = (reference: Reference, index: number): Expr => {
    const { primes, args, at, refuse } = reference;
    if (primes > LIMITS.order) refuse(ORDER_TOO_HIGH, 'unsupported');
    const shift = args ? shiftOf(reference, names) : ZERO;
    if (isNumber(shift, 0)) return sym(unknownSymbol(primes, undefined, index));
    const { value } = fingerprint(shift);
    if (!shifts.has(value) && shifts.set(value, shift).size > LIMITS.shifts)
      refuse(`a problem may have at most ${LIMITS.shifts} different shifts`, 'limit');
    const symbol = unknownSymbol(primes, [...shifts.keys()].indexOf(value), index);
    if (!places.has(symbol)) places.set(symbol, at);
    return sym(symbol);
  };
  const [left, right] = atPath(path, () => parseEquation(text, scopeOf(names, { unknown })));
  if (!right) {
    const reason = 'the equation has no "="; add "= 0" if that is meant';
    throw new LayerfitError('syntax', reason, { path, text, index: text.length });
  }
  return { path, text, sides: [left, right], places };
}

function checkShifted({ path, text, sides, places }: Typed, orders: number[], names: Names): void {
  for (const { unknown, order, shift } of termsIn(...sides)) {
    if (shift === undefined || order < orders[unknown]) continue;
    const name = names.unknowns[unknown];
    const lower = Array.from({ length: orders[unknown] }, (_, m) => name + "'".repeat(m));
    const term = name + "'".repeat(order);
    const allowed =
      lower.length > 0
        ? `a shift may be in ${lower.join(' or ')}, not in ${term}`
        : `${term} must also stand unshifted, with one more prime`;
    const index = places.get(unknownSymbol(order, shift, unknown)) ?? 0;
    throw new LayerfitError(
      'unsupported',
      `a shift in the highest derivative is not supported: ${allowed}`,
      { path, text, index },
    );
  }
}

export function parseEquations(
  entries: readonly Entry[],
  names: Names,
): { equations: Equation[]; shifts: Expr[]; orders: number[] } {
  const shifts = new Map<bigint, Expr>();
  const typed = entries.map((entry) => parseOne(entry, names, shifts));
  const residuals = typed.map(({ sides }) => sub(...sides));
  const unshifted = residuals.map((residual) =>
    termsIn(residual).filter(
      ({ unknown, shift }) => shift === undefined && unknown < entries.length,
    ),
  );
  const orders = names.unknowns.map(() => 0);
  for (const { unknown, order } of unshifted.flat())
    orders[unknown] = Math.max(orders[unknown], order);
  const name = names.unknowns[orders.indexOf(0)];
  if (name && entries.length === 1 && termsIn(...residuals).every(({ order }) => order === 0)) {
    const reason = `the equation has no derivative of ${name}, such as ${name}' or ${name}''`;
    throw new LayerfitError('invalid-problem', reason, { ...entries[0], index: 0 });
  }
  for (const equation of typed) checkShifted(equation, orders, names);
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
    shifts: [...shifts.values()],
    orders,
  };
}
