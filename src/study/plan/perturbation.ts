/** Which parameter makes the layers thin. No name is special, so it is found by what it does. */
import { evaluate } from '../../../generator/language/expression/evaluate.js';
import { symbolsOf } from '../../../generator/language/expression/traverse.js';
import { coefficientOf } from '../../../generator/language/problem/linear-form.js';
import {
  parameterLookup,
  parameterValues,
  type Overrides,
} from '../../../generator/language/problem/parameters.js';
import { isUnknown, termOf, X } from '../../../generator/language/problem/problem.js';
import type { Equation, Problem } from '../../../generator/language/problem/problem.js';
import { attempt, failed } from '../../numeric/attempt.js';

export interface Perturbation {
  readonly name: string;
  /** True if the layers thin as the parameter falls, false if as it grows, like a Peclet number. */
  readonly falls: boolean;
  /** The thinnest scale of the equations that it acts on, as a share of the domain. */
  width(set: Overrides): number;
}

const SAMPLES = 16;
/** One of these factors on a parameter must thin the layers by `THINNING`; 30 suits an exponent. */
const PROBES = [1e15, 30];
const THINNING = 1e3;

type Scales = (set: Overrides) => { leading: number; width: number };

/** The smallest coefficient of y'', and the fastest rate of a solution exp(rate*x), both scaled. */
function scalesOf(problem: Problem, { residual, unknown }: Equation): Scales {
  const symbols = [...symbolsOf(residual)].filter(isUnknown);
  const own = symbols.filter((name) => termOf(name).unknown === unknown);
  // The coefficient of another unknown depends on its units, so it counts only for want of any other.
  const counted = own.some((name) => termOf(name).order < 2) ? own : symbols;
  const coefficients = [2, 1, 0].map((order) =>
    counted
      .filter((name) => termOf(name).order === order)
      .map((name) => coefficientOf(residual, name)),
  );
  return (set) => {
    const values = attempt(() => parameterValues(problem, set));
    if (failed(values)) return { leading: NaN, width: NaN };
    const parameter = parameterLookup(problem, values);
    const [from, to] = problem.domain.map((end) => evaluate(end, parameter));
    let [leading, width] = [Infinity, Infinity];
    for (let i = 0; i <= SAMPLES; i++) {
      const x = from + ((to - from) * i) / SAMPLES;
      // A nonlinear equation has no one width; any solution of moderate size gives the trend.
      const valueOf = (name: string): number =>
        name === X ? x : isUnknown(name) ? Math.SQRT1_2 : parameter(name);
      const [A, B, C] = coefficients.map((terms) =>
        Math.max(0, ...terms.map((e) => Math.abs(evaluate(e, valueOf)))),
      );
      const here = Math.min(A / B || Infinity, Math.sqrt(A / C) || Infinity) / (to - from);
      if (A < leading) leading = A;
      if (here < width || A === 0) width = A === 0 ? 0 : here;
    }
    return { leading, width };
  };
}

/**
 * The first of `names` that can take the coefficient of y'' to 0. If no parameter of the problem
 * can, as in `y'' + Pe*y' = 1`, it is the first that can make the other coefficients swamp it.
 */
export function findPerturbation(
  problem: Problem,
  sets: readonly Overrides[],
  names: readonly string[],
): Perturbation | undefined {
  if (names.length === 0) return undefined;
  const equations = problem.equations.map((equation) => scalesOf(problem, equation));
  // The last, since a range that starts at 0 cannot be scaled there.
  const set =
    sets.findLast((values) => equations.every((scales) => scales(values).leading > 0)) ?? sets[0];
  const valueOf = parameterLookup(problem, parameterValues(problem, set));
  const thinning = (name: string, by: 'leading' | 'width'): Perturbation[] =>
    [true, false].flatMap((falls) => {
      // Equation by equation, or a thinner layer that another parameter makes would hide this one.
      const thinned = equations.filter((scales) => {
        const before = scales(set);
        return PROBES.some((factor) => {
          const after = scales({ ...set, [name]: valueOf(name) * (falls ? 1 / factor : factor) });
          return (
            after[by] < before[by] / THINNING && after.width < before.width / Math.sqrt(THINNING)
          );
        });
      });
      const width = (at: Overrides): number => Math.min(...thinned.map((one) => one(at).width));
      return thinned.length > 0 ? [{ name, falls, width }] : [];
    });
  const scalesLeading = [...problem.parameters.keys()].some(
    (name) => thinning(name, 'leading').length > 0,
  );
  return names.flatMap((name) => thinning(name, scalesLeading ? 'leading' : 'width'))[0];
}

/** The value at which the layers have this width, searched for from `start`, if there is one. */
export function valueAtWidth(
  perturbation: Perturbation,
  set: Overrides,
  start: number,
  width: number,
): number | undefined {
  const valueAt = (t: number): number => start * 2 ** (perturbation.falls ? -t : t);
  const widthAt = (t: number): number =>
    perturbation.width({ ...set, [perturbation.name]: valueAt(t) });
  let [wide, thin] = [-100, 100];
  while (thin - wide > 1e-4) {
    const middle = (wide + thin) / 2;
    if (widthAt(middle) > width) wide = middle;
    else thin = middle;
  }
  return Math.abs(widthAt(thin) / width - 1) < 0.1 ? valueAt(thin) : undefined;
}
