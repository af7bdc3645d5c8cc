/** Refines until the independent check passes, or says why it cannot. */
import { LayerfitError } from '../../../../generator/errors.js';
import { rough } from '../../wording.js';
import { check, type Check } from './error-estimate.js';
import type { Curve, Mesh } from '../problem/piecewise-polynomial.js';
import { refined } from '../mesh/refine.js';
import type { Seed } from '../mesh/initial-mesh.js';
import { halved, singular, type MeshSolution } from './solve-and-refine.js';

export interface Certified {
  readonly curve: Curve;
  readonly errorEstimate: number;
}

/** Solves from this mesh on, until each element's error is under `threshold` times the largest |y|. */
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

function illConditioned({ amplification }: Check, reached: number, tol: number): LayerfitError {
  if (!(reached < 0.1)) return singular();
  const cause =
    amplification > 1e3
      ? `the problem is ill-conditioned: it magnifies changes in its terms about ${rough(amplification, 1)} times, and`
      : 'the problem is ill-conditioned for this tolerance:';
  return new LayerfitError(
    'ill-conditioned',
    `${cause} rounding leaves an error of about ${rough(reached, 1)} of the largest value, ` +
      `against the ${rough(tol)} asked for. Try a tolerance of ${rough(10 ** Math.ceil(Math.log10(2 * reached)))}`,
  );
}

/** The next mesh after a failed check, and the threshold that gives it. */
function tightened(
  { system, curve }: MeshSolution,
  seed: Seed,
  { sampling }: Check,
  threshold: number,
): [Mesh, number] {
  // The tails may be far under the threshold, and the error still large because it is magnified.
  for (let cut = threshold; cut > 1e-30; cut /= 30) {
    const mesh = refined(system, curve, seed, cut, sampling);
    if (mesh !== system.mesh) return [mesh, cut];
  }
  return [halved(system.mesh), threshold];
}

export function certify(
  solveAndRefine: SolveAndRefine,
  seed: Seed,
  start: Mesh,
  tol: number,
): Certified {
  let threshold = LOCAL_SHARE * Math.min(tol, LOOSEST);
  let solved = solveAndRefine(start, threshold);
  let best = Infinity;
  for (let stalls = 0; ;) {
    const { system, curve } = solved;
    const result = check(solved, threshold);
    const { meshError, roundingError, isSound } = result;
    const height = result.curve.height();
    const errorEstimate = meshError + roundingError;
    if (isSound && errorEstimate <= tol * height && Number.isFinite(errorEstimate)) {
      system.release();
      return { curve: result.curve, errorEstimate };
    }

    const reached = isSound ? errorEstimate / height : Infinity;
    if (isSound && roundingError > tol * height && meshError < 0.01 * height)
      throw illConditioned(result, roundingError / height, tol);
    if (!(reached < best / 2)) stalls += curve.elements > LARGE_MESH ? 2 : 1;
    best = reached < best ? reached : best;
    if (stalls > MOST_STALLS) throw illConditioned(result, best, tol);

    let mesh: Mesh;
    const factor = Math.max(0.01, Math.min(0.3, (0.3 * tol) / reached));
    if (reached < Infinity) [mesh, threshold] = tightened(solved, seed, result, factor * threshold);
    else
      [mesh, threshold] = [
        halved(system.mesh),
        Math.min(threshold, Math.max(1e-3 * threshold, 1e-13)),
      ];
    solved = solveAndRefine(mesh, threshold, solved);
  }
}
