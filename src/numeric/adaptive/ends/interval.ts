/** A solve between two finite ends, either of which may be singular. */
import { LayerfitError } from '../../../../generator/errors.js';
import { attempt, failed, unlessRefused } from '../../attempt.js';
import { rough } from '../../wording.js';
import type { Certified, Softening } from '../accuracy/error-control.js';
import {
  solveAfresh,
  solveNear,
  softenedAs,
  type AdaptiveRequest,
  type Family,
  type Instance,
} from '../instance.js';
import { genericStart } from '../nonlinear/initial-guess.js';
import { tangentAt } from '../nonlinear/linearisation.js';
import { linearEquation, type Equation } from '../problem/equation.js';
import type { BoundProblem } from '../problem/kernel.js';
import type { Curves } from '../problem/piecewise-polynomial.js';
import type { FarField } from './asymptotes.js';
import { readingsOf } from './readings.js';
import {
  isBoundedness,
  needsCondition,
  singularitiesOf,
  undecidedEnd,
  withSingularEnds,
  type Singularity,
} from './singular-ends.js';
import { confirmedAtSingularEnds } from './singular-error.js';

const MOST_SINGLES = 8;

export interface Solved {
  readonly instance: Instance;
  readonly result: Certified;
  readonly warnings: readonly string[];
  /** The conditions at singular ends that boundedness has stood for. */
  readonly leftOut?: readonly number[];
  readonly farField?: FarField;
}

/** For one of a sequence of solves. */
export interface Sequel {
  readonly scales?: Pick<BoundProblem, 'envelopes' | 'faint'>;
  /** The last solution, on a mesh through the points of the instance's seed. */
  readonly start?: (instance: Instance) => Curves;
  /** That of the last solution. */
  readonly softening?: Softening;
}

/** The sets of conditions at the singular ends that may only say what boundedness does, the largest first. */
function candidatesOf(problem: BoundProblem, singularities: readonly Singularity[]): number[][] {
  const { conditions, namedSlopes = [], functions } = problem;
  const readings = conditions.map((condition) => readingsOf(problem, condition));
  const all = [...conditions.keys()].filter(
    (c) =>
      !namedSlopes.some(({ condition }) => condition === c) &&
      readings[c].some(({ unknown }) => unknown < functions) &&
      singularities.some(({ x }) => readings[c].every((reading) => reading.x === x)),
  );
  const readsSlope = (c: number): boolean => {
    const weights = conditions[c].tangent(readings[c].map(() => 1));
    return readings[c].some(({ order }, r) => order > 0 && weights[r] !== 0);
  };
  const isOfSingular = (c: number): boolean =>
    readings[c].every((read) =>
      singularities.some(({ unknown, x }) => unknown === read.unknown && x === read.x),
    );
  const sets = [
    all.filter(isOfSingular),
    all,
    all.filter(readsSlope),
    all.filter((c) => !readsSlope(c)),
    ...all.slice(0, MOST_SINGLES).map((c) => [c]),
  ];
  return [
    ...new Map(sets.filter(({ length }) => length > 0).map((set) => [set.join(), set])).values(),
  ].sort((p, q) => q.length - p.length);
}

export const equationOf = ({ problem, linear }: Instance, curves: () => Curves): Equation =>
  linear ? linearEquation(problem) : tangentAt(problem, curves());

export function solveOnInterval(
  family: Family,
  parameters: Float64Array,
  request: AdaptiveRequest,
  { scales, start, softening }: Sequel = {},
): Solved {
  const bound = family.bind(parameters);
  const stated = scales ? { ...bound, ...scales } : bound;
  const singularities = singularitiesOf(stated, family.poles, parameters, family.kernel.isInfinite);
  const instance = family.instanceOf(
    withSingularEnds(stated, singularities),
    parameters,
    request.through,
  );
  const warnings: string[] = [];
  const solve = (own: Instance): Certified => {
    if (!start || own.linear) return solveAfresh(own, request, warnings);
    const soft =
      softening &&
      unlessRefused(() => solveNear(softenedAs(own, softening), start(own), request.tol));
    return soft ? { ...soft, softening } : solveNear(own, start(own), request.tol);
  };
  if (singularities.length === 0) {
    const result = solve(instance);
    return { instance: softenedAs(instance, result.softening), result, warnings };
  }

  // A textbook's condition, as y'(0) = 0 at the centre of a sphere, adds nothing to what the elements
  // already hold, and could make their system singular. So it is left out, and tested afterwards.
  const without = (leftOut: readonly number[]): Instance => ({
    ...instance,
    problem: withSingularEnds(stated, singularities, leftOut),
  });
  const { mesh } = instance.seed;
  const isImplied = (leftOut: readonly number[]): boolean =>
    unlessRefused(() => {
      const own = softenedAs(without(leftOut), softening);
      return (
        undecidedEnd(
          equationOf(own, () => start?.(own) ?? genericStart(own.problem, mesh)),
          mesh,
        ) === undefined
      );
    }) ?? false;
  /** Undefined if the solution shows that boundedness could not stand for those conditions after all. */
  const solveWithout = (leftOut: readonly number[]): Solved | undefined => {
    const stating = without(leftOut);
    const first = solve(stating);
    const own = softenedAs(stating, first.softening);
    const x = undecidedEnd(
      equationOf(own, () => first.curves),
      first.curves[0].mesh,
    );
    if (x !== undefined && leftOut.length > 0) return undefined;
    if (x !== undefined) throw needsCondition(x);
    const conditions = leftOut.map((c) => stated.conditions[c]);
    const result = { ...first, ...confirmedAtSingularEnds(own, conditions, first, request.tol) };
    return { instance: softenedAs(stating, result.softening), leftOut, result, warnings };
  };
  const result = attempt(() => {
    const leftOut = candidatesOf(stated, singularities).find(isImplied);
    return (leftOut && solveWithout(leftOut)) ?? (solveWithout([]) as Solved);
  });
  if (!failed(result)) return result;
  if (
    ['invalid-problem', 'unsupported'].includes(result.code) ||
    result.reason.includes('is singular at') ||
    result.reason.includes('bounded')
  )
    throw result;
  const place = rough(singularities[0].x, 10);
  const lacks = instance.problem.conditions.some(isBoundedness);
  throw new LayerfitError(
    result.code,
    `${result.reason}. The equation is singular at ${place}: ` +
      (lacks
        ? 'if several solutions are bounded there, give a condition'
        : 'the solution may be unbounded there, or no bounded one may meet the conditions'),
  );
}
