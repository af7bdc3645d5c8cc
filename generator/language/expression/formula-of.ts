/** Expressions to the plain data that `RunningBound` and `ExactValues` evaluate. */
import { ExactValues } from '../digits/exact-values.js';
import { PI, type Expr } from './expr.js';
import type { Formula, Step } from '../digits/formula.js';
import { RECIPROCALS } from './functions.js';
import { Rational } from './rational.js';
import { childrenOf, memoised, symbolsOf } from './traverse.js';

export function numberStep(value: Rational): Step {
  const double = value.toNumber();
  if (!Number.isFinite(double)) return [String(value)];
  const isShort = Rational.parse(String(double)).equals(value);
  return [isShort ? 'number' : String(value), double];
}

/** Every symbol but `variable` is the input at its place in `names`. A parameter may have a definition. */
export function formulaOf(
  roots: readonly Expr[],
  names: readonly string[],
  variable?: string,
  definitions?: ReadonlyMap<string, Expr>,
): Formula {
  const steps: Step[] = [];
  const known = new Map<string, number>();
  const step = (...parts: Step): number => {
    const key = parts.join();
    if (!known.has(key)) known.set(key, steps.push(parts) - 1);
    return known.get(key) as number;
  };
  const stepOf = memoised<number>((e, recurse) => {
    if (e.kind === 'number') return step(...numberStep(e.value));
    if (e.kind === 'symbol') {
      if (e.name === PI) return step('pi', Math.PI);
      if (e.name === variable) return step('variable');
      const definition = definitions?.get(e.name);
      return step('input', names.indexOf(e.name), ...(definition ? [recurse(definition)] : []));
    }
    const operands = childrenOf(e).map(recurse);
    const base = e.kind === 'call' && RECIPROCALS.get(e.name);
    if (base) return step('/', step('number', 1), step(base, ...operands));
    return step(e.kind === 'call' ? e.name : e.kind, ...operands);
  });
  // Taken in order, a long chain of parameters does not deepen the stack.
  const visited = new Set<string>();
  const define = (name: string): void => {
    const definition = definitions?.get(name);
    if (!definition || visited.has(name)) return;
    visited.add(name);
    symbolsOf(definition).forEach(define);
    stepOf(definition);
  };
  symbolsOf(...roots).forEach(define);
  return { outputs: roots.map(stepOf), steps };
}

/** The value where doubles give none: past an overflow inside, or at a removable singularity in `variable`. */
export function finiteValue(e: Expr, valueOf: (name: string) => number, variable?: string): number {
  const names = [...symbolsOf(e)].filter((name) => name !== PI);
  const inputs = Float64Array.from(names, valueOf);
  const point = {
    base: variable ? valueOf(variable) : 0,
    offset: 0,
    inputs,
    parameters: names.length,
  };
  return new ExactValues(formulaOf([e], names, variable), point).within(1)[0];
}
