/** The functions and constants of Mathematica, Maple, MATLAB, NumPy, SymPy and JavaScript. */
import { add, call, div, mul, num, ONE, pow, ZERO, type Expr } from '../../expression/expr.js';
import { FUNCTIONS } from '../../expression/functions.js';
import { less, piecewise } from '../../expression/piecewise.js';

/** What may stand before a dot, as in `np.exp`. */
export const MODULE = String.raw`(?:(?:scipy|sp)\.)?special|Math|math|np|numpy|jnp|scipy|sp|sym|sympy|smp|mp|mpmath`;

const TWO = num(2);
const [LN2, LN10] = [call('log', TWO), call('log', num(10))];

/** JavaScript's, which the language has no word for. */
export const DERIVED_CONSTANTS: ReadonlyMap<string, Expr> = new Map([
  ['Math.LN2', LN2],
  ['Math.LN10', LN10],
  ['Math.LOG2E', div(ONE, LN2)],
  ['Math.LOG10E', div(ONE, LN10)],
  ['Math.SQRT2', call('sqrt', TWO)],
  ['Math.SQRT1_2', call('sqrt', div(ONE, TWO))],
]);

const CONSTANTS = new Map(
  Object.entries({ pi: 'pi', e: 'e', inf: 'inf', infty: 'inf', infinity: 'inf', oo: 'inf' }),
);

/** Our name for a constant such as `np.pi`, `Math.E` or `Pi`. A bare `E` may be a forgotten parameter. */
export function foreignConstant(typed: string): string | undefined {
  if (!typed.includes('.')) return /^P[iI]$/.test(typed) ? 'pi' : undefined;
  return DERIVED_CONSTANTS.has(typed) ? typed : CONSTANTS.get(withoutModule(typed).toLowerCase());
}

export const withoutModule = (typed: string): string => typed.slice(typed.lastIndexOf('.') + 1);

const SYNONYMS = new Map(
  Object.entries({
    power: 'pow',
    float_power: 'pow',
    maximum: 'max',
    fmax: 'max',
    minimum: 'min',
    fmin: 'min',
    absolute: 'abs',
    fabs: 'abs',
    realabs: 'abs',
    signum: 'sign',
    heavisidetheta: 'heaviside',
  }),
);

type Builder = (...args: Expr[]) => Expr;
const builtIn = (name: string): Builder => FUNCTIONS.get(name) as Builder;
const square = (u: Expr): Expr => pow(u, TWO);
const cubeRoot = (u: Expr): Expr => mul(call('sign', u), pow(call('abs', u), div(ONE, num(3))));
const logarithm = (u: Expr, base: Expr): Expr => div(call('log', u), call('log', base));

/** Those that the language has no word for. A builder's `length` is its number of arguments. */
const COMPOSED = new Map<string, Builder>([
  ['unitstep', (u) => piecewise(ONE, less(ZERO, u, true), ZERO)],
  ['square', square],
  ['cbrt', cubeRoot],
  ['cuberoot', cubeRoot],
  ['hypot', (u, v) => call('sqrt', add(square(u), square(v)))],
  ['rational', div],
  ['divide', div],
  ['multiply', mul],
  ['exp2', (u) => pow(TWO, u)],
]);

/** Those that Maple, MATLAB or SymPy write with round brackets and no module. */
const BARE = /^(?:Heaviside|Abs|Max|Min|Rational|signum|power|hypot|cbrt)$/;
/** NumPy's take an array and an axis. */
const REDUCTIONS = /^(?:j?np|numpy)\.(?:max|min)$/;

function plainName(typed: string): string {
  const name = withoutModule(typed).toLowerCase();
  return SYNONYMS.get(name) ?? name;
}

/** True for `Sin` before `[`, and for `np.sin` or `Heaviside` before any bracket. */
export function isForeignFunction(typed: string, opener: string): boolean {
  const isSpelledSo = typed.includes('.')
    ? !REDUCTIONS.test(typed)
    : BARE.test(typed) || (opener === '[' && /^[A-Z][a-z]/.test(typed));
  return isSpelledSo && [FUNCTIONS, COMPOSED].some((table) => table.has(plainName(typed)));
}

/** The step with a stated value at 0, as NumPy and SymPy have it. */
const stepThrough: Builder = (u, middle) =>
  middle.kind === 'number' && middle.value.add(middle.value).is(1)
    ? builtIn('heaviside')(u)
    : piecewise(ONE, less(ZERO, u), piecewise(middle, less(ZERO, u, true), ZERO));

/** The builder of such a function, for a call with `count` arguments. */
export function foreignBuilder(typed: string, count: number): Builder {
  const name = plainName(typed);
  if (name === 'log' && count === 2) {
    if (typed === 'Log') return (base, u) => logarithm(u, base);
    if (/^(?:math|sp|sym|sympy|smp|mp|mpmath)\./.test(typed)) return logarithm;
  }
  if (name === 'heaviside' && count === 2 && typed !== 'HeavisideTheta') return stepThrough;
  return COMPOSED.get(name) ?? builtIn(name);
}

/** True for `Max`, `Math.min` and the like, which take any number of arguments. */
export const isVariadic = (typed: string): boolean => /^(?:max|min)$/i.test(withoutModule(typed));
