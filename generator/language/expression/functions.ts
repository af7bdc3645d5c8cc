import { OWN_FUNCTIONS } from '../digits/erf.js';
import { add, call, div, mul, num, ONE, pow, sub, type Expr } from './expr.js';

/** The functions that code is printed with. Each is `Math`'s of the same name, or our own. */
export const PRIMITIVES: ReadonlyMap<string, (x: number) => number> = new Map([
  ...(
    [
      'exp',
      'expm1',
      'log',
      'log1p',
      'sqrt',
      'abs',
      'sign',
      'sin',
      'cos',
      'tan',
      'sinh',
      'cosh',
      'tanh',
      'asin',
      'acos',
      'atan',
      'asinh',
      'acosh',
      'atanh',
    ] as const
  ).map((name): [string, (x: number) => number] => [name, Math[name]]),
  ...Object.entries(OWN_FUNCTIONS),
]);

/** Kept in trees so that they print as typed, and computed as 1 over a primitive. */
export const RECIPROCALS: ReadonlyMap<string, string> = new Map(
  Object.entries({ sec: 'cos', csc: 'sin', cot: 'tan', sech: 'cosh', csch: 'sinh', coth: 'tanh' }),
);

type Builder = (...args: Expr[]) => Expr;
const named =
  (name: string): Builder =>
  (u) =>
    call(name, u);
const logarithmTo =
  (base: number): Builder =>
  (u) =>
    div(call('log', u), call('log', num(base)));
const half = (u: Expr): Expr => div(u, num(2));

/** u where the test is positive, else v. Unlike (u + v + |u - v|)/2, this keeps a tiny one exact. */
function chosen(u: Expr, v: Expr, test: Expr): Expr {
  const sign = call('sign', test);
  return half(add(mul(u, add(ONE, sign)), mul(v, sub(ONE, sign))));
}

const inverses = [...RECIPROCALS].flatMap(([reciprocal, base]): [string, Builder][] =>
  ['a', 'ar', 'arc'].flatMap((prefix): [string, Builder][] => [
    [prefix + base, named(`a${base}`)],
    [prefix + reciprocal, (u) => call(`a${base}`, div(ONE, u))],
  ]),
);

/** Every function that a user may type. A builder's `length` is its number of arguments. */
export const FUNCTIONS: ReadonlyMap<string, Builder> = new Map<string, Builder>([
  ...[...PRIMITIVES.keys(), ...RECIPROCALS.keys()]
    .filter((name) => name !== 'logistic')
    .map((name): [string, Builder] => [name, named(name)]),
  ...inverses,
  ['ln', named('log')],
  ['sgn', named('sign')],
  ['cosec', named('csc')],
  ['log10', logarithmTo(10)],
  ['log_10', logarithmTo(10)],
  ['log_2', logarithmTo(2)],
  ['pow', (u, v) => pow(u, v)],
  ['log2', logarithmTo(2)],
  ['heaviside', (u) => half(add(ONE, call('sign', u)))],
  ['max', (u, v) => chosen(u, v, sub(u, v))],
  ['min', (u, v) => chosen(u, v, sub(v, u))],
]);

/** Functions whose names a file may also define, or use for an unknown. Its own meaning then wins. */
const UNRESERVED = new Set(['expm1', 'log1p', 'erfc']);

export const isReserved = (name: string): boolean => FUNCTIONS.has(name) && !UNRESERVED.has(name);

export function applyFunction(name: string, x: number): number {
  const reciprocal = RECIPROCALS.get(name);
  const primitive = PRIMITIVES.get(reciprocal ?? name);
  if (!primitive) throw new Error(`${name} is not a function of a number`);
  return reciprocal ? 1 / primitive(x) : primitive(x);
}
