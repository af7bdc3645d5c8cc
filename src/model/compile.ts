/**
 * `compile` and `solve`, and their types. Each has three signatures. The first keeps the types of
 * one equation of second order as narrow as programs read them, and the second takes everything.
 * The last is the one that `ReturnType`, `Parameters` and `problems.map(compile)` see.
 */
import { parseProblem } from '../../generator/language/problem/parse.js';
import type {
  GeneralProblemInput,
  ProblemInput,
} from '../../generator/language/problem/problem.js';
import type { GeneralSolution, Solution } from '../runtime/solution.js';
import { modelOf } from './model.js';
import type { GeneralSolveOptions, SolveOptions } from './options.js';

export interface Model {
  /** The equation as it was understood. Those of a system are joined by `; `. */
  readonly equation: string;
  solve(options?: SolveOptions): Solution;
}

export interface GeneralModel extends Model {
  solve(options?: GeneralSolveOptions): GeneralSolution;
}

/** An object that is not a literal may have more keys than its type, unless they are ruled out. */
type PlainProblem = ProblemInput & {
  [Key in Exclude<keyof GeneralProblemInput, keyof ProblemInput>]?: undefined;
};

/**
 * Reads a problem once, for many solves. No solve repeats the algebra of an earlier one.
 * A `Model` gets the wide options through a type with no name, which a program's declarations can spell out.
 */
export function compile(
  problem: PlainProblem,
): { solve(options?: GeneralSolveOptions): Solution } & Model;
export function compile(problem: GeneralProblemInput): GeneralModel;
export function compile(
  problem: ProblemInput,
): { solve(options?: GeneralSolveOptions): Solution } & Model;
export function compile(problem: GeneralProblemInput): GeneralModel {
  const { equation, solve } = modelOf(parseProblem(problem));
  // A second argument, as `options.map(model.solve)` gives, must not turn the checks off.
  return { equation, solve: (options) => solve(options) };
}

/** Solves a problem: to a tolerance by default, or with a named scheme on `n` intervals. */
export function solve(problem: PlainProblem, options?: SolveOptions): Solution;
export function solve(problem: GeneralProblemInput, options?: GeneralSolveOptions): GeneralSolution;
export function solve(problem: ProblemInput, options?: SolveOptions): Solution;
export function solve(
  problem: GeneralProblemInput,
  options?: GeneralSolveOptions,
): GeneralSolution {
  return compile(problem).solve(options);
}
