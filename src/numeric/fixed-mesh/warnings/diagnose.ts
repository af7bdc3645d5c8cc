/** Causes are read off the row and the equation; a check solve says how large the error is. */
import type { Flank } from '../mesh/layers.js';
import { errorOf, type Comparison } from './check/compare.js';
import { encounter, layerRanges } from './layers.js';
import { correctionRange, poleRange, probesOf, waveRange } from './ranges.js';
import { responseOf } from './step-response.js';
import { NOTICEABLE, type Range, type Solve } from './solve.js';

/** An error that is warned of whatever its cause, as a share of the solution's size. */
const LARGE = 0.02;
/** A method that trades order for range, as upwinding does, may have this over n, up to `LARGEST`. */
const FIRST_ORDER_ERROR = 8;
const LARGEST = 0.1;

export interface Diagnosis {
  readonly error: Comparison;
  /** One sentence for each way in which the method is out of its range. */
  readonly causes: readonly string[];
  /** True if the same would be so on a mesh this many times finer. */
  isOutOfRange(finer: number): boolean;
  /** The error to expect there in the layers, as a share of the solution's size. */
  layerError(finer: number): number;
}

export function allowedError({ x, method: { order, uniform, mesh } }: Solve): number {
  if (!uniform && order > (mesh === 'uniform' ? 1 : 2)) return LARGE;
  return Math.min(LARGEST, Math.max(LARGE, FIRST_ORDER_ERROR / (x.length - 1)));
}

const causesIn = (ranges: readonly Range[]): string[] => ranges.flatMap((range) => range(1) ?? []);

export function diagnose(
  solve: Solve,
  flanks: readonly Flank[],
  limit = allowedError(solve),
): Diagnosis {
  const probes = probesOf(solve.x);
  const response = responseOf(solve.equation, solve.method);
  // These two often do no harm, so the check solve may clear them.
  const doubtful = [correctionRange(solve, probes), waveRange(solve, probes, response)];
  const suspected = causesIn(doubtful);
  const error = errorOf(solve, flanks, suspected.length > 0 ? NOTICEABLE : limit);
  const check = error.verdict === 'unknown' ? undefined : error.check;
  const encounters = flanks.map((flank) => encounter(solve, response, flank, check));
  const certain = [poleRange(solve, probes), ...layerRanges(encounters)];
  const isCleared = error.verdict === 'within';
  return {
    error,
    causes: [...causesIn(certain), ...(isCleared ? [] : suspected)],
    layerError: (finer) => Math.max(0, ...encounters.map(({ errorAt }) => errorAt(finer))),
    isOutOfRange: (finer) =>
      [...certain, ...(isCleared ? [] : doubtful)].some((range) => range(finer) !== undefined),
  };
}
