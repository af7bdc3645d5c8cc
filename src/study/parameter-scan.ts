/**
 * The evidence for a verdict on uniformity. A table cannot give it: its values may stop before the
 * layer is thinner than the mesh, or step over a narrow range in which the scheme breaks down.
 */
import type { LayerfitError } from '../../generator/errors.js';
import { parameterLookup, parameterValues } from '../../generator/language/problem/parameters.js';
import type { Overrides } from '../../generator/language/problem/parameters.js';
import { attempt, failed } from '../numeric/attempt.js';
import { isNoise, solveWith, trueError, type Reading } from './measure.js';
import { valueAtWidth, type Perturbation } from './plan/perturbation.js';
import type { Method, Plan } from './plan/plan.js';

export interface Probe {
  readonly value: number;
  /** Of the thinnest layer, as a share of the domain. */
  readonly width: number;
  /** One for each mesh; undefined where the scheme failed. */
  readonly readings: readonly (Reading | undefined)[];
  /** Why the scheme gave no answer, if the fault was its own: an overflow, or any on the finest mesh. */
  readonly breakdown?: { readonly n: number; readonly cause: LayerfitError };
}

/** One mesh, and the values that make the layer about as wide as its step. */
export interface Stage {
  readonly n: number;
  readonly probes: readonly Probe[];
}

export interface Scan {
  readonly n: readonly number[];
  /** From the widest layer to the thinnest. */
  readonly probes: readonly Probe[];
  /** The top of a peak that proved far higher than the values around it. */
  readonly spike?: Probe;
  /** From the finest mesh on, each four times finer than the last. They are solved as they are read. */
  stages(): Iterable<Stage>;
}

const THINNEST = 1e-9;
/** Values per halving of the width, where the layer is about as wide as a step. */
const DENSITY = 4;
const SEARCH_STEPS = 16;
const PEAKS_CLIMBED = 4;
/** A peak that is no higher than this beside its lower neighbour is a smooth hump, or a plateau. */
const FLAT = 1.05;
const COSTLY_NODES = 1000;
const SPIKE_RATIO = 4;
/** Widths of the layer, in steps, around those at which an unfitted row is at its worst. */
const WIDTHS_IN_STEPS = [2, 1, 1 / 2, 1 / 4];
/** The finest stage, and the same where each interval costs more. */
const FINEST = { plain: 2 ** 16, costly: 2 ** 14 };
/** Failures that speak of the scheme, and not of the limits of doubles or of the input. */
const BREAKDOWNS: readonly string[] = [
  'singular',
  'not-finite',
  'no-convergence',
  'ill-conditioned',
];

/** Four meshes, made from the table's coarsest by doubling so that they suit the scheme as well. */
function scanMeshes(n: readonly number[]): number[] {
  const goal = Math.min(Math.max(n[n.length - 1], 256), 1024);
  let coarsest = n[0];
  while (8 * coarsest > 2 * goal && coarsest % 16 === 0) coarsest /= 2;
  while (8 * coarsest < 0.7 * goal) coarsest *= 2;
  return [1, 2, 4, 8].map((factor) => factor * coarsest);
}

function scanWidths(n: readonly number[]): number[] {
  const widths = [];
  for (let width = Math.min(8 / n[0], 0.25); width > THINNEST;) {
    widths.push(width);
    width /= width > 1 / (8 * n[3]) ? 2 ** (1 / DENSITY) : 2;
  }
  return widths;
}

const finestError = (probe?: Probe): number => probe?.readings.at(-1)?.error ?? 0;

interface Peak {
  readonly top: Probe;
  readonly sides: readonly Probe[];
}

/** The probes whose error on the finest mesh is above that of both neighbours, sharpest first. */
function peaksOf(probes: readonly Probe[]): Peak[] {
  const peaks = probes.slice(1, -1).flatMap((top, i) => {
    const sides = [probes[i], probes[i + 2]];
    const reading = top.readings.at(-1);
    return reading && !isNoise(reading) && sides.every((side) => finestError(side) <= reading.error)
      ? [{ top, sides }]
      : [];
  });
  const sharpness = ({ top, sides }: Peak): number =>
    finestError(top) / Math.min(...sides.map(finestError));
  return peaks.filter((peak) => sharpness(peak) > FLAT).sort((p, q) => sharpness(q) - sharpness(p));
}

/** A golden-section search for the top of a peak. */
function climb({ top, sides }: Peak, errorAt: (value: number) => number): number {
  let [best, height] = [top.value, finestError(top)];
  const bracket = sides.map(({ value }) => value);
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const gaps = bracket.map((end) => end - best);
    const side = Number(Math.abs(gaps[1]) > Math.abs(gaps[0]));
    const value = best + 0.382 * gaps[side];
    const error = errorAt(value);
    if (error > height) [bracket[1 - side], best, height] = [best, value, error];
    else bracket[side] = value;
  }
  return best;
}

/** A pole shows as a peak far above its neighbours, and above the errors of a coarser mesh. */
function findSpike(
  probes: readonly Probe[],
  probeAt: (value: number, meshes?: readonly number[]) => Probe | undefined,
  finest: number,
): Probe | undefined {
  const coarser = probes.map(({ readings }) => readings.at(-2)?.error ?? 0).sort((p, q) => q - p);
  // Not the very largest, since a probe may have landed on a pole of that mesh.
  const usual = coarser[Math.min(PEAKS_CLIMBED, coarser.length - 1)];
  for (const peak of peaksOf(probes).slice(0, PEAKS_CLIMBED)) {
    const top = probeAt(climb(peak, (value) => finestError(probeAt(value, [finest]))));
    if (finestError(top) > SPIKE_RATIO * Math.max(usual, ...peak.sides.map(finestError)))
      return top;
  }
  return undefined;
}

/** `sets` are the table's own values of the parameters, which differ in the perturbation alone. */
export function scan(
  plan: Plan,
  method: Method,
  perturbation: Perturbation,
  sets: readonly Overrides[],
  advance: (share: number) => void,
): Scan {
  const { problem, references } = plan;
  const n = scanMeshes(plan.n);
  const setAt = (value: number): Overrides => ({ ...sets[0], [perturbation.name]: value });
  const probeAt = (value: number, meshes: readonly number[] = n): Probe | undefined => {
    const set = setAt(value);
    const reference = references.of(set, method.shifts);
    if (failed(reference)) return undefined;
    const results = meshes.map((intervals) => {
      const solution = solveWith(plan, method, set, intervals, true);
      return failed(solution) ? solution : trueError(solution, reference);
    });
    const breakdown = results
      .flatMap((cause, k) => (failed(cause) ? { n: meshes[k], cause } : []))
      .findLast(({ n, cause: { code } }) =>
        n === meshes.at(-1) ? BREAKDOWNS.includes(code) : code === 'not-finite',
      );
    return {
      value,
      width: perturbation.width(set),
      readings: results.map((result) => (failed(result) ? undefined : result)),
      breakdown,
    };
  };

  const given = sets.flatMap((set) => {
    const values = attempt(() => parameterValues(problem, set));
    return failed(values) ? [] : parameterLookup(problem, values)(perturbation.name);
  });
  const start = given.find((value) => value !== 0) ?? 1;
  const added = scanWidths(n).flatMap(
    (width) => valueAtWidth(perturbation, sets[0], start, width) ?? [],
  );
  const values = [...new Set([...given, ...added.map((value) => Number(value.toPrecision(4)))])];
  values.sort((p, q) => (Math.abs(p) - Math.abs(q)) * (perturbation.falls ? -1 : 1));

  const probes: Probe[] = [];
  let strained = 0;
  for (const value of values) {
    advance(1 / (values.length + 1));
    // A reference that fails or needs a vast mesh is slow, and thinner layers will not mend it.
    if (strained >= 2 && !given.includes(value)) continue;
    const probe = probeAt(value);
    if (probe) probes.push(probe);
    const solution = references.adaptive(setAt(value), method.shifts);
    const isEasy = failed(solution)
      ? probes.length === 0 || solution.exitCode === 2
      : solution.x.length < COSTLY_NODES;
    strained = isEasy ? 0 : strained + 1;
  }

  function* stages(): Generator<Stage> {
    const { scheme, shifts } = method;
    const isCostly =
      problem.unknowns.length > 1 ||
      !problem.linear ||
      scheme.collocation ||
      (shifts === 'exact' && problem.shifts.length > 0);
    const last = Math.max(FINEST[isCostly ? 'costly' : 'plain'], 4 * n[n.length - 1]);
    for (let count = n[n.length - 1]; count <= last; count *= 4) {
      const probes: Probe[] = [];
      for (const steps of WIDTHS_IN_STEPS) {
        const value = valueAtWidth(perturbation, sets[0], start, steps / count);
        const probe = value === undefined ? value : probeAt(Number(value.toPrecision(4)), [count]);
        if (!probe) return;
        probes.push(probe);
      }
      yield { n: count, probes };
    }
  }
  return { n, probes, spike: findSpike(probes, probeAt, n[n.length - 1]), stages };
}
