/** One solve, and its distance from the true solution or from the solve on twice the mesh. */
import { LayerfitError } from '../../generator/errors.js';
import type { Overrides } from '../../generator/language/problem/parameters.js';
import { largestSize } from '../numeric/linear/vectors.js';
import { withMidpoints } from '../numeric/fixed-mesh/mesh/index.js';
import type { GeneralSolution, SolutionComponent } from '../runtime/solution.js';
import { attempt, failed } from '../numeric/attempt.js';
import type { Method, Plan } from './plan/plan.js';
import { componentsOf, type Reference } from './reference/reference.js';

/** A measured error, and the size below which it would mean nothing. */
export interface Reading {
  readonly error: number;
  readonly floor: number;
  /** The largest |y|. */
  readonly size: number;
  /** Those of each unknown. The reading itself is then that of the one with the largest error. */
  readonly parts?: readonly Reading[];
}

export const isNoise = ({ error, floor }: Reading): boolean => error <= floor;

export interface Trial extends GeneralSolution {
  /** The same solve with each parameter off by a few roundings, which then all fall differently. */
  nudged(): GeneralSolution | LayerfitError;
  /** How many roundings a sound elimination may add up to. */
  readonly roundings: number;
}

const NUDGE = 1 + 3 * Number.EPSILON;

export function solveWith(
  { problem, model, references }: Plan,
  { scheme, mesh: { option: mesh }, shifts, options }: Method,
  set: Overrides,
  n: number,
  isUnchecked = false,
): Trial | LayerfitError {
  // A nonlinear problem may have several solutions; both sides must mean the same one.
  const reference = problem.linear ? undefined : references.of(set, shifts);
  const guess = failed(reference) ? undefined : reference?.guess;
  const solveAt = (values: Overrides, unchecked: boolean): GeneralSolution | LayerfitError =>
    attempt(() => model.solve({ scheme, mesh, shifts, options, set: values, n, guess }, unchecked));
  const solution = solveAt(set, isUnchecked);
  if (failed(solution)) return solution;
  const moved = Object.entries(solution.parameters).map(([name, value]) => [name, value * NUDGE]);
  // Those of rows add like a random walk; collocation repeats the same ones in each interval.
  const roundings = 32 + (scheme.collocation ? n : 4 * Math.sqrt(n));
  let nudged: GeneralSolution | LayerfitError | undefined;
  return {
    ...solution,
    roundings,
    nudged: () => (nudged ??= solveAt(Object.fromEntries(moved), true)),
  };
}

/** The method that the double-mesh figure compares with. Given nodes are doubled by halving each cell. */
export function doubled(method: Method): Method {
  const { name, nodes } = method.mesh;
  if (!nodes) return method;
  const finer = withMidpoints(nodes);
  return { ...method, mesh: { name, option: finer, nodes: finer } };
}

/** An error above this share of the solution's size is not put down to rounding. */
const MOST_ROUNDING = 1e-9;

/** What an ill-conditioned row adds is measured, where `error` is small enough for it to matter. */
function rounding(trial: Trial, name: string, error: number, size: number): number {
  const least = Number.EPSILON * trial.roundings * size;
  if (error <= least || error > MOST_ROUNDING * size) return least;
  const other = trial.nudged();
  const changes = failed(other)
    ? other
    : attempt(() => nodalErrors(trial.of(name), other.of(name)));
  return failed(changes) ? least : Math.max(least, 4 * largestSize(changes));
}

/** The largest over the unknowns, as papers on systems tabulate it. */
function reading(errors: readonly Float64Array[], trial: Trial, against?: Reference): Reading {
  const parts = trial.unknowns.map((name, k): Reading => {
    const [error, size] = [errors[k], trial.of(name).y].map(largestSize);
    if (!Number.isFinite(error))
      throw new LayerfitError('not-finite', 'the error is not finite at some node');
    const accuracy = against?.components[k].accuracy ?? 0;
    return { error, floor: rounding(trial, name, error, size) + 2 * accuracy, size };
  });
  return { ...parts.reduce((p, q) => (q.error > p.error ? q : p)), parts };
}

export const nodalErrors = (
  { x, y }: Pick<SolutionComponent, 'x' | 'y'>,
  reference: Pick<SolutionComponent, 'at'>,
): Float64Array => y.map((value, i) => Math.abs(value - reference.at(x[i])));

export function trueError(
  solution: Trial,
  reference: Reference | LayerfitError,
): Reading | LayerfitError {
  if (failed(reference)) return reference;
  const errors = (): Float64Array[] =>
    componentsOf(solution).map((own, k) => nodalErrors(own, reference.components[k]));
  return attempt(() => reading(errors(), solution, reference));
}

/** At common nodes; a layer-adapted mesh moves its nodes with n, and is interpolated. */
export function doubleMesh(
  coarse: GeneralSolution,
  fine: Trial | LayerfitError,
): Reading | LayerfitError {
  if (failed(fine)) return new LayerfitError(fine.code, `on the doubled mesh: ${fine.reason}`);
  const differences = (name: string): Float64Array => {
    const [own, finer] = [coarse.of(name), fine.of(name)];
    return own.x.map((x, i) => own.y[i] - (finer.x[2 * i] === x ? finer.y[2 * i] : finer.at(x)));
  };
  return attempt(() => reading(coarse.unknowns.map(differences), fine));
}

// For order p the double-mesh figure is 1 - 2^-p of the true error: over 1/4 for any p from 1/2 up.
const MISLEADING_RATIO = 4;

export function misleads(figure: Reading, truth: Reading): boolean {
  const [small, large] = [figure.error, truth.error].sort((p, q) => p - q);
  return large > MISLEADING_RATIO * Math.max(small, figure.floor, truth.floor);
}

/** The order from each mesh to the next, where both have a figure that is more than noise. */
export const ordersOf = (
  n: readonly number[],
  readings: readonly (Reading | undefined)[],
): (number | null)[] =>
  n.map((_, k) => {
    const [coarse, fine] = [readings[k], readings[k + 1]];
    if (!coarse || !fine || isNoise(coarse) || isNoise(fine)) return null;
    return (Math.log(coarse.error) - Math.log(fine.error)) / Math.log(n[k + 1] / n[k]);
  });

/** The largest reading, where any that is more than noise beats all that are not. */
export const worstOf = <T extends Reading>(readings: readonly (T | undefined)[]): T | undefined =>
  readings
    .filter((entry) => entry !== undefined)
    .sort((p, q) => Number(isNoise(p)) - Number(isNoise(q)) || q.error - p.error)[0];
