/**
 * An infinite domain is cut off, and the cut-off is moved out until the solution, continued by its
 * asymptotes, no longer changes. Each solve is an ordinary one, and starts from the last.
 */
import { failed } from '../../attempt.js';
import type { AdaptiveRequest, Family } from '../instance.js';
import { freedomWarnings, unmetAtInfinity } from './far-conditions.js';
import { lookFarOut } from './far-field-error.js';
import { CutOffs } from './first-cut-off.js';
import type { Solved } from './interval.js';
import { changesOf, shareOf, Stages, type Stage } from './stages.js';
import { cannotBeMet, unsettled, UNSETTLED } from './unsettled.js';

// At looser tolerances a drift as slow as a logarithm's would pass for a limit.
const LOOSEST = 1e-4;
// The factors by which a cut-off moves. Newton's method must bridge a step of a nonlinear problem.
const [LEAST, CAUTIOUS, USUAL, LARGEST_NONLINEAR, LARGEST] = [1.15, 2, 4, 256, 1e6];
const [MOST_SOLVES, FURTHEST] = [50, 1e50];
// A solution that still changes on a mesh this large has waves that do not die out.
const MOST_ELEMENTS = 3000;
// A derivative that is off by this share of its scale, half way to the cut-off, is not on its way to its condition.
const UNMET = 1e-3;
// A free mode is sought over this many of the far cut-offs. Beyond them a failing solve would look like one.
const FREEDOM_LEAPS = 2;

/** A cut-off may resonate by chance, or leave a nonlinear problem no room for its solution. */
function openingOf(stages: Stages, tol: number): Stage {
  const first = stages.solveAt(stages.firstReach, tol);
  if (!failed(first)) return first;
  const isFinal =
    ['invalid-problem', 'unsupported'].includes(first.code) || first.reason.includes('bounded');
  const second = isFinal ? first : stages.solveAt(3 * stages.firstReach, tol);
  if (failed(second)) throw first;
  return second;
}

export function solveToInfinity(
  family: Family,
  parameters: Float64Array,
  request: AdaptiveRequest,
): Solved {
  const cutOffs = new CutOffs(family, parameters);
  const stages = new Stages(cutOffs, request.guess);
  const { linear } = family.kernel;
  // Half is for the mesh, and half for the cut-off.
  const tol = Math.min(request.tol, LOOSEST) / 2;
  const opening = openingOf(stages, tol);
  const leastFactor = (change: number): number =>
    !linear && change > UNSETTLED ? CAUTIOUS : USUAL;

  let [stage, change, factor, step] = [opening, Infinity, leastFactor(Infinity), USUAL];
  // `needed` is how far out something is known to happen.
  let [needed, stalls] = [0, 0];
  for (
    let solves = 0;
    solves < MOST_SOLVES && factor * stage.reach < FURTHEST * opening.reach;
    solves++
  ) {
    const last = stage;
    const next = stages.solveAt(factor * last.reach, tol, last);
    if (failed(next)) {
      // A slow decay leaves a layer at the cut-off. Further out it is too low to need resolving.
      factor = next.code === 'layer-too-thin' ? Math.max(factor, 30) ** 2 : Math.sqrt(factor);
      if (next.code === 'mesh-limit' || factor < (linear ? CAUTIOUS : LEAST))
        throw unsettled(stages, last, tol, [change, stalls > 0], next);
      continue;
    }
    const changes = changesOf(last, next);
    const [before, stepBefore] = [change, step];
    [stage, change, step] = [next, shareOf(changes, next, tol), factor];
    // The changes fall at least as this power of the reach. If a step takes off two thirds, less is still to come.
    const power = before < Infinity ? Math.log(before / change) / Math.log(step * stepBefore) : NaN;
    const isConverged =
      step >= USUAL &&
      next.reach >= needed &&
      change <= tol &&
      (change <= tol / 1000 || step ** power >= 3) &&
      next.farField.degrees.join() === last.farField.degrees.join();
    if (isConverged) {
      const { farField, result } = next;
      const { views, lost, departure } = lookFarOut(stages, next, tol);
      if (departure === undefined) {
        // Far out, even a slope whose layer is too low to show would outgrow the solution.
        const unmet =
          unmetAtInfinity(cutOffs, next, farField, UNMET) ??
          unmetAtInfinity(cutOffs, views.at(-1) ?? next, farField, 0.5);
        if (unmet) throw cannotBeMet(cutOffs, next, unmet);
        const errorEstimates = result.errorEstimates.map((error, j) => error + (changes[j] ?? 0));
        const compared = [
          last,
          next,
          ...views.slice(0, FREEDOM_LEAPS),
          ...(lost && views.length < FREEDOM_LEAPS ? [lost] : []),
        ];
        const warnings = [
          ...(linear ? next : opening).warnings,
          ...freedomWarnings(cutOffs, compared, farField),
        ];
        return { ...next, result: { ...result, errorEstimates }, warnings };
      }
      needed = departure;
    }
    const { elements } = next.result.curves[0];
    if (elements > MOST_ELEMENTS && change > UNSETTLED) break;
    // A change that falls as a power of the reach tells how far to go. One that does not fall may lie on a longer scale.
    stalls = power < 0.02 ? stalls + 1 : 0;
    const wanted =
      stalls > 0
        ? 2 ** stalls
        : Math.max(((4 * change) / tol) ** (0.5 / power) / step, 4 ** (2 / power));
    const hasWaves = elements > 100 + 2 * last.result.curves[0].elements;
    const most = hasWaves
      ? USUAL
      : Math.min(linear ? LARGEST : LARGEST_NONLINEAR, Math.max(USUAL, step ** 4));
    const isCautious = leastFactor(change) === CAUTIOUS && stalls === 0;
    factor = isCautious
      ? CAUTIOUS
      : Math.min(Math.max(wanted || 0, USUAL, change <= tol ? needed / next.reach : 0), most);
  }
  throw unsettled(stages, stage, tol, [change, stalls > 0]);
}
