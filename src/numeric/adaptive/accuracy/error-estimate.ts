/** The independent test of a solution: a second solve, of higher degree and at other nodes. */
import { rule as checking } from '../../../../generated/adaptive/checking.js';
import type { Curve } from '../problem/piecewise-polynomial.js';
import { noiseOf, tailOf } from '../elements/error-indicator.js';
import { iterativelyRefined } from './iterative-refinement.js';
import { amplificationOf, COARSE, probe, roundingError } from './conditioning.js';
import type { MeshSolution } from './solve-and-refine.js';
import { System } from '../elements/system.js';
import { SamplingError } from './sampling-error.js';

export interface Check {
  /** The second solution, which is the better one. */
  readonly curve: Curve;
  /** Its error from the mesh, taken to be all of its distance from the first; and from rounding. */
  readonly meshError: number;
  readonly roundingError: number;
  /** How many times larger than its cause a change in y can be. */
  readonly amplification: number;
  /** False if the two solves disagree even on that, so that neither can judge the other. */
  readonly isSound: boolean;
  readonly sampling: SamplingError;
}

// Below this amplification no mode is near enough to resonance for both solves to misjudge it alike.
const BENIGN = 100;
// Rounding under this part of the threshold is harmless even if it is a hundred times larger.
const FAR_BELOW = 1e-3;

type Soundness = Pick<Check, 'amplification' | 'isSound'>;

/** The largest error of any element that is above rounding. */
function worstTail({ elements }: System, curve: Curve): number {
  let worst = 0;
  for (let k = 0; k < curve.elements; k++)
    worst = Math.max(worst, tailOf(elements[k], curve, k) - noiseOf(curve, k));
  return worst;
}

function soundness({ system: first, curve }: MeshSolution, second: System): Soundness {
  const response = probe(second);
  const amplification = amplificationOf(response);
  if (amplification < BENIGN) return { amplification, isSound: true };
  // The tangent at an inexact curve is inexact. Its own error can pin a layer that is free to slide,
  // and then caps the amplification at about one over that error.
  if (first.equation.about && amplification * worstTail(first, curve) > 0.01 * curve.height())
    return { amplification, isSound: false };
  const doubt =
    response.distance(probe(first), COARSE) + roundingError(second, response, 1e-4 * amplification);
  return { amplification, isSound: doubt < 0.1 * amplification };
}

/** `threshold` is the error that each element was allowed, relative to the largest |y|. */
export function check(solved: MeshSolution, threshold: number): Check {
  const { equation, mesh } = solved.system;
  let system = new System(equation, checking, mesh);
  let curve = system.solve();
  // If the problem is nonlinear, that was one step of Newton's method. A second shows what it left.
  let unfinished = 0;
  if (equation.about && Number.isFinite(curve.bound())) {
    const before = curve;
    system = new System(equation.about(before), checking, mesh, system);
    curve = system.solve();
    unfinished = curve.distance(before);
  }
  let first = solved.curve;
  let rounding = roundingError(system, curve, Infinity);
  if (rounding > FAR_BELOW * threshold * curve.bound())
    [first, curve] = [iterativelyRefined(solved.system, first), iterativelyRefined(system, curve)];
  let meshError = curve.distance(first) + 3 * unfinished;
  const { amplification, isSound } = soundness(solved, system);

  const height = curve.bound();
  const sampling = new SamplingError(system, curve, 0.1 * threshold * height)
    .checkEdges()
    .checkShifts();
  let [local, missed] = [0, 0];
  for (let k = 0; k < curve.elements; k++) {
    local = Math.max(local, sampling.errors[k] + tailOf(system.elements[k], curve, k));
    missed += sampling.errors[k];
  }
  const isSlight = missed * Math.max(BENIGN, amplification) <= meshError / 10;
  meshError += local + (isSlight ? 0 : system.respond(sampling.source).bound());
  const negligible = Math.max(meshError / 100, Math.min(1e-14, threshold / 50) * height);
  if (rounding >= negligible) rounding = roundingError(system, curve, 0);
  rounding += 2 * Number.EPSILON * height;
  system.release();
  return { curve, meshError, roundingError: rounding, amplification, isSound, sampling };
}
