/** A kernel at given parameter values, and the two ways to solve it: afresh, or from curves near the solution. */
import type { StartingSolution } from '../solution.js';
import { certify, type Certified, type Softening } from './accuracy/error-control.js';
import { solveAndRefineLinear } from './accuracy/solve-and-refine.js';
import { seedOf, type Seed } from './mesh/initial-mesh.js';
import { landmarksOf, tooThin } from './mesh/landmarks.js';
import { solveNonlinear, solveNonlinearNear } from './nonlinear/solve.js';
import { linearEquation, type Equation } from './problem/equation.js';
import { withExplicitFluxes } from './problem/implicit-fluxes.js';
import type {
  AdaptiveKernel,
  BoundProblem,
  Enclosure,
  Guard,
  Pole,
  Program,
  Searched,
  Term,
} from './problem/kernel.js';
import type { Curves, Mesh } from './problem/piecewise-polynomial.js';
import { withResonanceAdvice } from './resonance.js';

export interface AdaptiveRequest {
  /** The largest error allowed, relative to the largest size of each unknown. */
  readonly tol: number;
  /** An earlier solution, from which a nonlinear problem starts. */
  readonly guess?: StartingSolution;
  /** Points for the first mesh, beyond those that the expressions call for. */
  readonly through?: Iterable<number>;
}

export interface Instance {
  readonly problem: BoundProblem;
  readonly seed: Seed;
  readonly linear: boolean;
}

/** The integrals, each with a search for the landmarks of its kernel if it has guards. */
function withLandmarks(
  remote: readonly Term[],
  guards: readonly Guard<Enclosure>[],
  parameters: Float64Array,
): Term[] {
  const inputs = Float64Array.of(...parameters, NaN);
  let index = -1;
  return remote.map((term) => {
    if (!term.integral) return term;
    index++;
    const own = guards.filter(({ region }) => region === index);
    if (own.length === 0) return term;
    // Most elements outlive many solves.
    const kept = new Map<number, number[]>();
    const landmarks = (x: number, low: number, high: number): number[] => {
      let found = kept.get(x);
      if (!found) {
        inputs[parameters.length] = x;
        const all = own.flatMap((guard) => landmarksOf(guard, low, high, inputs));
        const unseen = all.find(({ isUnseen }) => isUnseen);
        if (unseen) throw tooThin(unseen.x, 'the kernel of an integral');
        found = all.map((one) => one.x);
        kept.set(x, found);
      }
      return found;
    };
    return { ...term, integral: { ...term.integral, landmarks } };
  });
}

/** A kernel with its interval arithmetic compiled. */
export class Family {
  readonly kernel: AdaptiveKernel;
  readonly guards: readonly Guard<Enclosure>[];
  readonly poles: readonly Pole<Enclosure>[];

  constructor(kernel: AdaptiveKernel, enclose: (program: Program) => Enclosure) {
    const searched = ({ program, straight }: Searched<Program>): Searched<Enclosure> => ({
      program: enclose(program),
      straight,
    });
    this.kernel = kernel;
    this.guards = kernel.guards.map(({ kind, region, argument, slope, measure, piece }) => ({
      kind,
      region,
      argument: searched(argument),
      slope: slope && searched(slope),
      measure: enclose(measure),
      piece: piece && { edges: piece.edges.map(searched), isChosen: enclose(piece.isChosen) },
    }));
    this.poles = (kernel.poles ?? []).map(({ equation, program }) => ({
      equation,
      program: enclose(program),
    }));
  }

  /** Written out, so that every problem has one shape and the solver's loops stay fast. */
  bind(parameters: Float64Array): BoundProblem {
    const { orders, names, functions, isScalar, isEigenproblem, fluxes, entries, rows } =
      this.kernel.structure;
    const binding = this.kernel.bind(parameters);
    const sample = withExplicitFluxes(this.kernel.structure, binding);
    const { from, to, watch, conditions, before, after, guess, aliases, namedSlopes } = binding;
    let { terms } = binding;
    const local = orders.reduce((count, order) => count + order + 1, 0);
    const shifts = terms.slice(local).filter(({ argument, integral }) => !argument && !integral);
    let remote = terms.slice(local + shifts.length);
    if (remote.length > 0) {
      remote = withLandmarks(remote, this.guards, parameters);
      terms = [...terms.slice(0, local), ...shifts, ...remote];
    }
    const isCutOff = this.kernel.isInfinite;
    // The scalar element knows no value past an end but a history.
    const isHeld = shifts.some(
      ({ unknown, by }) =>
        isCutOff?.[Number(by > 0)] && (by > 0 ? after : before)[unknown].length === 0,
    );
    // prettier-ignore
    return {
      orders, names, functions, isScalar: isScalar && !isHeld, isEigenproblem, fluxes, entries, rows,
      from, to, terms, local, shifts, remote, sample, watch, conditions, before, after, guess, aliases,
      namedSlopes, sampleAsStated: binding.sample, isCutOff, singularEnds: undefined, envelopes: undefined, faint: undefined,
    };
  }

  instanceOf(
    problem: BoundProblem,
    parameters: Float64Array,
    through?: Iterable<number>,
  ): Instance {
    return {
      problem,
      seed: seedOf(problem, this.guards, parameters, through),
      linear: this.kernel.linear,
    };
  }
}

/** The instance with the equations that a result solves, which may be softened. */
export const softenedAs = (instance: Instance, softening: Softening | undefined): Instance =>
  softening ? { ...instance, problem: softening.soften(instance.problem) } : instance;

const solveLinear = (equation: Equation, seed: Seed, start: Mesh, tol: number): Certified =>
  certify(
    (mesh, threshold, previous) =>
      solveAndRefineLinear(equation, seed, mesh, threshold, previous?.system),
    seed,
    start,
    tol,
  );

export function solveAfresh(
  { problem, seed, linear }: Instance,
  { tol, guess }: AdaptiveRequest,
  warnings: string[],
): Certified {
  if (!linear) return solveNonlinear(problem, seed, tol, guess, warnings);
  const equation = linearEquation(problem);
  return withResonanceAdvice(
    equation,
    seed,
    () => solveLinear(equation, seed, seed.mesh, tol),
    warnings,
  );
}

/** The mesh of `start` holds the points of the seed. */
export const solveNear = (
  { problem, seed, linear }: Instance,
  start: Curves,
  tol: number,
): Certified =>
  linear
    ? solveLinear(linearEquation(problem), seed, start[0].mesh, tol)
    : solveNonlinearNear(problem, seed, start, tol);
