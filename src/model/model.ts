/** A problem, with the algebra of each way to solve it done on first use and then kept. */
import { parameterValues } from '../../generator/language/problem/parameters.js';
import { parseProblem, withGuess } from '../../generator/language/problem/parse.js';
import { printEquation } from '../../generator/language/problem/print.js';
import type { Problem, ProblemInput } from '../../generator/language/problem/problem.js';
import type { Scheme } from '../../generator/derive/declaration/scheme.js';
import { cancellationWarning } from '../runtime/cancellation.js';
import { kernelsOf } from './scheme-kernels.js';
import { meshRuleOf } from './meshes.js';
import { checkCovers } from '../runtime/option-checks.js';
import { runAdaptive, withWarning, runScheme } from '../runtime/run-method.js';
import { checkOptions, DEFAULT_TOLERANCE, isAdaptive } from './options.js';
import type { Shifts, GeneralSolveOptions } from './options.js';
import { builtinScheme } from './builtin-schemes.js';
import { publicSolution, type Solution } from '../runtime/solution.js';
import { formulationOf, type SolverWrapper, type SymbolicFormulation } from './formulation.js';
import { statementOf } from './statement.js';

export interface Model {
  /** The equation as it was understood. */
  readonly equation: string;
  solve(options?: GeneralSolveOptions): Solution;
}

/** What a study needs of a model, beyond what any caller gets. */
export interface OpenModel extends Model {
  /** With `isUnchecked`, a named scheme's error is not measured, and nothing is said of it. */
  solve(options?: GeneralSolveOptions, isUnchecked?: boolean): Solution;
  formulation(shifts: Shifts): SymbolicFormulation;
}

type Method = (options: GeneralSolveOptions, isUnchecked?: boolean) => Solution;

// A sweep over guesses would otherwise keep a kernel for each.
const GUESSES_KEPT = 16;

function methodOf(problem: Problem, formulation: SymbolicFormulation, scheme?: Scheme): Method {
  const { solved, check, findLoss } = formulation;
  const names = [...problem.parameters.keys()];
  const statement = statementOf(problem, solved, scheme);
  // Copying this keeps even a parameter called __proto__ as an entry of its own.
  const blank = Object.fromEntries(names.map((name) => [name, NaN]));
  let kernels: ReturnType<typeof kernelsOf> | undefined;
  return (options, isUnchecked) => {
    const values = parameterValues(problem, options.set);
    const ends = check(values);
    const guess = typeof options.guess === 'object' && !problem.linear ? options.guess : undefined;
    if (guess) checkCovers(guess, ends);
    const { tol = DEFAULT_TOLERANCE, n } = options;
    const mesh = meshRuleOf(options.mesh);
    const kernel = scheme && (kernels ??= kernelsOf(solved, scheme))(mesh, options.options ?? {});
    const parameters = { ...blank };
    names.forEach((name, i) => (parameters[name] = values[i]));
    const found = kernel
      ? runScheme(kernel, formulation, values, { mesh, n, guess, isUnchecked })
      : runAdaptive(formulation, values, { tol, guess });
    const loss = cancellationWarning(findLoss, values, found, tol);
    return publicSolution(withWarning(found, loss), statement, parameters);
  };
}

export function modelOf(problem: Problem, wrap: SolverWrapper = (solver) => solver): OpenModel {
  const formulations: Partial<Record<Shifts, SymbolicFormulation>> = {};
  const formulation = (shifts: Shifts): SymbolicFormulation =>
    (formulations[shifts] ??= formulationOf(problem, shifts, wrap));
  const methods = new WeakMap<Scheme | Problem, Partial<Record<Shifts, Method>>>();
  const guessed = new Map<string, OpenModel>();

  const startingFrom = (text: string): OpenModel => {
    let model = guessed.get(text);
    if (!model) {
      if (guessed.size === GUESSES_KEPT) guessed.clear();
      guessed.set(text, (model = modelOf(withGuess(problem, text), wrap)));
    }
    return model;
  };

  const solve = (options: GeneralSolveOptions = {}, isUnchecked = false): Solution => {
    checkOptions(options);
    const { guess, scheme: named } = options;
    if (guess !== undefined && typeof guess !== 'object')
      return startingFrom(String(guess)).solve({ ...options, guess: undefined }, isUnchecked);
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
    return method(options, isUnchecked);
  };
  return { equation: printEquation(problem), solve, formulation };
}

/** Reads a problem once, for many solves. No solve repeats the algebra of an earlier one. */
export function compile(problem: ProblemInput): Model {
  const { equation, solve } = modelOf(parseProblem(problem));
  // A second argument, as `options.map(model.solve)` gives, must not turn the checks off.
  return { equation, solve: (options) => solve(options) };
}

/** Solves a problem: to a tolerance by default, or with a named scheme on `n` intervals. */
export const solve = (problem: ProblemInput, options?: GeneralSolveOptions): Solution =>
  compile(problem).solve(options);
