/** The true solution at given parameter values: a checked `exact`, or the adaptive solver's. */
import { LayerfitError } from '../../../generator/errors.js';
import { nodesOf } from '../../../generator/language/expression/traverse.js';
import { describeSet, type Overrides } from '../../../generator/language/problem/parameters.js';
import { printInProblem } from '../../../generator/language/problem/print.js';
import type { Problem } from '../../../generator/language/problem/problem.js';
import type { OpenModel } from '../../model/model.js';
import type { GeneralSolveOptions, Shifts } from '../../model/options.js';
import { largestSize } from '../../numeric/linear/vectors.js';
import { figure } from '../../numeric/wording.js';
import type { GeneralSolution, SolutionComponent } from '../../runtime/solution.js';
import { attempt, failed } from '../../numeric/attempt.js';
import { sampled } from '../../numeric/fixed-mesh/warnings/nodal-error.js';
import { exactChecker, type ExactCheck, type TrueCurve } from './exact.js';

export interface Reference {
  readonly source: 'exact' | 'adaptive';
  readonly components: readonly TrueCurve[];
  /** The same solution, as the start of a nonlinear iteration. */
  readonly guess: GeneralSolveOptions['guess'];
  readonly warnings: readonly string[];
}

/** The tightest that the solver meets is used, and its estimate says which errors can be seen. */
const TOLERANCES = [1e-12, 1e-10, 1e-8, 1e-6];

export const componentsOf = ({ unknowns, of }: GeneralSolution): SolutionComponent[] =>
  unknowns.map((name) => of(name));

/** The largest difference from an unknown, at the nodes of these meshes and between them. */
function distance(
  p: SolutionComponent,
  q: Pick<TrueCurve, 'at'>,
  meshes: GeneralSolution[],
): number {
  const { x, y } = sampled(q, meshes);
  return largestSize(y.map((value, i) => value - p.at(x[i])));
}

function cached<T>(work: (set: Overrides, shifts: Shifts) => T): typeof work {
  const known = new Map<string, T>();
  return (set, shifts) => {
    const key = JSON.stringify([shifts, set]);
    if (!known.has(key)) known.set(key, work(set, shifts));
    return known.get(key) as T;
  };
}

export interface References {
  /** The adaptive solver's answer, at the tightest tolerance that it meets. */
  adaptive(set: Overrides, shifts: Shifts): GeneralSolution | LayerfitError;
  of(set: Overrides, shifts: Shifts): Reference | LayerfitError;
  /** Refuses an `exact` that solves neither the equation as written nor its Taylor reduction. */
  requireSoundExact(set: Overrides): void;
  /** Between the solutions of those two equations, in the unknown where it is largest. */
  gap(set: Overrides): number | null;
}

export function referencesOf(problem: Problem, model: OpenModel, useExact: boolean): References {
  const formulas = problem.unknowns.flatMap((unknown) => unknown.exact ?? []);
  const exact = useExact && formulas.length === problem.unknowns.length ? formulas : undefined;
  const readings: Shifts[] = problem.shifts.length > 0 ? ['exact', 'taylor'] : ['exact'];
  const checkers = readings.map(
    (shifts) => exact && attempt(() => exactChecker(model.formulation(shifts).solved, exact)),
  );
  const mayHaveKinks = exact
    ?.flatMap((e) => nodesOf(e))
    .some((e) => e.kind === 'call' && /^(abs|sign|piecewise)$/.test(e.name));

  const adaptive = cached((set, shifts): GeneralSolution | LayerfitError => {
    const solveTo = (tol: number): GeneralSolution | LayerfitError =>
      attempt(() => model.solve({ set, shifts, tol }));
    return TOLERANCES.slice(1).reduce(
      (last, tol) => (failed(last) && last.exitCode === 3 ? solveTo(tol) : last),
      solveTo(TOLERANCES[0]),
    );
  });

  const check = cached((set, shifts): ExactCheck | undefined => {
    const checker = checkers[readings.indexOf(shifts)];
    if (!checker) return undefined;
    if (failed(checker)) return { kind: 'rough', reason: `cannot be checked (${checker.reason})` };
    const solution = adaptive(set, shifts);
    const layers = failed(solution) ? [] : componentsOf(solution).flatMap((own) => own.layers);
    const centres = layers.filter(({ kind }) => kind === 'interior').map(({ x }) => x);
    const result = attempt(() => checker(set, centres));
    if (failed(result)) return undefined;
    if (result.kind !== 'sound' || failed(solution) || !mayHaveKinks || !problem.linear)
      return result;
    // Pieces that each solve the equation may still fail to join smoothly.
    for (const [k, own] of componentsOf(solution).entries()) {
      const apart = distance(own, result.components[k], [solution]);
      if (apart > 100 * (own.errorEstimate ?? 0) + 1e-8 * largestSize(own.y))
        return {
          kind: 'wrong',
          reason: `has pieces that do not join smoothly: it is off by ${figure(apart)}`,
        };
    }
    return result;
  });

  const of = cached((set, shifts): Reference | LayerfitError => {
    const result = check(set, shifts);
    if (result?.kind === 'sound')
      return {
        source: 'exact',
        components: result.components,
        guess: Object.fromEntries(
          formulas.map((e, k) => [problem.unknowns[k].name, printInProblem(problem, e)]),
        ),
        warnings: [],
      };
    const solution = adaptive(set, shifts);
    if (failed(solution))
      return new LayerfitError(solution.code, `no reference solution: ${solution.reason}`);
    const other = shifts === 'exact' ? 'the Taylor-reduced equation' : 'the equation as written';
    const fault = result?.kind === 'rough' ? result.reason : `solves ${other}, not the scheme's`;
    return {
      source: 'adaptive',
      components: componentsOf(solution).map(({ at, errorEstimate = 0 }) => ({
        at,
        accuracy: errorEstimate,
      })),
      guess: solution,
      warnings: [
        ...(result ? [`"exact" ${fault}; the adaptive solver gives the reference instead`] : []),
        ...solution.warnings.map((warning) => `in the reference solution: ${warning}`),
      ],
    };
  });

  return {
    adaptive,
    of,
    requireSoundExact(set) {
      const [first] = readings.map((shifts) => check(set, shifts));
      if (
        first?.kind !== 'wrong' ||
        readings.some((shifts) => check(set, shifts)?.kind !== 'wrong')
      )
        return;
      const where = Object.keys(set).length > 0 ? `with ${describeSet(set)}, ` : '';
      const also = readings.length > 1 ? ', nor does it solve the Taylor-reduced equation' : '';
      throw new LayerfitError(
        'invalid-problem',
        `${where}this solution ${first.reason}${also}; correct it, or measure against the adaptive solver with --reference adaptive`,
        { path: ['exact'] },
      );
    },
    gap(set) {
      const [written, reduced] = readings.map((shifts) => adaptive(set, shifts));
      if (failed(written) || failed(reduced)) return null;
      const apart = (name: string): number =>
        distance(written.of(name), reduced.of(name), [written, reduced]);
      return Math.max(...written.unknowns.map(apart));
    },
  };
}
