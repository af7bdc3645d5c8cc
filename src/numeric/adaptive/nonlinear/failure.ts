/** What to say when no route has led to a solution. */
import { LayerfitError } from '../../../../generator/errors.js';
import { toleranceAdvice } from '../../tolerance-advice.js';
import { rough } from '../../wording.js';
import type { BoundProblem } from '../problem/kernel.js';

/** Where a path gave out: how many times too large a highest derivative still was, and how sensitive the problem. */
export interface Stall {
  readonly factor: number;
  readonly amplification: number;
  /** If a rough solution was found, a looser tolerance to which it could be confirmed. */
  readonly tolerance?: number;
}

export const NOWHERE: Stall = { factor: Infinity, amplification: NaN };

// At a fold the amplification reaches thousands before a path gives out; this is far beyond that.
const HYPERSENSITIVE = 1e5;

export function notFound(
  { isScalar, conditions }: BoundProblem,
  { factor, amplification, tolerance }: Stall,
  hadGuess: boolean,
): LayerfitError {
  const eased = isScalar ? 'its second derivative' : 'a highest derivative';
  const progress =
    factor === Infinity
      ? 'Continuation found no easier problem to start from'
      : factor === 1
        ? 'It found a rough one, but could not refine it to the tolerance'
        : `Continuation from an easier problem, with a restoring term, stopped with ${eased} ${rough(factor, 4)} times too large`;
  const looser = tolerance === undefined ? '' : toleranceAdvice(tolerance / 3);
  if (amplification > HYPERSENSITIVE) {
    return new LayerfitError(
      'ill-conditioned',
      `the problem is too ill-conditioned for Newton's method. ${progress}; there it magnifies changes ` +
        `in its terms ${rough(amplification, 1)} times or more, as when a layer could lie almost anywhere` +
        (looser ||
          '. Widen the layer, or fix its place by a condition there, as on half of a symmetric domain'),
    );
  }
  const isOnSlopes = conditions.every(({ readings, tangent }) => {
    const weights = tangent(readings.map(() => 1));
    return readings.every(({ order, isTail }, r) => order > 0 || isTail || weights[r] === 0);
  });
  const balance = isOnSlopes
    ? ': with slopes alone given, the sources must balance the fluxes'
    : '';
  const advice =
    factor === 1
      ? `The equation may not be smooth at the solution${looser}`
      : `Paths round folds and steps in pseudo-time led to none either. There may be none at these parameter values${balance}. ` +
        `If there is one, give a ${hadGuess ? 'closer ' : ''}guess, or solve at easier values and pass that solution as the guess`;
  return new LayerfitError(
    'no-convergence',
    `Newton's method found no solution. ${progress}. ${advice}`,
  );
}
