/** The independent test of a solution: a second solve, of higher degree and at other nodes. */
import { rule as checking } from '../../../generated/adaptive/checking.js';
import type { Curve } from './curve.js';
import { tailOf } from './indicator.js';
import { amplificationOf, COARSE, probe, roundingError } from './sensitivity.js';
import { System } from './system.js';
import { Unseen } from './unseen.js';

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
  readonly unseen: Unseen;
}

// Below this amplification no mode is near enough to resonance for both solves to misjudge it alike.
const BENIGN = 100;

function soundness(first: System, second: System): Pick<Check, 'amplification' | 'isSound'> {
  const response = probe(second);
  const amplification = amplificationOf(response);
  if (amplification < BENIGN) return { amplification, isSound: true };
  const doubt =
    response.distance(probe(first), COARSE) + roundingError(second, response, 1e-4 * amplification);
  return { amplification, isSound: doubt < 0.1 * amplification };
}

/** `worthCutting` is the least error for which a missed echo should get a mesh point. */
export function check(first: System, solution: Curve, worthCutting: number): Check {
  let system = new System(first.equation, checking, first.mesh);
  let curve = system.solve();
  let meshError = curve.distance(solution);
  const { amplification, isSound } = soundness(first, system);
  if (first.equation.about && Number.isFinite(meshError)) {
    // That was one step of Newton's method at the higher degree. A second shows what it left.
    const before = curve;
    system = new System(first.equation.about(before), checking, first.mesh, system);
    curve = system.solve();
    meshError += 2 * curve.distance(before);
  }

  const unseen = new Unseen(system, curve, worthCutting).checkEdges().checkShifts();
  let local = 0;
  for (let k = 0; k < curve.elements; k++)
    local = Math.max(local, unseen.errors[k] + tailOf(system.elements[k], curve, k));
  meshError += local + (unseen.isEmpty ? 0 : system.respond(unseen.source).bound());
  const rounding =
    roundingError(system, curve, meshError / 100) + 2 * Number.EPSILON * curve.bound();
  system.release();
  return { curve, meshError, roundingError: rounding, amplification, isSound, unseen };
}
