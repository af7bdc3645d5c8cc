/**
 * Finds text such as `(1 - cos(eps*x))/eps^2`, which doubles get wrong. A solver sees only the wrong
 * values, so its own error estimate knows nothing of this.
 */
import { atPath } from '../../errors.js';
import type { Expr } from '../expression/expr.js';
import { preciseEvaluator } from '../expression/precise.js';
import { roundedValue, type Rounded } from '../expression/rounding.js';
import { nodesOf } from '../expression/traverse.js';
import { describePart, partsOf, type Part } from './coefficients.js';
import { parameterLookup } from './parameters.js';
import { X, type Problem } from './problem.js';

export interface Loss {
  readonly key: string;
  readonly reason: string;
}

/** At these values, and for a solution whose largest value is `size`. */
export type LossFinder = (
  parameters: Float64Array,
  ends: readonly [number, number],
  size: number,
  tolerance: number,
) => Loss | undefined;

/** Shares of the domain: off the layers, where large terms may cancel and do no harm. */
const INSIDE = [0.2817, 0.7639];
/** The effect is a rough estimate, so it cannot tell less than this from plain rounding. */
const LEAST_EFFECT = 1e-11;

/** Parts whose errors act together, and where they are read. */
interface Group {
  readonly key: string;
  readonly shares: readonly number[];
  readonly parts: readonly Part[];
  /** True for places, which count against the length of the domain. */
  readonly isPlace?: boolean;
}

const canCancel = ({ value }: Part): boolean =>
  nodesOf(value).some(({ kind }) => kind === '+' || kind === '-' || kind === 'call');

function groupsOf(problem: Problem): Group[] {
  const places = (key: string, name: string, values: readonly Expr[]): Group => ({
    key,
    shares: [0],
    parts: values.map((value) => ({ value, name })),
    isPlace: true,
  });
  return [
    { key: 'equation', shares: INSIDE, parts: partsOf(problem, problem.residual) },
    { key: 'left', shares: [0], parts: partsOf(problem, problem.left.residual) },
    { key: 'right', shares: [1], parts: partsOf(problem, problem.right.residual) },
    places('domain', 'an end', problem.domain),
    places('equation', 'a shift', problem.shifts),
  ];
}

function groupFinder(problem: Problem, { key, shares, parts, isPlace }: Group): LossFinder {
  const rounded = parts.map(({ value }) => roundedValue(value));
  return (parameters, [from, to], size, tolerance) => {
    const lookup = parameterLookup(problem, parameters);
    const length = to - from;
    for (const share of shares) {
      const x = share === 1 ? to : from + share * length;
      const valueOf = (name: string): number => (name === X ? x : lookup(name));
      const read = (name: string): Rounded => ({ value: valueOf(name), error: 0 });
      const results = rounded.map((value) => value(read));
      // What the terms in y come to, for a y of size 1 that varies over the whole domain.
      let weight = 0;
      parts.forEach(({ order }, i) => {
        if (order !== undefined) weight += Math.abs(results[i].value) / length ** order;
      });
      for (let i = 0; i < parts.length; i++) {
        const { order, value } = parts[i];
        // The coefficient of y'' sets the width of a layer, however small it is.
        const scale =
          order === 2
            ? Math.abs(results[i].value)
            : order !== undefined
              ? weight * length ** order
              : isPlace
                ? length
                : weight * size;
        const allowed = scale * Math.max(tolerance, LEAST_EFFECT);
        if (results[i].error <= allowed) continue;
        const [rough, exact] = [
          results[i].value,
          atPath([key], () => preciseEvaluator(valueOf)(value)),
        ];
        if (!(Math.abs(rough - exact) > allowed + 1e-14 * Math.abs(exact))) continue;
        const where =
          key === 'equation' && !isPlace
            ? ` at ${problem.names.variable} = ${Number(x.toPrecision(6))}`
            : '';
        const reason =
          `${describePart(problem, parts[i])} loses its digits to cancellation: doubles give ${rough} for ${exact}${where}. ` +
          'Write it without a difference of nearly equal terms, or name its constant parts as parameters, which are worked out in more digits';
        return { key, reason };
      }
    }
    return undefined;
  };
}

export function lossFinder(problem: Problem): LossFinder {
  const finders = groupsOf(problem)
    .filter(({ parts }) => parts.some(canCancel))
    .map((group) => groupFinder(problem, group));
  return (...setting) => {
    for (const find of finders) {
      const loss = find(...setting);
      if (loss) return loss;
    }
    return undefined;
  };
}
