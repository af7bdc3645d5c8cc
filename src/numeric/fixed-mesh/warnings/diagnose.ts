/** The causes of a measured error. Each is named only if its own effect accounts for that error. */
import { coupledLayerCause } from './coupled-layers.js';
import { LARGE_ERROR, type Cause, type Solve } from './method.js';
import { shareOf, type Measurement } from './nodal-error.js';
import { waveCause } from './resonance.js';
import { correctionCause, poleCause } from './row-faults.js';
import { Encounter, layerCauses } from './unresolved-layers.js';

export interface Diagnosis {
  /** Of the unknown whose error is the largest share of its size. */
  readonly share: number;
  /** For each unknown. */
  readonly causes: readonly (readonly Cause[])[];
  /** The error to expect in the layers on a mesh this many times finer, as a share of the size. */
  layerError(finer: number): number;
}

function causesOf(solve: Solve, measured: Measurement, encounters: Encounter[]): Cause[] {
  const causes = [poleCause(solve, measured), ...layerCauses(encounters)];
  if (shareOf(measured) > LARGE_ERROR)
    causes.push(correctionCause(solve, measured), waveCause(solve, measured));
  if (!causes.some(Boolean)) causes.push(coupledLayerCause(solve, measured));
  return causes.filter((cause) => cause !== undefined);
}

export function diagnose(solves: readonly Solve[], measured: readonly Measurement[]): Diagnosis {
  const encounters = solves.map((solve, k) =>
    solve.flanks.map((flank) => new Encounter(solve, measured[k], flank)),
  );
  return {
    share: Math.max(...measured.map(shareOf)),
    causes: solves.map((solve, k) => causesOf(solve, measured[k], encounters[k])),
    layerError: (finer) =>
      Math.max(0, ...encounters.flat().map((layer) => layer.expectedError(finer))),
  };
}
