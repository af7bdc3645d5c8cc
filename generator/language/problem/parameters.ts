import { atPath, LayerfitError } from '../../errors.js';
import { INFINITY, PI, sym, type Expr } from '../expression/expr.js';
import { nameOf, quoted, suggestion } from '../input/names.js';
import { parseExpression } from '../reading/parse.js';
import { preciseEvaluator } from '../expression/precise.js';
import { roundedValue, nearest, type Rounded, type RoundedValue } from '../expression/rounding.js';
import { nodesOf, symbolsOf } from '../expression/traverse.js';
import { isRecord } from '../input/record.js';
import type { Problem } from './problem.js';
import { constantScope, namesOf } from './scope.js';

/** Values that replace parameters: numbers, or expressions in the other parameters. */
export type Overrides = Readonly<Record<string, number | string>>;

export const describeSet = (set: Overrides): string =>
  Object.entries(set)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');

/** The names in an order in which each comes after those that its definition uses. */
export function dependencyOrder(definitions: ReadonlyMap<string, Expr | number>): string[] {
  const order = new Set<string>();
  const visit = (name: string, chain: readonly string[]): void => {
    if (name === PI || order.has(name)) return;
    if (chain.includes(name)) {
      const cycle = [...chain.slice(chain.indexOf(name)), name].join(' -> ');
      throw new LayerfitError('invalid-problem', `the parameters are circular: ${cycle}`, {
        path: ['parameters', name],
      });
    }
    const definition = definitions.get(name);
    if (typeof definition === 'object')
      symbolsOf(definition).forEach((used) => visit(used, [...chain, name]));
    order.add(name);
  };
  for (const name of definitions.keys()) visit(name, []);
  return [...order];
}

const ORDERS = new WeakMap<Problem['parameters'], readonly string[]>();

/** Kept, since finding it would cost a warm solve more than the rest of its checks. */
function usualOrder({ parameters }: Problem): readonly string[] {
  let order = ORDERS.get(parameters);
  if (!order) ORDERS.set(parameters, (order = dependencyOrder(parameters)));
  return order;
}

export function withOverrides(problem: Problem, set: Overrides): Map<string, Expr | number> {
  if (!isRecord(set))
    throw new LayerfitError('invalid-option', 'set takes names and values, as in {eps: 1e-4}');
  const definitions = new Map<string, Expr | number>(problem.parameters);
  const seen = new Set<string>();
  for (const [typed, value] of Object.entries(set)) {
    // Spelling a name anew would cost a warm solve a twentieth of its time.
    const name = definitions.has(typed) ? typed : nameOf(typed);
    if (!definitions.has(name)) {
      const names = [
        ...definitions.keys(),
        ...problem.functions.keys(),
        ...problem.found.map((constant) => constant.name),
      ];
      const advice = problem.found.some((constant) => constant.name === name)
        ? `; ${name} is to be found, and a guess gives its start`
        : suggestion(name, names) || `; it has ${names.slice(0, 20).join(', ') || 'none'}`;
      throw new LayerfitError(
        'unknown-name',
        `cannot set ${quoted(typed)}: the problem has no such parameter${advice}`,
      );
    }
    if (seen.has(name)) throw new LayerfitError('invalid-option', `${name} is set twice`);
    seen.add(name);
    if (typeof value === 'string') {
      const scope = constantScope(namesOf(problem));
      definitions.set(
        name,
        atPath(['set', name], () => parseExpression(value, scope)),
      );
    } else if (Number.isFinite(value)) definitions.set(name, value);
    else
      throw new LayerfitError('invalid-option', 'expected a finite number or an expression', {
        path: ['set', name],
      });
  }
  return definitions;
}

/** A parameter whose rounding error may pass this share of it is worked out again, in more digits. */
const GOOD_ENOUGH = 1e-14;
const PREPARED = new WeakMap<Expr, RoundedValue>();

/** A double that may be a rounded value, though it is a whole number. */
const rounded = (value: number): Rounded => ({
  value,
  error: (Number.EPSILON / 2) * Math.abs(value),
});

/** True for 0.99999999999999999999, whose double would pass for the exact number 1. */
const passesForWhole = (e: Expr): boolean =>
  e.kind === 'number' && !e.value.isInteger && Number.isInteger(e.value.toNumber());

function prepared(definition: Expr): RoundedValue {
  let value = PREPARED.get(definition);
  if (!value) {
    const isUnsure = nodesOf(definition).some(passesForWhole);
    value = isUnsure ? () => ({ value: NaN, error: NaN }) : roundedValue(definition);
    PREPARED.set(definition, value);
  }
  return value;
}

/** The values of all parameters, in the order of `problem.parameters`. */
export function parameterValues(problem: Problem, set: Overrides = {}): Float64Array {
  const definitions = withOverrides(problem, set);
  const isRedefined = Object.values(set).some((value) => typeof value === 'string');
  const known = new Map<string, Rounded>();
  const read = (name: string): Rounded => known.get(name) as Rounded;
  let precisely: ((e: Expr) => number) | undefined;
  for (const name of isRedefined ? dependencyOrder(definitions) : usualOrder(problem)) {
    const definition = definitions.get(name) ?? NaN;
    let { value, error } =
      typeof definition === 'number' ? nearest(definition) : prepared(definition)(read);
    if (
      typeof definition !== 'number' &&
      !(error <= GOOD_ENOUGH * Math.abs(value) && error < Infinity)
    ) {
      const evaluator = (precisely ??= preciseEvaluator((used) => definitions.get(used) ?? NaN));
      // Taken in order, a long chain of parameters does not deepen the stack.
      const chain = [...known.keys(), name].map(sym);
      ({ value, error } = rounded(
        atPath(['parameters', name], () => chain.map(evaluator)[known.size]),
      ));
    }
    if (!Number.isFinite(value)) {
      throw new LayerfitError('invalid-problem', `${name} comes to ${value}, which is not finite`, {
        path: [definition === problem.parameters.get(name) ? 'parameters' : 'set', name],
      });
    }
    known.set(name, { value, error });
  }
  const values = new Float64Array(definitions.size);
  let i = 0;
  for (const name of definitions.keys()) values[i++] = read(name).value;
  return values;
}

/** Looks parameters up by name, for `evaluate`. Infinity is itself, and any other symbol gives NaN. */
export function parameterLookup(problem: Problem, values: Float64Array): (name: string) => number {
  const names = [...problem.parameters.keys()];
  return (name) => values[names.indexOf(name)] ?? (name === INFINITY ? Infinity : NaN);
}

/** The code for a parameter in a kernel whose argument `p` holds the values. */
export function parameterCode(problem: Problem, name: string): string {
  const index = [...problem.parameters.keys()].indexOf(name);
  if (index < 0) throw new Error(`${name} is not a parameter`);
  return `p[${index}]`;
}
