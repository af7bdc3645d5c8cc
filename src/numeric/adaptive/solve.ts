/**
 * The adaptive solver: seed a mesh from the expressions, refine it where the solution asks, and
 * return only what a second, independent solve confirms.
 */
import type { NumericSolution } from '../solution.js';
import { certify, type Certified } from './certify.js';
import { linearEquation } from './equation.js';
import type { AdaptiveKernel, BoundProblem, Enclosure, Guard, Program } from './kernel.js';
import { layersOf } from './layers.js';
import { solveNonlinear } from './nonlinear.js';
import { seedOf, type Seed } from './seed.js';
import { settleLinear } from './settle.js';

export interface AdaptiveRequest {
  /** The largest error allowed, relative to the largest |y|. */
  readonly tol: number;
  /** An earlier solution, from which a nonlinear problem starts. */
  readonly guess?: Pick<NumericSolution, 'x' | 'at'>;
}

export type AdaptiveSolver = (
  parameters: Float64Array,
  request: AdaptiveRequest,
) => NumericSolution;

function solveLinear(problem: BoundProblem, seed: Seed, tol: number): Certified {
  const equation = linearEquation(problem);
  return certify(
    (mesh, threshold, previous) => settleLinear(equation, seed, mesh, threshold, previous?.system),
    seed,
    seed.mesh,
    tol,
  );
}

function solutionOf({ curve, errorEstimate }: Certified, warnings: string[]): NumericSolution {
  const { mesh, elements } = curve;
  const y = new Float64Array(elements + 1);
  for (let k = 0; k < elements; k++) y[k] = curve.within(k, -1, 0);
  y[elements] = curve.within(elements - 1, 1, 0);
  return {
    x: Float64Array.from(mesh),
    y,
    at: (x) => curve.at(x, 0, 0),
    slopeAt: (x) => curve.at(x, 0, 1),
    errorEstimate,
    layers: layersOf(curve, errorEstimate),
    warnings,
  };
}

/** `enclose` turns the kernel's guards into interval arithmetic. */
export function adaptiveSolver(
  kernel: AdaptiveKernel,
  enclose: (program: Program) => Enclosure,
): AdaptiveSolver {
  const guards = kernel.guards.map(
    ({ kind, region, argument, slope, measure }): Guard<Enclosure> => ({
      kind,
      region,
      argument: { ...argument, program: enclose(argument.program) },
      slope: slope && { ...slope, program: enclose(slope.program) },
      measure: enclose(measure),
    }),
  );
  return (parameters, { tol, guess }) => {
    const problem = kernel.bind(parameters);
    const seed = seedOf(problem, guards, parameters);
    const warnings: string[] = [];
    const result = kernel.linear
      ? solveLinear(problem, seed, tol)
      : solveNonlinear(problem, seed, tol, guess, warnings);
    return solutionOf(result, warnings);
  };
}
