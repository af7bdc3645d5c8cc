/** Why moving the cut-off out led to no solution. */
import { LayerfitError } from '../../../../generator/errors.js';
import { rough } from '../../wording.js';
import type { Reading } from '../problem/kernel.js';
import { unmetAtInfinity } from './far-conditions.js';
import type { CutOffs } from './first-cut-off.js';
import { termOf } from './readings.js';
import type { Stage, Stages } from './stages.js';

// After a larger change than this, the solution is not near its final shape.
export const UNSETTLED = 0.05;
// A condition is said to be out of reach only once the cut-off has moved by this factor.
const CONVINCING = 100;
// A change that still is this large, so far out, is on no way to a limit that doubles could reach.
const DRIFTING = 1e-3;

const placeOf = (cutOffs: CutOffs, { reach }: Stage): string =>
  cutOffs
    .pointsAt([reach])
    .map((x) => rough(x, 3))
    .join(' and ');

const slidingAdvice = ({ isInfinite }: CutOffs): string =>
  isInfinite.every(Boolean)
    ? '. A front or a pulse that is free to slide needs a condition that pins it, with its speed under "find"'
    : '';

export const cannotBeMet = (
  cutOffs: CutOffs,
  stage: Stage,
  [reading, value]: [Reading, number],
): LayerfitError =>
  new LayerfitError(
    'singular',
    `the condition at infinity cannot be met: with the domain cut off at ${placeOf(cutOffs, stage)}, ${termOf(stage.instance.problem, reading)} is still ` +
      `${rough(value, 3)} half way there, and does not come nearer as the cut-off moves out${slidingAdvice(cutOffs)}`,
  );

/** `change` is the last one, which has stalled if it is no less than the one before. `failure` is that of the next stage. */
export function unsettled(
  { cutOffs, firstReach }: Stages,
  stage: Stage,
  tol: number,
  [change, isStalled]: readonly [number, boolean],
  failure?: LayerfitError,
): LayerfitError {
  const [place, sliding] = [placeOf(cutOffs, stage), slidingAdvice(cutOffs)];
  const unmet =
    (!failure || stage.reach > CONVINCING * firstReach) &&
    unmetAtInfinity(
      cutOffs,
      stage,
      stage.farField,
      isStalled || change > DRIFTING ? tol : UNSETTLED,
    );
  if (unmet) return cannotBeMet(cutOffs, stage, unmet);
  if (failure?.code === 'no-convergence')
    return new LayerfitError(
      failure.code,
      `Newton's method followed a solution as far as a cut-off at ${place}, and no further. There may be none that meets the conditions at infinity; if there is one, give a guess of its shape${sliding}`,
    );
  if (
    failure &&
    !(change > UNSETTLED && change < Infinity) &&
    ['singular', 'ill-conditioned'].includes(failure.code)
  )
    return new LayerfitError(
      failure.code,
      `the conditions at infinity may not choose one solution, or may have none: past a cut-off at ${place}, ${failure.reason}${sliding}`,
    );
  const last =
    change > tol && change < Infinity
      ? `moving the cut-off to ${place} still changed it by ${rough(change, 1)} of its size`
      : `a cut-off at ${place} is not enough`;
  return new LayerfitError(
    failure?.code ?? 'no-convergence',
    `the solution does not settle towards infinity, to a constant or to a polynomial: ${last}. ` +
      `It may oscillate, grow, or decay too slowly${failure ? `. Further out, ${failure.reason}` : ''}${sliding}`,
  );
}
