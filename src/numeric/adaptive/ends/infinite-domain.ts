/**
 * An infinite domain is cut off, and the cut-off is moved out until the solution, continued by its
 * asymptotes, no longer changes. Each solve is an ordinary one, and starts from the last.
 */
import { LayerfitError } from '../../../../generator/errors.js';
import { attempt, failed } from '../../attempt.js';
import type { StartingSolution } from '../../solution.js';
import { rough } from '../../wording.js';
import type { AdaptiveRequest, Family } from '../instance.js';
import { meshThrough } from '../mesh/initial-mesh.js';
import { spacingAt } from '../problem/doubles.js';
import type { Curves, Mesh } from '../problem/piecewise-polynomial.js';
import { FarField, samplesOf } from './asymptotes.js';
import { farSensitivity, firstDeparture, unmetAtInfinity } from './far-field-error.js';
import { CutOffs } from './first-cut-off.js';
import { equationOf, solveOnInterval, type Solved } from './interval.js';
import { termOf } from './readings.js';

// At looser tolerances a drift as slow as a logarithm's would pass for a limit.
const LOOSEST = 1e-4;
const [LEAST_FACTOR, USUAL_FACTOR] = [1.4, 4];
// Newton's method must bridge a step of a nonlinear problem.
const [LARGEST_FACTOR, LARGEST_NONLINEAR_FACTOR] = [1e6, 256];
// Above the error of a rough solve.
const FAINT = 1e-5;
const [MOST_SOLVES, FURTHEST] = [40, 1e50];
// A solution that still changes on a mesh this large has waves that do not die out.
const MOST_ELEMENTS = 3000;

interface Stage extends Solved {
  readonly farField: FarField;
  readonly reach: number;
}

/** By unknown, the largest change from one stage to the next, relative to its envelope. */
function changesOf(last: FarField, next: FarField, count: number): number[] {
  const samples = samplesOf(next.curves[0].mesh);
  return next.envelopes
    .slice(0, count)
    .map((envelope, j) =>
      samples.reduce(
        (most, x) => Math.max(most, Math.abs(next.at(j, x) - last.at(j, x)) / (envelope?.(x) ?? 1)),
        0,
      ),
    );
}

/** The last stage on a mesh that holds its own points and those of the new seed. */
function startFrom(last: FarField, seeded: Mesh): Curves {
  const points = [...seeded, ...last.curves[0].mesh].map((x, j) => ({
    x,
    leeway: j < seeded.length ? 0 : 8 * spacingAt(x),
    isCorner: false,
  }));
  return last.on(meshThrough(seeded[0], seeded[seeded.length - 1], points));
}

/** An earlier solution may end sooner. It then goes on as a constant. */
function extended(earlier: StartingSolution): StartingSolution {
  const { x, components = [earlier] } = earlier;
  const within = (point: number): number => Math.min(Math.max(point, x[0]), x[x.length - 1]);
  return {
    ...earlier,
    components: components.map((own) => own && { at: (point) => own.at(within(point)) }),
  };
}

function unsettled(
  cutOffs: CutOffs,
  stage: Stage,
  change: number,
  failure?: LayerfitError,
): LayerfitError {
  const { instance, farField, reach } = stage;
  const place = cutOffs
    .pointsAt([reach])
    .map((x) => rough(x, 3))
    .join(' and ');
  const unmet = unmetAtInfinity(cutOffs, instance.problem, farField);
  const further = failure ? `. Further out, ${failure.reason}` : '';
  if (unmet)
    return new LayerfitError(
      'singular',
      `the condition at infinity cannot be met: with the domain cut off at ${place}, ${termOf(instance.problem, unmet[0])} is still ${rough(unmet[1], 3)} half way there, and does not come nearer as the cut-off moves out`,
    );
  if (
    failure &&
    !(change > 0.1 && change < Infinity) &&
    ['singular', 'ill-conditioned'].includes(failure.code)
  )
    return new LayerfitError(
      failure.code,
      `the conditions at infinity may not choose one solution, or may have none: past a cut-off at ${place}, ${failure.reason}`,
    );
  return new LayerfitError(
    failure?.code ?? 'no-convergence',
    `the solution does not settle towards infinity, to a constant or to a polynomial: moving the cut-off to ${place} ` +
      `${change < Infinity ? `still changed it by ${rough(change, 1)} of its size` : 'was not enough'}. It may oscillate, grow, or decay too slowly for this tolerance${further}`,
  );
}

// A mode that decays more slowly than this power, as in the retarded flows of Falkner and Skan, is customarily left out.
const FREE_POWER = 0.5;

function freedomWarnings(cutOffs: CutOffs, ...stages: [Stage, Stage]): string[] {
  const [inner, outer] = stages.map(({ instance, result, farField, reach }) =>
    farSensitivity(
      cutOffs,
      equationOf(instance, () => result.curves),
      farField,
      reach,
    ),
  );
  const isFree =
    outer > 3 &&
    !(outer < inner * (stages[1].reach / stages[0].reach) ** FREE_POWER && outer < 1e6);
  return isFree
    ? [
        'the conditions at infinity do not choose one solution, since a mode that decays there is left free; this is the solution that settles fastest',
      ]
    : [];
}

export function solveToInfinity(
  family: Family,
  parameters: Float64Array,
  request: AdaptiveRequest,
): Solved {
  const cutOffs = new CutOffs(family, parameters);
  const { linear, structure } = family.kernel;
  const { names, functions } = structure;
  // Half is for the mesh, and half for the cut-off.
  const tol = Math.min(request.tol, LOOSEST) / 2;
  const first = cutOffs.firstReach(request.guess);
  const guess = request.guess && extended(request.guess);

  const solveAt = (reach: number, last?: FarField): Stage | LayerfitError =>
    attempt(() => {
      const distances: number[] = [];
      for (let distance = first; 2 * distance < reach; distance *= USUAL_FACTOR)
        distances.push(distance);
      const through = cutOffs.pointsAt(distances);
      const sequel = last && {
        scales: { envelopes: last.envelopes, faint: last.sizes.map((size) => FAINT * size) },
        start: (seeded: Mesh) => startFrom(last, seeded),
      };
      const solved = solveOnInterval(family, cutOffs.at(reach), { tol, guess, through }, sequel);
      const frame = { centre: cutOffs.centre, least: 1.1 * cutOffs.named, functions, tol };
      return {
        ...solved,
        reach,
        farField: new FarField(solved.result.curves, cutOffs.isInfinite, frame),
      };
    });

  // A cut-off may resonate by chance, or leave a nonlinear problem no room for its solution.
  let opening = solveAt(first);
  if (failed(opening)) {
    const isFinal =
      ['invalid-problem', 'unsupported'].includes(opening.code) ||
      opening.reason.includes('bounded');
    const second = isFinal ? opening : solveAt(3 * first);
    if (failed(second)) throw opening;
    opening = second;
  }

  const largest = linear ? LARGEST_FACTOR : LARGEST_NONLINEAR_FACTOR;
  let [stage, factor, lastStep, change, stalls] = [
    opening,
    USUAL_FACTOR,
    USUAL_FACTOR,
    Infinity,
    0,
  ];
  for (let solves = 0; solves < MOST_SOLVES && stage.reach < FURTHEST * first; solves++) {
    const last = stage;
    const next = solveAt(factor * last.reach, last.farField);
    if (failed(next)) {
      // A slow decay leaves a layer at the cut-off. Further out it is too low to need resolving.
      if (next.code === 'layer-too-thin') {
        if ((factor = Math.max(factor, 30) ** 2) * last.reach > FURTHEST * first)
          throw unsettled(cutOffs, last, change, next);
        continue;
      }
      if (next.code === 'mesh-limit' || (factor = Math.sqrt(factor)) < LEAST_FACTOR)
        throw unsettled(cutOffs, last, change, next);
      continue;
    }
    stage = next;
    const { farField, result, instance } = next;
    const changes = changesOf(last.farField, farField, names.length);
    // What is within the errors of the two solves says nothing of the cut-off.
    const shares = changes.map((own, j) =>
      own <= Math.min(tol * farField.sizes[j], result.errorEstimates[j]) ||
      (result.warnings.length > 0 && own <= 3 * result.errorEstimates[j])
        ? 0
        : own / farField.sizes[j],
    );
    const [before, step, stepBefore] = [change, factor, lastStep];
    lastStep = step;
    change = Math.max(...shares);
    // The changes fall at least as this power of the reach. If a step takes off two thirds, less is still to come.
    const power = before < Infinity ? Math.log(before / change) / Math.log(step * stepBefore) : NaN;
    const isConverged =
      step >= USUAL_FACTOR &&
      change <= tol &&
      (change <= tol / 1000 || step ** power >= 3) &&
      farField.degrees.join() === last.farField.degrees.join();
    const departure = isConverged
      ? firstDeparture(cutOffs, farField, next.reach, 4 * tol)
      : undefined;
    if (isConverged && departure === undefined) {
      if (unmetAtInfinity(cutOffs, instance.problem, farField))
        throw unsettled(cutOffs, next, change);
      const errorEstimates = result.errorEstimates.map((error, j) => error + (changes[j] ?? 0));
      const warnings = [
        ...(linear ? next : opening).warnings,
        ...freedomWarnings(cutOffs, last, next),
      ];
      return { ...next, result: { ...result, errorEstimates }, warnings };
    }
    const { elements } = result.curves[0];
    if (elements > MOST_ELEMENTS && change > 0.1) break;
    // A change that falls as a power of the reach tells how far to go. One that does not fall may lie on a longer scale.
    stalls = power < 0.02 ? stalls + 1 : 0;
    const wanted = departure
      ? (4 * departure) / next.reach
      : stalls > 0
        ? 2 ** stalls
        : Math.max(((4 * change) / tol) ** (0.5 / power) / step, 4 ** (2 / power));
    const hasWaves = elements > 100 + 2 * last.result.curves[0].elements;
    factor = hasWaves
      ? USUAL_FACTOR
      : Math.min(Math.max(wanted || 0, USUAL_FACTOR), largest, step ** 4);
  }
  throw unsettled(cutOffs, stage, change);
}
