export { LayerfitError, type ErrorCode, type Place } from '../generator/errors.js';
export type {
  GeneralProblemInput as GeneralProblem,
  ProblemInput as Problem,
} from '../generator/language/problem/problem.js';
export type { MeshDeclaration } from '../generator/language/mesh/schema.js';
export type { Scheme } from '../generator/derive/declaration/scheme.js';
export { compile, solve, type GeneralModel, type Model } from './model/compile.js';
export type { Layer } from './numeric/solution.js';
export type { GeneralSolveOptions, SolveOptions } from './model/options.js';
export type { GeneralSolution, Solution, SolutionComponent } from './runtime/solution.js';
export {
  study,
  type GeneralStudyOptions,
  type Study,
  type StudyOptions,
  type StudyRow,
} from './study/index.js';
