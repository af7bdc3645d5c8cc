/** The causes of a measured error. Each is named only if its own effect accounts for that error. */
import { LARGE_ERROR, type Cause, type Solve } from './method.js';
import { shareOf, type Measurement } from './nodal-error.js';
import { waveCause } from './resonance.js';
import { correctionCause, poleCause } from './row-faults.js';
import { Encounter, layerCauses } from './unresolved-layers.js';

export interface Diagnosis {
  readonly measured: Measurement;
  readonly causes: readonly Cause[];
  /** The error to expect in the layers on a mesh this many times finer, as a share of the size. */
  layerError(finer: number): number;
}

export function diagnose(solve: Solve, measured: Measurement): Diagnosis {
  const encounters = solve.flanks.map((flank) => new Encounter(solve, measured, flank));
  const causes = [poleCause(solve, measured), ...layerCauses(encounters)];
  if (shareOf(measured) > LARGE_ERROR)
    causes.push(correctionCause(solve, measured), waveCause(solve, measured));
  return {
    measured,
    causes: causes.filter((cause) => cause !== undefined),
    layerError: (finer) => Math.max(0, ...encounters.map((layer) => layer.expectedError(finer))),
  };
}
