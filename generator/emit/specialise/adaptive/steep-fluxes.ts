/** A bracket that is smooth, and only may be steep, can be solved for its flux or written out. */
import { LayerfitError } from '../../../errors.js';
import { ZERO } from '../../../language/expression/expr.js';
import { isSteepFlux } from '../../../language/problem/jumps.js';
import { parameterLookup } from '../../../language/problem/parameters.js';
import type { Problem } from '../../../language/problem/problem.js';
import { variesWithX } from '../../../language/problem/total-derivative.js';
import { differentialSystem } from './system.js';

function makesFluxes(problem: Problem): boolean {
  try {
    return differentialSystem(problem).fluxes.length > 0;
  } catch (error) {
    if (error instanceof LayerfitError) return false;
    throw error;
  }
}

/** Gives the forms of a problem to try in turn at some parameter values. Written out it is quicker, unless it is steep. */
export function formsOf(problem: Problem): (values: Float64Array) => readonly Problem[] {
  const { brackets, equations, unknowns } = problem;
  const varies = variesWithX(unknowns.length);
  const only = [problem];
  if (brackets.length === 0 || !brackets.every((body) => isSteepFlux(body, varies)))
    return () => only;
  const writtenOut: Problem = {
    ...problem,
    brackets: [],
    equations: equations.map((equation) => ({ ...equation, sides: [equation.residual, ZERO] })),
  };
  if (!makesFluxes(problem)) return () => [writtenOut];
  return (values) =>
    brackets.some((body) => isSteepFlux(body, varies, parameterLookup(problem, values)))
      ? [problem, writtenOut]
      : [writtenOut, problem];
}
