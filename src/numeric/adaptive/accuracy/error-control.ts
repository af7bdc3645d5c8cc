/** Refines until the independent check passes, or says why it cannot. */
import { LayerfitError } from '../../../../generator/errors.js';
import { toleranceAdvice } from '../../tolerance-advice.js';
import { rough } from '../../wording.js';
import { BENIGN, check, type Check } from './error-estimate.js';
import type { BoundProblem } from '../problem/kernel.js';
import type { Curves, Mesh } from '../problem/piecewise-polynomial.js';
import { refined, type MeshSolution } from '../mesh/refine.js';
import type { Seed } from '../mesh/initial-mesh.js';
import { shrunkAt } from '../mesh/singular-grading.js';
import { halved, singular } from './solve-and-refine.js';

export interface Certified {
  readonly curves: Curves;
  readonly errorEstimates: readonly number[];
  /** One for each unknown that rounding keeps from the tolerance, where that is no fault of the solution. */
  readonly warnings: readonly string[];
  /** If the curves solve equations that were made smooth across their thresholds, over a width too small to matter. */
  readonly softening?: Softening;
}

export interface Softening {
  readonly soften: (problem: BoundProblem) => BoundProblem;
  /** What the last fall of that width changed. Less than that is still to come. */
  readonly residue: Curves;
}

/** Solves from this mesh on, until each element's error is under `threshold` times each unknown's size. */
export type SolveAndRefine = (
  mesh: Mesh,
  threshold: number,
  previous?: MeshSolution,
) => MeshSolution;

// The check adds up several errors of an element's size, so each gets a part of the tolerance.
const LOCAL_SHARE = 0.15;
// On meshes coarser than this tolerance needs, the two solves are too alike to test each other.
const LOOSEST = 1e-4;
// Each failed check refines the mesh. After this many that did not halve the error, it is rounding.
const MOST_STALLS = 4;
const LARGE_MESH = 1000;

/** The largest of the unknowns' relative errors, and whose it is. */
type Worst = readonly [share: number, unknown: number];

function illConditioned(
  { names }: BoundProblem,
  { amplification }: Check,
  [reached, unknown]: Worst,
  tol: number,
): LayerfitError {
  if (!(reached < 0.1)) return singular();
  const cause =
    amplification > 1e3
      ? `the problem is ill-conditioned: it magnifies changes in its terms about ${rough(amplification, 1)} times, and`
      : 'the problem is ill-conditioned for this tolerance:';
  const whose = names.length > 1 ? ` of ${names[unknown]}` : '';
  return new LayerfitError(
    'ill-conditioned',
    `${cause} rounding leaves an error of about ${rough(reached, 1)} of the largest value${whose}, ` +
      `against the ${rough(tol)} asked for${toleranceAdvice(reached)}`,
  );
}

/** The next mesh after a failed check, and the threshold that gives it. */
function tightened(
  solved: MeshSolution,
  seed: Seed,
  { sampling }: Check,
  threshold: number,
): [Mesh, number] {
  const { mesh: coarse } = solved.system;
  // The tails may be far under the threshold, and the error still large because it is magnified.
  for (let cut = threshold; cut > 1e-30 || cut === threshold; cut /= 30) {
    const mesh = refined(solved, seed, cut, sampling);
    if (mesh !== coarse) return [mesh, cut];
  }
  return [halved(coarse), threshold];
}

/**
 * A warning for an unknown that no method in doubles could give to the tolerance, though it says
 * nothing against the others: one that is 0, or one that only names another's slope.
 */
function excuseOf(
  { sizes, system }: MeshSolution,
  { curves, meshErrors, roundingErrors }: Check,
  j: number,
  tol: number,
): string | undefined {
  if (curves.length === 1) return undefined;
  const { names, orders, aliases = [] } = system.equation.problem;
  const [height, rounding] = [curves[j].height(), roundingErrors[j]];
  const error = rounding + meshErrors[j];
  if (!(error > tol * height && meshErrors[j] <= 100 * rounding)) return undefined;
  if (height <= 10 * rounding && error < Math.min(tol, LOOSEST) * sizes[j])
    return `${names[j]} is 0 as far as rounding lets one tell, so the tolerance cannot be relative to its size; its error is about ${rough(error, 1)}`;
  const alias = aliases.find(({ unknown }) => unknown === j);
  if (!alias || !(rounding > (tol * height) / 2 && error < 0.01 * height)) return undefined;
  return (
    `${names[j]} misses the tolerance: it follows from ${names[alias.of]}${"'".repeat(orders[alias.of])}, in which rounding leaves ` +
    `an error of about ${rough(error / height, 1)} of its largest value`
  );
}

export function certify(
  solveAndRefine: SolveAndRefine,
  seed: Seed,
  start: Mesh,
  tol: number,
): Certified {
  let threshold = LOCAL_SHARE * Math.min(tol, LOOSEST);
  let solved = solveAndRefine(start, threshold);
  const { problem } = solved.system.equation;
  const isDense = problem.remote.some(({ integral }) => integral);
  let best: Worst = [Infinity, 0];
  // Where modes may grow, errors that are small beside the largest value can be large where they start.
  let mayDeepen = !problem.isScalar;
  for (let stalls = 0; ;) {
    const { system } = solved;
    const result = check(solved, threshold);
    const { curves, meshErrors, roundingErrors, isSound } = result;
    const heights = curves.map((curve) => curve.height());
    const errorEstimates = meshErrors.map((error, j) => error + roundingErrors[j]);
    const excuses = problem.names.map((_, j) => excuseOf(solved, result, j, tol));
    const worstOf = (errors: readonly number[]): Worst =>
      problem.names.reduce<Worst>(
        (worst, _, j) => {
          if (errors[j] === 0 || excuses[j]) return worst;
          const share = errors[j] / heights[j];
          return share <= worst[0] ? worst : [share < Infinity ? share : Infinity, j];
        },
        [0, 0],
      );
    const worst: Worst = isSound ? worstOf(errorEstimates) : [Infinity, 0];
    const [reached] = worst;
    if (reached <= tol) {
      system.release();
      return { curves, errorEstimates, warnings: excuses.filter((text) => text !== undefined) };
    }

    if (mayDeepen && result.amplification > BENIGN && result.amplification < Infinity) {
      mayDeepen = false;
      threshold /= result.amplification;
      solved = solveAndRefine(refined(solved, seed, threshold, result.sampling), threshold, solved);
      continue;
    }
    const rounding = worstOf(roundingErrors);
    if (isSound && rounding[0] > tol && worstOf(meshErrors)[0] < 0.01)
      throw illConditioned(problem, result, rounding, tol);
    if (!(reached < best[0] / 2))
      stalls += curves[0].elements ** (isDense ? 2 : 1) > LARGE_MESH ? 2 : 1;
    if (reached < best[0]) best = worst;
    if (stalls > MOST_STALLS) throw illConditioned(problem, result, best, tol);

    let mesh: Mesh;
    const factor = Math.max(0.01, Math.min(0.3, (0.3 * tol) / reached));
    if (reached < Infinity) [mesh, threshold] = tightened(solved, seed, result, factor * threshold);
    else
      [mesh, threshold] = [
        halved(system.mesh),
        Math.min(threshold, Math.max(1e-3 * threshold, 1e-13)),
      ];
    // An error that starts at a singular end need not show in the last coefficients there.
    mesh = shrunkAt(mesh, problem.singularEnds ?? [], 4 ** -6);
    solved = solveAndRefine(mesh, threshold, solved);
  }
}
