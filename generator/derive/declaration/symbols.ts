/** How a value at a point of the stencil is named: `a`, `y[1]`, `f''[-1/2]`, `b[left]`. */
import { add, div, num, sym, type Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { rewrite, symbolsOf } from '../../language/expression/traverse.js';
import { STEP, STEP_AFTER, STEP_BEFORE, type Sample } from './scheme.js';

export interface Point {
  readonly name: string;
  readonly primes: number;
  readonly at: Rational | 'left' | 'right';
}

export const UNKNOWN = 'y';
export const NODES = [-1, 0, 1].map((at) => Rational.of(at));

/** The step on the side of the node where an offset lies. */
export const stepTowards = (offset: Rational, unequal: boolean): string =>
  !unequal || offset.isZero ? STEP : offset.sign < 0 ? STEP_BEFORE : STEP_AFTER;

/** Equal steps have one name, and unequal ones two. */
export const stepValues = (unequal: boolean): Map<string, Expr> =>
  unequal
    ? new Map([[STEP, div(add(sym(STEP_BEFORE), sym(STEP_AFTER)), num(2))]])
    : new Map([STEP_BEFORE, STEP_AFTER].map((name) => [name, sym(STEP)]));

export const isCoefficient = (name: string): name is Sample['coefficient'] => /^[abf]$/.test(name);

export function symbolAt(name: string, primes = 0, at: Point['at'] = Rational.ZERO): string {
  return name + "'".repeat(primes) + (`${at}` === '0' ? '' : `[${at}]`);
}

export function pointOf(symbol: string): Point {
  const [, name = symbol, primes = '', at = '0'] = /^(\w+)('*)(?:\[(.+)\])?$/.exec(symbol) ?? [];
  return {
    name,
    primes: primes.length,
    at: /^[lr]/.test(at) ? (at as 'left') : Rational.parse(at),
  };
}

/** Replaces each symbol for which `replace` gives a value. */
export const mapPoints = (root: Expr, replace: (point: Point) => Expr | undefined): Expr =>
  rewrite(root, (e) => (e.kind === 'symbol' ? replace(pointOf(e.name)) : undefined));

export const valueAt = (name: string, primes?: number, at?: Point['at']): Expr =>
  sym(symbolAt(name, primes, at));

/** The values of a, b and f that the expressions read. */
export function samplesOf(...roots: Expr[]): Sample[] {
  return [...symbolsOf(...roots)].sort().flatMap((symbol) => {
    const { name, primes, at } = pointOf(symbol);
    const offset = typeof at === 'string' ? at : at.toNumber();
    return isCoefficient(name) ? { symbol, coefficient: name, derivative: primes, at: offset } : [];
  });
}
