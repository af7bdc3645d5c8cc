/**
 * Finds text such as `(1 - cos(eps*x))/eps^2`, which doubles get wrong. A solver sees only the wrong
 * values, so its own error estimate knows nothing of this. It serves places, and the rows of named
 * schemes: the adaptive solver's samples are put right as they are taken.
 */
import { atPath } from '../../errors.js';
import { evaluate } from '../expression/evaluate.js';
import { operation, sub, type Expr } from '../expression/expr.js';
import { preciseEvaluator } from '../expression/precise.js';
import { roundedValue, type Rounded } from '../expression/rounding.js';
import { stableForm } from '../expression/stable-forms.js';
import { nodesOf } from '../expression/traverse.js';
import { describePart, partsOf, type Part } from './coefficients.js';
import { parameterLookup } from './parameters.js';
import { writtenForms, X, type Path, type Problem, type Term } from './problem.js';

export interface Loss {
  readonly path: Path;
  readonly reason: string;
  /** True if the solution is still that of a nearby problem. */
  readonly isMild?: boolean;
}

/** At these values, and for a solution in which the largest value of each unknown is in `sizes`. */
export type LossFinder = (
  parameters: Float64Array,
  ends: readonly [number, number],
  sizes: ArrayLike<number>,
  tolerance: number,
  placesOnly?: boolean,
) => Loss | undefined;

/** Shares of the domain: off the layers, where large terms may cancel and do no harm. */
const INSIDE = [0.2817, 0.7639];
/** The effect is a rough estimate, so it cannot tell less than this from plain rounding. */
const LEAST_EFFECT = 1e-11;

/** Parts whose errors act together, and where they are read. */
interface Group {
  readonly path: Path;
  readonly shares: readonly number[];
  /** What the shares are of, if not of the domain. */
  readonly range?: readonly [Expr, Expr];
  readonly parts: readonly Part[];
  /** True for places, which count against the length of the domain. */
  readonly isPlace?: boolean;
}

const canCancel = ({ value }: Part): boolean =>
  nodesOf(value).some(({ kind }) => kind === '+' || kind === '-' || kind === 'call');

function groupsOf(problem: Problem): Group[] {
  const { equations, conditions, domain, shifts } = problem;
  const places = (path: Path, name: string, values: readonly Expr[]): Group => ({
    path,
    shares: [0],
    parts: values.map((value) => ({ value, name })),
    isPlace: true,
  });
  return [
    ...equations.flatMap((equation) =>
      writtenForms(problem, equation).map((form) => ({
        path: equation.path,
        shares: INSIDE,
        parts: partsOf(problem, form),
      })),
    ),
    ...conditions.flatMap(({ path, sides, readings, end = 0 }) => [
      { path, shares: [end], parts: partsOf(problem, sub(...sides), readings) },
      ...readings.flatMap((reading) =>
        reading.kind === 'value'
          ? domain.includes(reading.point)
            ? []
            : [places(path, 'a point', [reading.point])]
          : [
              places(path, 'a limit', [reading.from, reading.to]),
              {
                path,
                shares: INSIDE,
                range: [reading.from, reading.to] as const,
                parts: partsOf(problem, reading.integrand),
              },
            ],
      ),
    ]),
    places(['domain'], 'an end', domain),
    places([equations[0].path[0]], 'a shift', shifts),
    { ...places([equations[0].path[0]], 'an argument', problem.deviations), shares: INSIDE },
  ];
}

function groupFinder(problem: Problem, { path, shares, range, parts, isPlace }: Group): LossFinder {
  // The highest derivative sets the width of a layer, however small its coefficient is; and a found
  // constant is only as good as its own coefficient.
  const standsAlone = ({ unknown, order }: Term): boolean =>
    order === (problem.unknowns[unknown]?.order ?? 0);
  const rounded = parts.map(({ value }) => roundedValue(isPlace ? value : stableForm(value)));
  return (parameters, ends, sizes, tolerance, placesOnly) => {
    if (placesOnly && !isPlace) return undefined;
    const lookup = parameterLookup(problem, parameters);
    const length = ends[1] - ends[0];
    const [from, to] =
      range?.map((limit) => Math.min(Math.max(evaluate(limit, lookup), ends[0]), ends[1])) ?? ends;
    for (const share of shares) {
      const x = share === 1 ? to : from + share * (to - from);
      const valueOf = (name: string): number => (name === X ? x : lookup(name));
      const read = (name: string): Rounded => ({ value: valueOf(name), error: 0 });
      const results = rounded.map((value) => value(read));
      // What the terms in the unknowns come to, if each varies over the whole domain: in all, or
      // against the size of one unknown.
      const weight = (against?: number): number =>
        parts.reduce((total, { term }, i) => {
          if (!term) return total;
          const size = sizes[term.unknown] ?? 0;
          const share =
            against === undefined
              ? size
              : term.unknown === against
                ? 1
                : size && size / sizes[against];
          return total + (share * Math.abs(results[i].value)) / length ** term.order;
        }, 0);
      for (let i = 0; i < parts.length; i++) {
        const { term, value } = parts[i];
        if (results[i].error === 0) continue;
        const scale = !term
          ? isPlace
            ? length
            : weight()
          : standsAlone(term)
            ? Math.abs(results[i].value)
            : weight(term.unknown) * length ** term.order;
        const allowed = scale * Math.max(tolerance, LEAST_EFFECT);
        if (results[i].error <= allowed) continue;
        const [rough, exact] = [
          results[i].value,
          atPath(path, () => preciseEvaluator(valueOf)(value)),
        ];
        if (!(Math.abs(rough - exact) > allowed + 1e-14 * Math.abs(exact))) continue;
        const where =
          shares === INSIDE ? ` at ${problem.variable} = ${Number(x.toPrecision(6))}` : '';
        const reason =
          `${describePart(problem, parts[i])} loses its digits to cancellation: doubles give ${rough} for ${exact}${where}. ` +
          'Write it without a difference of nearly equal terms, or name its constant parts as parameters, which are worked out in more digits';
        return { path, reason };
      }
    }
    return undefined;
  };
}

/** Each end may be the nearest double, and the width still have few digits. */
function widthFinder(problem: Problem): LossFinder {
  const width = operation('-', problem.domain[1], problem.domain[0]);
  return (parameters, [from, to], _, tolerance) => {
    const allowed = (to - from) * Math.max(tolerance, LEAST_EFFECT);
    if (!(Number.EPSILON * Math.max(-from, to) > allowed)) return undefined;
    const exact = preciseEvaluator(parameterLookup(problem, parameters))(width);
    if (!(Math.abs(to - from - exact) > allowed)) return undefined;
    const reason = `the ends are rounded to doubles, which makes the width ${to - from} for ${exact} and may move the solution by as large a share. Shift the domain to start at 0`;
    return { path: ['domain'], reason, isMild: true };
  };
}

export function lossFinder(problem: Problem): LossFinder {
  const finders = groupsOf(problem)
    .filter(({ parts }) => parts.some(canCancel))
    .map((group) => groupFinder(problem, group))
    .concat(widthFinder(problem));
  return (...setting) => {
    for (const find of finders) {
      const loss = find(...setting);
      if (loss) return loss;
    }
    return undefined;
  };
}
