/** A problem, with the algebra of each way to solve it done on first use and then kept. */
import { mindingDoubts } from '../../generator/language/reading/doubts/doubts.js';
import { unreadHistories } from '../../generator/language/problem/checks/histories.js';
import { readingWarnings } from '../../generator/language/problem/checks/doubts.js';
import { parameterValues } from '../../generator/language/problem/parameters.js';
import { withExactSet } from '../../generator/language/problem/checks/exact-set.js';
import { printEquation } from '../../generator/language/problem/print.js';
import type { Problem } from '../../generator/language/problem/problem.js';
import type { Scheme } from '../../generator/derive/declaration/scheme.js';
import type { StartingSolution } from '../numeric/solution.js';
import { cancellationWarning } from '../runtime/cancellation.js';
import { kernelsOf } from './scheme-kernels.js';
import { meshRuleOf } from './meshes.js';
import { runAdaptive, withWarning, runScheme } from '../runtime/run-method.js';
import { checkOptions, DEFAULT_TOLERANCE, isAdaptive } from './options.js';
import type { GeneralSolveOptions, Shifts } from './options.js';
import { builtinScheme } from './builtin-schemes.js';
import { publisher, type GeneralSolution } from '../runtime/solution.js';
import {
  checkCovers,
  isSolution,
  startingSolution,
  type EarlierSolution,
} from '../runtime/starting-solution.js';
import { formulationOf, type SolverWrapper, type SymbolicFormulation } from './formulation.js';
import { outlineOf } from './outline.js';
import { variantOf, variedProblem } from './variants.js';

/** What a study needs of a model, beyond what any caller gets. */
export interface OpenModel {
  readonly equation: string;
  /** With `isUnchecked`, a named scheme's error is not measured, and nothing is said of it. */
  solve(options?: GeneralSolveOptions, isUnchecked?: boolean): GeneralSolution;
  formulation(shifts: Shifts): SymbolicFormulation;
}

type Method = (
  options: GeneralSolveOptions,
  isUnchecked: boolean,
  guess?: StartingSolution,
) => GeneralSolution;

// A sweep over guesses or functions would otherwise keep kernels for each.
const VARIANTS_KEPT = 16;

function methodOf(problem: Problem, formulation: SymbolicFormulation, scheme?: Scheme): Method {
  const { solved, check, findLoss } = formulation;
  const publish = publisher(outlineOf(problem, solved, scheme));
  let kernels: ReturnType<typeof kernelsOf> | undefined;
  return (options, isUnchecked, guess) => {
    const values = parameterValues(problem, options.set);
    const ends = check(values, !scheme);
    if (guess) checkCovers(guess, ends);
    const { tol = DEFAULT_TOLERANCE, n } = options;
    const mesh = meshRuleOf(options.mesh);
    const kernel = scheme && (kernels ??= kernelsOf(solved, scheme))(mesh, options.options ?? {});
    const numeric = kernel
      ? runScheme(kernel, formulation, values, { mesh, n, guess, isUnchecked })
      : runAdaptive(formulation, values, { tol, guess });
    const loss = cancellationWarning(findLoss, values, numeric, tol);
    const warnings = [
      loss,
      ...unreadHistories(solved, values),
      ...readingWarnings(problem, options.set),
    ];
    return publish(warnings.reduce(withWarning, numeric), values);
  };
}

/** `started` names the constants whose starts the caller has set, which no earlier solution replaces. */
export function modelOf(
  problem: Problem,
  wrap: SolverWrapper = (solver) => solver,
  started: readonly string[] = [],
): OpenModel {
  const formulations: Partial<Record<Shifts, SymbolicFormulation>> = {};
  const formulation = (shifts: Shifts): SymbolicFormulation =>
    (formulations[shifts] ??= formulationOf(problem, shifts, wrap));
  const methods = new WeakMap<Scheme | Problem, Partial<Record<Shifts, Method>>>();

  const variants = new Map<string, OpenModel>();
  const modelFor = (change: unknown, varied: () => Problem, names = started): OpenModel => {
    const key = JSON.stringify(change);
    let model = variants.get(key);
    if (!model) {
      model = modelOf(varied(), wrap, names);
      if (variants.size === VARIANTS_KEPT) variants.clear();
      variants.set(key, model);
    }
    return model;
  };

  // A wrapper knows a repeated request by its start, so one guess must always give the same object.
  const starts = new WeakMap<EarlierSolution, StartingSolution>();
  const startFrom = (earlier: EarlierSolution): StartingSolution => {
    let start = starts.get(earlier);
    if (!start) {
      const [unknowns, found] = [problem.unknowns, problem.found].map((list) =>
        list.map(({ name }) => name),
      );
      starts.set(earlier, (start = startingSolution(earlier, unknowns, found, started)));
    }
    return start;
  };

  const solve = (options: GeneralSolveOptions = {}, isUnchecked = false): GeneralSolution => {
    checkOptions(options);
    const varied = variantOf(problem, options);
    if (varied) {
      const [variant, rest] = varied;
      const names = variant.starts.map(([name]) => name);
      return modelFor(variant, () => variedProblem(problem, variant), names).solve(
        rest,
        isUnchecked,
      );
    }
    const { guess, scheme: named, set } = options;
    const exact = set && isAdaptive(named) && withExactSet(problem, set);
    if (exact) return modelFor([set], () => exact).solve(options, isUnchecked);
    const scheme = isAdaptive(named)
      ? undefined
      : typeof named === 'string'
        ? builtinScheme(named)
        : named;
    const shifts =
      problem.shifts.length > 0 ? (options.shifts ?? scheme?.shifts ?? 'exact') : 'exact';
    let prepared = methods.get(scheme ?? problem);
    if (!prepared) methods.set(scheme ?? problem, (prepared = {}));
    const method = (prepared[shifts] ??= methodOf(problem, formulation(shifts), scheme));
    const start = isSolution(guess) && !problem.linear ? startFrom(guess) : undefined;
    return mindingDoubts(
      () => readingWarnings(problem, options.set),
      () => method(options, isUnchecked, start),
    );
  };
  return { equation: printEquation(problem), solve, formulation };
}
