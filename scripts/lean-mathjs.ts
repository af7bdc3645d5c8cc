/**
 * Stands in for generator/language/expression/mathjs.ts where the bundled command line reads a problem.
 * It is the same parser, derivative and simplifier, less the types that take 0.1 s to set up.
 */
import {
  create,
  derivativeDependencies,
  parseDependencies,
  simplifyDependencies,
} from 'mathjs/number';

export const math = create({ parseDependencies, derivativeDependencies, simplifyDependencies });
