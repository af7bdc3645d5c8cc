/**
 * A kernel is given its parameters as doubles, and finds more digits only in their definitions. Where
 * that will not do for the values in `set`, they become the definitions.
 */
import { num, type Expr } from '../../expression/expr.js';
import { numberStep } from '../../expression/formula-of.js';
import { leavesRange } from './magnitudes.js';
import { areEqual } from '../../expression/modular.js';
import { Rational } from '../../expression/rational.js';
import { nodesOf, symbolsOf } from '../../expression/traverse.js';
import { parameterValues, withOverrides, type Overrides } from '../parameters.js';
import { hasUnknown, type Problem } from '../problem.js';

/** No plain formula leaves the range of doubles while its numbers are within this factor of 1. */
const ORDINARY = 1e20;

const isShort = (e: Expr): boolean => e.kind === 'number' && numberStep(e.value)[0] === 'number';

const formulasOf = ({ equations, conditions, integrals, unknowns }: Problem): Expr[] => [
  ...[...equations, ...conditions].map(({ residual }) => residual),
  ...integrals.map(({ integrand }) => integrand),
  ...unknowns.flatMap(({ history }) => history.flatMap((e) => e ?? [])),
];

interface Needs {
  /** The parameters that are in a sum or a function, where their last digits may count. */
  readonly delicate: ReadonlySet<string>;
  /** By delicate parameter whose definition has more digits than a double: that double. */
  readonly long: ReadonlyMap<string, number>;
}

const NEEDS = new WeakMap<Problem, Needs>();

function needsOf(problem: Problem): Needs {
  let needs = NEEDS.get(problem);
  if (needs) return needs;
  const { parameters } = problem;
  const mayCancel = (e: Expr): boolean =>
    e.kind === 'call' || ((e.kind === '+' || e.kind === '-') && !hasUnknown(e));
  const delicate = new Set(symbolsOf(...nodesOf(...formulasOf(problem)).filter(mayCancel)));
  // The set grows as it is read.
  for (const name of delicate) {
    const definition = parameters.get(name);
    if (definition) symbolsOf(definition).forEach((used) => delicate.add(used));
  }
  const long = new Map<string, number>();
  for (const [name, e] of parameters)
    if (delicate.has(name) && e.kind === 'number' && !isShort(e))
      long.set(name, e.value.toNumber());
  NEEDS.set(problem, (needs = { delicate, long }));
  return needs;
}

/** The problem with `set` written into it, or undefined if doubles serve. */
export function withExactSet(problem: Problem, set: Overrides): Problem | undefined {
  const { delicate, long } = needsOf(problem);
  const isPlain = (value: unknown): boolean =>
    typeof value === 'number' &&
    (value === 0 || (Math.abs(value) < ORDINARY && Math.abs(value) > 1 / ORDINARY));
  if (long.size === 0 && Object.values(set).every(isPlain)) return undefined;
  const parameters = new Map<string, Expr>();
  let losesDigits = false;
  for (const [name, given] of withOverrides(problem, set)) {
    const e = typeof given === 'number' ? num(Rational.parse(String(given))) : given;
    parameters.set(name, e);
    const stated = problem.parameters.get(name) as Expr;
    if (e === stated || !delicate.has(name) || areEqual(e, stated)) continue;
    // A value that rounds as the definition does would be taken for it.
    const ratio = e.kind === 'number' ? e.value.toNumber() / (long.get(name) ?? NaN) : NaN;
    losesDigits ||= !isShort(e) || Math.abs(ratio - 1) < 1e-13;
  }
  const formulas = formulasOf(problem);
  if (
    !losesDigits &&
    (!leavesRange(formulas, parameters) || leavesRange(formulas, problem.parameters))
  )
    return undefined;
  // A fault in `set` is refused under that name.
  parameterValues(problem, set);
  return { ...problem, parameters };
}
