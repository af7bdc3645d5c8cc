/** A problem to its adaptive solver. All the algebra is done here, once. */
import { compileBounds } from '../../generator/language/expression/bounds.js';
import type { Problem } from '../../generator/language/problem/problem.js';
import { adaptiveSource } from '../../generator/emit/specialise/adaptive-kernel.js';
import { instantiate } from '../../generator/optimise/source.js';
import type { AdaptiveKernel } from '../numeric/adaptive/problem/kernel.js';
import { adaptiveSolver, type AdaptiveSolver } from '../numeric/adaptive/solve.js';

export const prepareAdaptive = (problem: Problem): AdaptiveSolver =>
  adaptiveSolver(instantiate<AdaptiveKernel>(adaptiveSource(problem)), compileBounds);
