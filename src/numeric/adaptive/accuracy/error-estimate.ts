/** The independent test of a solution: a second solve, of higher degree and at other nodes. */
import { rule as checking } from '../../../../generated/adaptive/checking.js';
import { areFinite, locate, type Curves } from '../problem/piecewise-polynomial.js';
import { noiseOf } from '../elements/error-indicator.js';
import { amplificationOf, COARSE, probe, profileOf } from './conditioning.js';
import type { MeshSolution } from '../mesh/refine.js';
import { System } from '../elements/system.js';
import { roughRounding, roundingErrors } from './rounding-error.js';
import { SamplingError } from './sampling-error.js';

export interface Check {
  /** The second solution, which is the better one. */
  readonly curves: Curves;
  /** By unknown, its error from the mesh, taken to be all of its distance from the first; and from rounding. */
  readonly meshErrors: readonly number[];
  readonly roundingErrors: readonly number[];
  /** How many times larger than its cause a change in an unknown can be. */
  readonly amplification: number;
  /** False if the two solves disagree even on that, so that neither can judge the other. */
  readonly isSound: boolean;
  readonly sampling: SamplingError;
}

// Below this amplification no mode is near enough to resonance for both solves to misjudge it alike.
export const BENIGN = 100;
// Rounding under this part of the threshold is harmless even if it is a hundred times larger.
const FAR_BELOW = 1e-3;

type Soundness = Pick<Check, 'amplification' | 'isSound'>;

/** The largest error of any element that is above rounding, as a share of its unknown's size. */
function worstTail({ system: { elements }, curves, sizes, noise }: MeshSolution): number {
  let worst = 0;
  curves.forEach((curve, j) => {
    for (let k = 0; k < curve.elements; k++) {
      const tail = elements[k].tailOf(curve, k) - noiseOf(curve, k, noise?.[j]);
      if (tail > worst * sizes[j]) worst = tail / sizes[j];
    }
  });
  return worst;
}

function soundness(solved: MeshSolution, second: System): Soundness {
  const profile = profileOf(solved.curves, solved.sizes);
  const response = probe(second, profile);
  const amplification = amplificationOf(response, profile);
  if (amplification < BENIGN) return { amplification, isSound: true };
  // The tangent at an inexact curve is inexact. Its own error can pin a layer that is free to slide,
  // and then caps the amplification at about one over that error.
  if (second.equation.about && amplification * worstTail(solved) > 0.01)
    return { amplification, isSound: false };
  const shareOf = (errors: number[]): number =>
    Math.max(...errors.map((error, j) => error / profile.sizes[j]));
  const rough = roughRounding(second, response);
  const rounding =
    shareOf(rough) < 1e-4 * amplification ? rough : roundingErrors(second, response, rough);
  const first = probe(solved.system, profile);
  const doubt = shareOf(response.map((curve, j) => curve.distance(first[j], COARSE) + rounding[j]));
  return { amplification, isSound: doubt < 0.1 * amplification };
}

/** `threshold` is the error that each element was allowed, relative to the size of each unknown. */
export function check(solved: MeshSolution, threshold: number): Check {
  const { equation, mesh } = solved.system;
  let system = new System(equation, checking, mesh);
  let curves = system.solve();
  // If the problem is nonlinear, that was one step of Newton's method. A second shows what it left.
  let unfinished = curves.map(() => 0);
  if (equation.about && areFinite(curves)) {
    const before = curves;
    system = new System(equation.about(before), checking, mesh, system);
    curves = system.solve();
    unfinished = curves.map((curve, j) => curve.distance(before[j]));
  }
  let first = solved.curves;
  let rounding = roughRounding(system, curves);
  if (rounding.some((error, j) => error > FAR_BELOW * threshold * curves[j].bound()))
    [first, curves] = [solved.system.refine(first), system.refine(curves)];
  const meshErrors = curves.map((curve, j) => curve.distance(first[j]) + 3 * unfinished[j]);
  const { amplification, isSound } = soundness(solved, system);

  const count = curves.length;
  const heights = curves.map((curve) => curve.bound());
  const sizes = count === 1 ? heights : solved.sizes;
  const sampling = new SamplingError(system, curves, sizes, 0.1 * threshold)
    .checkEdges()
    .checkIntegralEdges()
    .checkShifts();
  // Among several unknowns only a solve can tell how far what was missed carries.
  const { missed } = sampling;
  const isSlight =
    missed === 0 || (count === 1 && missed * Math.max(BENIGN, amplification) <= meshErrors[0] / 10);
  const carried = isSlight ? undefined : system.respond(sampling.source);
  curves.forEach((curve, j) => {
    let local = 0;
    for (let k = 0; k < curve.elements; k++)
      local = Math.max(
        local,
        (sampling.errors[k * count + j] + system.elements[k].tailOf(curve, k)) /
          curve.envelopeOn(k),
      );
    // Until a step that the solution places has come to rest, the curves are torn there.
    for (const x of system.equation.saltations?.keys() ?? []) {
      const k = Math.max(1, locate(mesh, x, 0));
      local = Math.max(local, Math.abs(curve.within(k, -1, 0) - curve.within(k - 1, 1, 0)));
    }
    meshErrors[j] += local + (carried?.[j].bound() ?? 0);
  });
  const negligible = (j: number): number =>
    Math.max(meshErrors[j] / 100, Math.min(1e-14, threshold / 50) * heights[j]);
  if (rounding.some((error, j) => error >= negligible(j)))
    rounding = roundingErrors(system, curves);
  system.release();
  return {
    curves,
    meshErrors,
    roundingErrors: rounding.map((error, j) => error + 2 * Number.EPSILON * heights[j]),
    amplification,
    isSound,
    sampling,
  };
}
