/**
 * The adaptive solver: seed a mesh from the expressions, refine it where the solution asks, and
 * return only what a second, independent solve confirms.
 */
import type { Component, StartingSolution, SystemSolution } from '../solution.js';
import { rough } from '../wording.js';
import { certify, type Certified } from './accuracy/error-control.js';
import { Curve, positionIn, type Mesh } from './problem/piecewise-polynomial.js';
import { linearEquation } from './problem/equation.js';
import type {
  AdaptiveKernel,
  Binding,
  Structure,
  BoundProblem,
  Enclosure,
  Program,
  Searched,
} from './problem/kernel.js';
import { withResonanceAdvice } from './resonance.js';
import { layersOf } from './layer-detection.js';
import { solveNonlinear } from './nonlinear/solve.js';
import { seedOf, type Seed } from './mesh/initial-mesh.js';
import { solveAndRefineLinear } from './accuracy/solve-and-refine.js';

export interface AdaptiveRequest {
  /** The largest error allowed, relative to the largest size of each unknown. */
  readonly tol: number;
  /** An earlier solution, from which a nonlinear problem starts. */
  readonly guess?: StartingSolution;
  /** Points for the first mesh, beyond those that the expressions call for. */
  readonly through?: Iterable<number>;
}

export type AdaptiveSolver = (parameters: Float64Array, request: AdaptiveRequest) => SystemSolution;

function solveLinear(
  problem: BoundProblem,
  seed: Seed,
  tol: number,
  warnings: string[],
): Certified {
  const equation = linearEquation(problem);
  const solve = (): Certified =>
    certify(
      (mesh, threshold, previous) =>
        solveAndRefineLinear(equation, seed, mesh, threshold, previous?.system),
      seed,
      seed.mesh,
      tol,
    );
  return withResonanceAdvice(equation, seed, solve, warnings);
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

/** The nodes of a result, and the element of each. */
function nodesOf(mesh: Mesh): [x: Float64Array, elements: number[]] {
  const last = mesh.length - 1;
  const gap = WIDEST_GAP * (mesh[last] - mesh[0]);
  const [x, elements]: number[][] = [[], []];
  for (let k = 0; k < last; k++) {
    const width = mesh[k + 1] - mesh[k];
    for (let j = 0, parts = Math.ceil(width / gap); j < parts; j++) {
      x.push(mesh[k] + (width * j) / parts);
      elements.push(k);
    }
  }
  x.push(mesh[last]);
  elements.push(last - 1);
  return [new Float64Array(x), elements];
}

function solutionOf(
  { names, functions }: BoundProblem,
  { curves, errorEstimates }: Certified,
  warnings: string[],
): SystemSolution {
  const [{ mesh, degree }] = curves;
  const [x, elements] = nodesOf(mesh);
  const components = curves.slice(0, functions).map(({ coefficients }, j): Component => {
    const curve = new Curve(mesh, degree, coefficients.slice());
    const y = new Float64Array(x.length);
    for (let i = 0; i < y.length; i++)
      y[i] = curve.within(elements[i], positionIn(mesh, elements[i], x[i], 0), 0);
    return {
      y,
      at: (x) => curve.at(x, 0, 0),
      slopeAt: (x) => curve.at(x, 0, 1),
      derivativeAt: (x, order) => curve.at(x, 0, order),
      errorEstimate: errorEstimates[j],
      layers: layersOf(curve, errorEstimates[j]),
    };
  });
  const found = curves.slice(functions, names.length).map(({ coefficients }) => coefficients[0]);
  const [{ y, at, slopeAt, derivativeAt, errorEstimate, layers }] = components;
  return { x, y, at, slopeAt, derivativeAt, errorEstimate, layers, warnings, components, found };
}

/** Written out, so that every problem has one shape and the solver's loops stay fast. */
function boundProblem(structure: Structure, binding: Binding): BoundProblem {
  const { orders, names, functions, isScalar, isEigenproblem, entries, rows } = structure;
  const { from, to, terms, shifts, sample, watch, conditions, before, after, guess, aliases } =
    binding;
  // prettier-ignore
  return {
    orders, names, functions, isScalar, isEigenproblem, entries, rows,
    from, to, terms, shifts, sample, watch, conditions, before, after, guess, aliases,
  };
}

/** `enclose` turns the kernel's guards into interval arithmetic. */
export function adaptiveSolver(
  kernel: AdaptiveKernel,
  enclose: (program: Program) => Enclosure,
): AdaptiveSolver {
  const searched = ({ program, straight }: Searched<Program>): Searched<Enclosure> => ({
    program: enclose(program),
    straight,
  });
  const guards = kernel.guards.map(({ kind, region, argument, slope, measure, piece }) => ({
    kind,
    region,
    argument: searched(argument),
    slope: slope && searched(slope),
    measure: enclose(measure),
    piece: piece && { edges: piece.edges.map(searched), isChosen: enclose(piece.isChosen) },
  }));
  return (parameters, { tol, guess, through }) => {
    const problem = boundProblem(kernel.structure, kernel.bind(parameters));
    const seed = seedOf(problem, guards, parameters, through);
    const warnings = cancellationWarnings(seed, tol);
    const result = kernel.linear
      ? solveLinear(problem, seed, tol, warnings)
      : solveNonlinear(problem, seed, tol, guess, warnings);
    return solutionOf(problem, result, [...warnings, ...result.warnings]);
  };
}
