/** A problem, with the algebra of each way to solve it done on first use and then kept. */
import { atPath } from '../../generator/errors.js';
import { lossFinder } from '../../generator/language/problem/cancellation.js';
import { problemCheck } from '../../generator/language/problem/check.js';
import { parameterValues } from '../../generator/language/problem/parameters.js';
import { parseFunction, parseProblem } from '../../generator/language/problem/parse.js';
import { printEquation } from '../../generator/language/problem/print.js';
import type { Problem, ProblemInput } from '../../generator/language/problem/problem.js';
import { taylorReduced } from '../../generator/language/problem/taylor.js';
import type { Scheme } from '../../generator/derive/declaration/scheme.js';
import { prepareAdaptive } from './adaptive-solver.js';
import { cancellationWarning, reductionWarning } from '../runtime/formulation-errors.js';
import { prepareScheme } from './named-scheme.js';
import type { NumericSolution } from '../numeric/solution.js';
import { checkCovers } from '../runtime/option-checks.js';
import { checkOptions, DEFAULT_INTERVALS, DEFAULT_TOLERANCE, isAdaptive } from './options.js';
import type { Shifts, SolveOptions } from './options.js';
import { builtinScheme } from './builtin-schemes.js';
import { publicError, publicSolution, type Solution } from '../runtime/solution.js';
import { statementOf } from './statement.js';

export interface Model {
  /** The equation as it was understood. */
  readonly equation: string;
  solve(options?: SolveOptions): Solution;
}

type Solver = (
  parameters: Float64Array,
  options: SolveOptions,
  guess?: NumericSolution,
) => NumericSolution;
type Method = (options: SolveOptions) => Solution;

// A sweep over guesses would otherwise keep a kernel for each.
const GUESSES_KEPT = 16;

function numericSolver(
  problem: Problem,
  solved: Problem,
  scheme: Scheme | undefined,
  shifts: Shifts,
): Solver {
  if (!scheme) {
    const solve = prepareAdaptive(solved);
    return (parameters, { tol = DEFAULT_TOLERANCE }, guess) => solve(parameters, { tol, guess });
  }
  const solve = prepareScheme(problem, scheme, shifts);
  return (parameters, { n = DEFAULT_INTERVALS, mesh = 'uniform', options = {} }, guess) =>
    solve(parameters, { n, mesh, options, guess });
}

function methodOf(problem: Problem, scheme: Scheme | undefined, shifts: Shifts): Method {
  const solved = shifts === 'taylor' ? taylorReduced(problem) : problem;
  const check = problemCheck(solved);
  const findLoss = lossFinder(solved);
  // A named scheme makes this comparison itself, on its own mesh.
  const asWritten = !scheme && solved !== problem ? modelOf(problem) : undefined;
  const names = [...problem.parameters.keys()];
  const statement = statementOf(problem, solved, scheme);
  // Copying this keeps even a parameter called __proto__ as an entry of its own.
  const blank = Object.fromEntries(names.map((name) => [name, NaN]));
  let solver: Solver | undefined;
  return (options) => {
    const values = parameterValues(problem, options.set);
    const ends = check(values);
    const guess = typeof options.guess === 'object' && !problem.linear ? options.guess : undefined;
    if (guess) checkCovers(guess, ends);
    solver ??= numericSolver(problem, solved, scheme, shifts);
    const parameters = { ...blank };
    names.forEach((name, i) => (parameters[name] = values[i]));
    const solution = publicSolution(solver(values, options, guess), statement, parameters);
    const doubts = [
      cancellationWarning(findLoss, values, solution, options.tol ?? DEFAULT_TOLERANCE),
      asWritten &&
        reductionWarning(solution, (tol) =>
          asWritten.solve({ set: options.set, guess: solution, tol }),
        ),
    ].filter((doubt) => doubt !== undefined);
    return doubts.length > 0
      ? { ...solution, warnings: [...solution.warnings, ...doubts] }
      : solution;
  };
}

export function modelOf(problem: Problem): Model {
  const methods = new WeakMap<Scheme | Problem, Partial<Record<Shifts, Method>>>();
  const guessed = new Map<string, Model>();

  const startingFrom = (text: string): Model => {
    let model = guessed.get(text);
    if (!model) {
      const guess = atPath(['options', 'guess'], () => parseFunction(text, problem));
      if (guessed.size === GUESSES_KEPT) guessed.clear();
      guessed.set(text, (model = modelOf({ ...problem, guess })));
    }
    return model;
  };

  const solve = (options: SolveOptions = {}): Solution => {
    checkOptions(options);
    const { guess, scheme: named } = options;
    if (guess !== undefined && typeof guess !== 'object')
      return startingFrom(String(guess)).solve({ ...options, guess: undefined });
    const scheme = isAdaptive(named)
      ? undefined
      : typeof named === 'string'
        ? builtinScheme(named)
        : named;
    const shifts = options.shifts ?? scheme?.shifts ?? 'exact';
    let prepared = methods.get(scheme ?? problem);
    if (!prepared) methods.set(scheme ?? problem, (prepared = {}));
    try {
      return (prepared[shifts] ??= methodOf(problem, scheme, shifts))(options);
    } catch (error) {
      throw publicError(error);
    }
  };
  return { equation: printEquation(problem), solve };
}

/** Reads a problem once, for many solves. No solve repeats the algebra of an earlier one. */
export const compile = (problem: ProblemInput): Model => modelOf(parseProblem(problem));

/** Solves a problem: to a tolerance by default, or with a named scheme on `n` intervals. */
export const solve = (problem: ProblemInput, options?: SolveOptions): Solution =>
  compile(problem).solve(options);
