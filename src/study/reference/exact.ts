/** Checks a problem's `exact` against its equation and its ends, before any error rests on it. */
import { derivative } from '../../../generator/language/expression/derivative.js';
import { evaluate } from '../../../generator/language/expression/evaluate.js';
import type { Expr } from '../../../generator/language/expression/expr.js';
import { roundedValue } from '../../../generator/language/expression/rounding.js';
import type { Rounded, RoundedValue } from '../../../generator/language/expression/rounding.js';
import {
  parameterLookup,
  parameterValues,
  type Overrides,
} from '../../../generator/language/problem/parameters.js';
import {
  isUnknown,
  X,
  type ScalarProblem as Problem,
} from '../../../generator/language/problem/problem.js';
import { rough } from '../../numeric/wording.js';

export type ExactCheck =
  | { readonly kind: 'sound'; readonly at: (x: number) => number; readonly accuracy: number }
  /** Right as far as doubles can tell, but not good to the last digits. */
  | { readonly kind: 'rough'; readonly reason: string }
  | { readonly kind: 'wrong'; readonly reason: string };

// Relative changes of y, y' and y''. If the first can close the residual, the formula is as good
// as the adaptive solver. If it takes the second, it has rounded constants or drops a tiny term.
const SOUND = 1e-13;
const ROUGH = 1e-8;
/** The rounding in the formula's own values, relative to their size, past which it is not used. */
const NOISY = 1e-12;

/**
 * A function of the library may be a whole unit off. An overflow is harmless in 1/cosh(1000), and
 * shows in the value where it is not.
 */
const afterRounding = ({ value, error }: Rounded): number =>
  Number.isFinite(value) ? error + Number.EPSILON * Math.abs(value) : 0;

const PREPARED = new WeakMap<Expr, RoundedValue>();

function evaluateBounded(e: Expr, read: (name: string) => Rounded): Rounded {
  const value = PREPARED.get(e) ?? roundedValue(e, afterRounding);
  PREPARED.set(e, value);
  return { ...value(read) };
}

/** Points across the domain, and ever closer to each end and to each of `centres`. */
function samplePoints(from: number, to: number, centres: readonly number[]): number[] {
  const length = to - from;
  // An irrational offset keeps the points off jumps and off the zeros of a wrong term.
  const across = Array.from({ length: 24 }, (_, i) => from + (length * (i + Math.SQRT1_2)) / 24);
  const distances = Array.from({ length: 24 }, (_, k) => length * Math.PI ** -(k + 3));
  const near = [from, to, ...centres].flatMap((x) => distances.flatMap((d) => [x - d, x + d]));
  return [...across, ...near.filter((x) => x > from && x < to)];
}

/** Parameter values with the rounding that their definitions give them. */
function boundedParameters(problem: Problem, set: Overrides): (name: string) => Rounded {
  const valueOf = parameterLookup(problem, parameterValues(problem, set));
  const known = new Map<string, Rounded>();
  const bounded = (name: string): Rounded => {
    const definition = Object.hasOwn(set, name) ? undefined : problem.parameters.get(name);
    const entry =
      known.get(name) ??
      (definition ? evaluateBounded(definition, bounded) : { value: valueOf(name), error: 0 });
    known.set(name, entry);
    return entry;
  };
  return bounded;
}

function withDerivatives(e: Expr): Expr[] {
  const slope = derivative(e, X);
  return [e, slope, derivative(slope, X)];
}

/** `centres` are the interior layers, where a formula must be looked at closely too. */
export function exactChecker(
  problem: Problem,
  exact: Expr,
): (set: Overrides, centres: readonly number[]) => ExactCheck {
  const solution = withDerivatives(exact);
  const histories = [problem.left, problem.right].map(
    ({ history }) => problem.shifts.length > 0 && history && withDerivatives(history),
  );
  const { variable } = problem.names;

  return (set, centres) => {
    const parameter = boundedParameters(problem, set);
    const valueAt = (e: Expr, x: number): Rounded =>
      evaluateBounded(e, (name) => (name === X ? { value: x, error: 0 } : parameter(name)));
    const [from, to] = problem.domain.map((end) => valueAt(end, NaN).value);
    const inside = samplePoints(from, to, centres);
    const values = [from, to, ...inside].map((x) => valueAt(exact, x));
    if (!values.every(({ value }) => Number.isFinite(value)))
      return { kind: 'rough', reason: 'is not finite in double precision' };
    const size = Math.max(...values.map(({ value }) => Math.abs(value)));
    const accuracy = Math.max(...values.map(({ error }) => error));

    const unknownAt = (name: string, x: number): Rounded & { scale: number } => {
      const [primes, shift] = name.slice('@y'.length).split('#');
      const point = shift ? x + valueAt(problem.shifts[Number(shift)], x).value : x;
      const history = point < from ? histories[0] : point > to && histories[1];
      const { value, error } = valueAt((history || solution)[primes.length], point);
      return { value, error, scale: Math.abs(value) + size / (to - from) ** primes.length };
    };
    const residualAt = (residual: Expr, x: number, slack: number): Rounded =>
      evaluateBounded(residual, (name) => {
        if (!isUnknown(name)) return name === X ? { value: x, error: 0 } : parameter(name);
        const { value, error, scale } = unknownAt(name, x);
        return { value, error: error + slack * scale };
      });
    const conditions: [what: string, residual: Expr, x: number][] = [
      ['the left end condition', problem.left.residual, from],
      ['the right end condition', problem.right.residual, to],
      ...inside.map((x): [string, Expr, number] => ['the equation', problem.residual, x]),
    ];
    let [doubt, unchecked] = ['', 0];
    for (const [what, residual, x] of conditions) {
      const { value, error } = residualAt(residual, x, SOUND);
      if (!Number.isFinite(value + error)) unchecked++;
      else if (Math.abs(value) > 2 * error) {
        const reason = `does not satisfy ${what}: its two sides differ by ${Math.abs(value).toExponential(1)} at ${variable} = ${rough(x, 6)}`;
        if (Math.abs(value) > 2 * residualAt(residual, x, ROUGH).error)
          return { kind: 'wrong', reason };
        doubt ||= reason;
      }
    }
    if (!(accuracy <= NOISY * size)) doubt = 'loses digits to rounding';
    if (unchecked > conditions.length / 2)
      doubt = 'has derivatives that overflow, so it cannot be checked';
    if (doubt) return { kind: 'rough', reason: doubt };
    const at = (x: number): number =>
      evaluate(exact, (name) => (name === X ? x : parameter(name).value));
    return { kind: 'sound', at, accuracy };
  };
}
