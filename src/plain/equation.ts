/** A linear equation as a program gives it: plain numbers and functions. */
import { LayerfitError } from '../../generator/errors.js';
import { isRecord } from '../../generator/language/input/record.js';
import type { Coefficient, EndCondition, LinearEquation } from '../numeric/equation.js';
import { checkKeys, shown } from '../runtime/option-checks.js';

/** A function of x, or a constant. */
export type PlainCoefficient = Coefficient | number;

/**
 * The value of y at an end; or a function, which is also y beyond that end; or the condition
 * `value*y + slope*y' = equals`.
 */
export type PlainEnd = PlainCoefficient | { value?: number; slope?: number; equals: number };

/** `da` is a', `d2a` is a'', and so on. Those of a constant may be left out. */
export type Derivatives = {
  readonly [Name in `d${'' | number}${'a' | 'b' | 'f'}`]?: PlainCoefficient;
};

/** `eps*y'' + a*y' + b*y + shifted terms = f` on [from, to], with eps > 0. */
export interface PlainEquation extends Derivatives {
  readonly eps: number;
  /** Each of these three is 0 if it is left out. */
  readonly a?: PlainCoefficient;
  readonly b?: PlainCoefficient;
  readonly f?: PlainCoefficient;
  /** The terms `coefficient(x)*y(x + by)`. A delay is negative. */
  readonly shifted?: readonly { readonly by: number; readonly coefficient: PlainCoefficient }[];
  readonly from: number;
  readonly to: number;
  readonly left: PlainEnd;
  readonly right: PlainEnd;
}

const KEYS = ['eps', 'a', 'b', 'f', 'shifted', 'from', 'to', 'left', 'right'];
const DERIVATIVE = /^d\d*([abf])$/;

function refuse(key: string, reason: string): never {
  throw new LayerfitError('invalid-problem', reason, { path: [key] });
}

function numberOf(key: string, value: unknown): number {
  if (!Number.isFinite(value)) refuse(key, `expected a finite number, not ${shown(value)}`);
  return value as number;
}

function functionOf(key: string, given: unknown): Coefficient {
  if (typeof given === 'function') return given as Coefficient;
  if (!Number.isFinite(given))
    refuse(key, `expected a function of x or a finite number, not ${shown(given)}`);
  return () => given as number;
}

function endOf(key: string, given: PlainEnd, x: number): EndCondition {
  if (!isRecord(given)) {
    const history = functionOf(key, given);
    // No shifted term here holds y', so the slope of the history is never asked for.
    return { value: 1, slope: 0, equals: numberOf(key, history(x)), history: [history, () => NaN] };
  }
  checkKeys(given, ['value', 'slope', 'equals'], 'key');
  const [value, slope, equals] = [given.value ?? 0, given.slope ?? 0, given.equals].map((entry) =>
    numberOf(key, entry),
  );
  if (value === 0 && slope === 0)
    refuse(key, 'the condition says nothing: give value, slope or both');
  return { value, slope, equals };
}

export function linearEquation(given: PlainEquation): LinearEquation {
  const derivatives = Object.keys(given ?? {}).filter((key) => DERIVATIVE.test(key));
  checkKeys(given, [...KEYS, ...derivatives], 'key');
  const [eps, from, to] = (['eps', 'from', 'to'] as const).map((key) => numberOf(key, given[key]));
  if (eps <= 0)
    refuse('eps', `must be positive, not ${eps}; change the sign of the whole equation if need be`);
  if (from >= to) refuse('to', `the domain [${from}, ${to}] is empty or reversed`);
  const [a, b, f] = (['a', 'b', 'f'] as const).map((key) => functionOf(key, given[key] ?? 0));
  const [left, right] = [endOf('left', given.left, from), endOf('right', given.right, to)];
  const terms = given.shifted ?? [];
  if (!Array.isArray(terms) || !terms.every(isRecord))
    refuse('shifted', 'expected a list of { by, coefficient }');
  const shifted = terms.map((term) => {
    checkKeys(term, ['by', 'coefficient'], 'key');
    const by = numberOf('shifted', term.by);
    if (by !== 0 && !(by < 0 ? left : right).history)
      refuse(
        by < 0 ? 'left' : 'right',
        `the shift ${by} reaches past this end, so give y there as a number or a function`,
      );
    return { by, derivative: 0 as const, coefficient: functionOf('shifted', term.coefficient) };
  });
  return { eps, a, b, f, shifted, from, to, left, right };
}

/** The derivative called `name`, which the scheme `scheme` reads. */
export function derivativeOf(given: PlainEquation, name: string, scheme: string): Coefficient {
  const stated = given[name as keyof Derivatives];
  const base = name.at(-1) as 'a' | 'b' | 'f';
  if (stated === undefined && typeof given[base] === 'function')
    refuse(name, `${scheme} reads this derivative of ${base}; give it as a function or a number`);
  return functionOf(name, stated ?? 0);
}
