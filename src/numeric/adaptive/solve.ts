/**
 * The adaptive solver: seed a mesh from the expressions, refine it where the solution asks, and
 * return only what a second, independent solve confirms.
 */
import type { NumericSolution, SystemSolution } from '../solution.js';
import { rough } from '../wording.js';
import { certify, type Certified } from './accuracy/error-control.js';
import { Curve, positionIn } from './problem/piecewise-polynomial.js';
import { linearEquation } from './problem/equation.js';
import type { AdaptiveKernel, BoundProblem, Enclosure, Program } from './problem/kernel.js';
import { layersOf } from './layer-detection.js';
import { solveNonlinear } from './nonlinear/solve.js';
import { seedOf, type Seed } from './mesh/initial-mesh.js';
import { solveAndRefineLinear } from './accuracy/solve-and-refine.js';

export interface AdaptiveRequest {
  /** The largest error allowed, relative to the largest |y|. */
  readonly tol: number;
  /** An earlier solution, from which a nonlinear problem starts. */
  readonly guess?: Pick<NumericSolution, 'x' | 'at'>;
  /** Points for the first mesh, beyond those that the expressions call for. */
  readonly through?: Iterable<number>;
}

export type AdaptiveSolver = (parameters: Float64Array, request: AdaptiveRequest) => SystemSolution;

function solveLinear(problem: BoundProblem, seed: Seed, tol: number): Certified {
  const equation = linearEquation(problem);
  return certify(
    (mesh, threshold, previous) =>
      solveAndRefineLinear(equation, seed, mesh, threshold, previous?.system),
    seed,
    seed.mesh,
    tol,
  );
}

/** Both solves of the check read the same rounded constants, so neither can see what they lost. */
function cancellationWarnings({ fragile }: Seed, tol: number): string[] {
  // A narrow feature commonly magnifies its own error by thousands.
  const worst = fragile.find(({ doubt = 0 }) => 1e4 * doubt > tol);
  if (!worst?.doubt) return [];
  return [
    `near ${rough(worst.x, 6)} a coefficient rests on a small difference of large terms, which rounding ` +
      `changes by up to ${rough(worst.doubt, 1)} of itself; the error estimate leaves that out. ` +
      'Write it without the cancellation, as (x - a)^2 + eps for x^2 - 2*a*x + a^2 + eps',
  ];
}

// One element can hold a whole arch, so the nodes of a result are never further apart than this.
const WIDEST_GAP = 1 / 16;

function solutionOf(
  { curve: found, errorEstimate }: Certified,
  warnings: string[],
): SystemSolution {
  const { mesh, elements } = found;
  const curve = new Curve(mesh, found.degree, found.coefficients.slice());
  const gap = WIDEST_GAP * (mesh[elements] - mesh[0]);
  const x: number[] = [];
  const y: number[] = [];
  for (let k = 0; k < elements; k++) {
    const width = mesh[k + 1] - mesh[k];
    for (let j = 0, parts = Math.ceil(width / gap); j < parts; j++) {
      const node = mesh[k] + (width * j) / parts;
      x.push(node);
      y.push(curve.within(k, positionIn(mesh, k, node, 0), 0));
    }
  }
  x.push(mesh[elements]);
  y.push(curve.within(elements - 1, 1, 0));
  const component: SystemSolution['components'][number] = {
    y: new Float64Array(y),
    at: (x) => curve.at(x, 0, 0),
    slopeAt: (x) => curve.at(x, 0, 1),
    derivativeAt: (x, order) => curve.at(x, 0, order),
    errorEstimate,
    layers: layersOf(curve, errorEstimate),
  };
  return { ...component, x: new Float64Array(x), components: [component], found: [], warnings };
}

/** `enclose` turns the kernel's guards into interval arithmetic. */
export function adaptiveSolver(
  kernel: AdaptiveKernel,
  enclose: (program: Program) => Enclosure,
): AdaptiveSolver {
  const guards = kernel.guards.map(({ kind, region, argument, slope, measure }) => ({
    kind,
    region,
    argument: { ...argument, program: enclose(argument.program) },
    slope: slope && { ...slope, program: enclose(slope.program) },
    measure: enclose(measure),
  }));
  return (parameters, { tol, guess, through }) => {
    const problem = kernel.bind(parameters);
    const seed = seedOf(problem, guards, parameters, through);
    const warnings = cancellationWarnings(seed, tol);
    const result = kernel.linear
      ? solveLinear(problem, seed, tol)
      : solveNonlinear(problem, seed, tol, guess, warnings);
    return solutionOf(result, warnings);
  };
}
