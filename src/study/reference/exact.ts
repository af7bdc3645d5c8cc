/** Checks a problem's `exact` against its equations and its ends, before any error rests on it. */
import { derivative } from '../../../generator/language/expression/derivative.js';
import { evaluate } from '../../../generator/language/expression/evaluate.js';
import { sub, type Expr } from '../../../generator/language/expression/expr.js';
import { roundedValue } from '../../../generator/language/expression/rounding.js';
import type { Rounded, RoundedValue } from '../../../generator/language/expression/rounding.js';
import {
  parameterLookup,
  parameterValues,
  type Overrides,
} from '../../../generator/language/problem/parameters.js';
import { printCondition } from '../../../generator/language/problem/print.js';
import { isUnknown, termOf, X, type Problem } from '../../../generator/language/problem/problem.js';
import { sidesAtEnd } from '../../../generator/language/problem/sides-at-end.js';
import { rough } from '../../numeric/wording.js';

/** The true values of one unknown. */
export interface TrueCurve {
  readonly at: (x: number) => number;
  /** The estimated largest error of `at`. */
  readonly accuracy: number;
}

export type ExactCheck =
  | { readonly kind: 'sound'; readonly components: readonly TrueCurve[] }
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
  exact: readonly Expr[],
): (set: Overrides, centres: readonly number[]) => ExactCheck {
  const solutions = exact.map(withDerivatives);
  const histories = problem.unknowns.map(({ history }) =>
    history.map((beyond) => problem.shifts.length > 0 && beyond && withDerivatives(beyond)),
  );
  const { variable } = problem;
  const isSystem = exact.length > 1;
  const ends = problem.conditions.map((condition) => {
    // A study takes no condition but at an end.
    const { end = 0 } = condition;
    const what = isSystem
      ? `the condition ${printCondition(problem, condition)}`
      : `the ${end === 0 ? 'left' : 'right'} end condition`;
    return { what, residual: sub(...sidesAtEnd(condition)), end };
  });

  return (set, centres) => {
    const parameter = boundedParameters(problem, set);
    const valueAt = (e: Expr, x: number): Rounded =>
      evaluateBounded(e, (name) => (name === X ? { value: x, error: 0 } : parameter(name)));
    const [from, to] = problem.domain.map((end) => valueAt(end, NaN).value);
    const inside = samplePoints(from, to, centres);
    const values = exact.map((e) => [from, to, ...inside].map((x) => valueAt(e, x)));
    if (!values.flat().every(({ value }) => Number.isFinite(value)))
      return { kind: 'rough', reason: 'is not finite in double precision' };
    const sizes = values.map((own) => Math.max(...own.map(({ value }) => Math.abs(value))));
    const accuracies = values.map((own) => Math.max(...own.map(({ error }) => error)));

    const unknownAt = (name: string, x: number): Rounded & { scale: number } => {
      const { unknown, order, shift } = termOf(name);
      const point = shift === undefined ? x : x + valueAt(problem.shifts[shift], x).value;
      const history = point < from ? histories[unknown][0] : point > to && histories[unknown][1];
      const { value, error } = valueAt((history || solutions[unknown])[order], point);
      return { value, error, scale: Math.abs(value) + sizes[unknown] / (to - from) ** order };
    };
    const residualAt = (residual: Expr, x: number, slack: number): Rounded =>
      evaluateBounded(residual, (name) => {
        if (!isUnknown(name)) return name === X ? { value: x, error: 0 } : parameter(name);
        const { value, error, scale } = unknownAt(name, x);
        return { value, error: error + slack * scale };
      });
    const conditions = [
      ...ends.map(({ what, residual, end }) => [what, residual, end === 0 ? from : to] as const),
      ...problem.equations.flatMap(({ residual }, k) =>
        inside.map((x) => [isSystem ? `equation ${k + 1}` : 'the equation', residual, x] as const),
      ),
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
    if (!accuracies.every((accuracy, k) => accuracy <= NOISY * sizes[k]))
      doubt = 'loses digits to rounding';
    if (unchecked > conditions.length / 2)
      doubt = 'has derivatives that overflow, so it cannot be checked';
    if (doubt) return { kind: 'rough', reason: doubt };
    const components = exact.map((e, k) => ({
      at: (x: number) => evaluate(e, (name) => (name === X ? x : parameter(name).value)),
      accuracy: accuracies[k],
    }));
    return { kind: 'sound', components };
  };
}
