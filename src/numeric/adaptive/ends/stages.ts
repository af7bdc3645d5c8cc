/** One solve between cut-offs, and how it differs from another. */
import { LayerfitError } from '../../../../generator/errors.js';
import { attempt, failed } from '../../attempt.js';
import type { StartingSolution } from '../../solution.js';
import { softenedAs, type Instance } from '../instance.js';
import { meshWith } from '../mesh/initial-mesh.js';
import { crossesPole } from '../nonlinear/crossings.js';
import { directionOf } from '../nonlinear/routes/marching.js';
import type { BoundProblem } from '../problem/kernel.js';
import type { Curves, Mesh } from '../problem/piecewise-polynomial.js';
import { FarField, samplesOf } from './asymptotes.js';
import type { CutOffs } from './first-cut-off.js';
import { solveOnInterval, type Sequel, type Solved } from './interval.js';
import { farReadings } from './readings.js';
import { singularitiesOf, withSingularEnds } from './singular-ends.js';

// Above the error of a rough solve.
const FAINT = 1e-5;
// The first mesh has a point at each of these factors in distance: close at first, and wider where little is left to find.
const [NEAR_RATIO, FAR_RATIO, NEAR_POINTS] = [4, 32, 6];

/** Curves between two cut-offs. */
export interface View {
  readonly instance: Instance;
  readonly curves: Curves;
  /** The distance of the cut-offs from the centre. */
  readonly reach: number;
}

export interface Stage extends Solved, View {
  readonly farField: FarField;
}

/** The last stage on a mesh that holds its own points and those of the new seed. */
const startFrom = (last: FarField, seeded: Mesh): Curves =>
  last.on(meshWith(seeded, last.curves[0].mesh));

/** An earlier solution may end sooner. It then goes on as a constant. */
function extended(earlier: StartingSolution): StartingSolution {
  const { x, components = [earlier] } = earlier;
  const within = (point: number): number => Math.min(Math.max(point, x[0]), x[x.length - 1]);
  return {
    ...earlier,
    components: components.map((own) => own && { at: (point) => own.at(within(point)) }),
  };
}

/** By side, then by unknown: a limit of one derivative leaves room for no polynomial of higher degree. */
const highestDegrees = (problem: BoundProblem, isInfinite: readonly boolean[]): number[][] =>
  [problem.from, problem.to].map((x) => {
    const degrees = problem.orders.map(() => Infinity);
    for (const condition of problem.conditions) {
      const [reading, other] = farReadings(problem, condition, isInfinite);
      if (reading?.x === x && !other)
        degrees[reading.unknown] = Math.min(degrees[reading.unknown], reading.order);
    }
    return degrees;
  });

const scalesOf = ({ envelopes, sizes }: FarField): Sequel['scales'] => ({
  envelopes,
  faint: sizes.map((size) => FAINT * size),
});

export class Stages {
  readonly cutOffs: CutOffs;
  readonly firstReach: number;
  private readonly guess: StartingSolution | undefined;

  constructor(cutOffs: CutOffs, guess?: StartingSolution) {
    this.cutOffs = cutOffs;
    this.firstReach = cutOffs.firstReach(guess);
    this.guess = guess && extended(guess);
  }

  private pointsWithin(reach: number): number[] {
    const distances: number[] = [];
    for (
      let d = this.firstReach;
      2 * d < reach;
      d *= distances.length < NEAR_POINTS ? NEAR_RATIO : FAR_RATIO
    )
      distances.push(d);
    return this.cutOffs.pointsAt(distances);
  }

  /** The problem between other cut-offs, with a stage continued to them by its asymptotes. */
  extendedTo(reach: number, { farField, leftOut, result }: Stage): View {
    const { family, isInfinite } = this.cutOffs;
    const parameters = this.cutOffs.at(reach);
    const stated = { ...family.bind(parameters), ...scalesOf(farField) };
    const problem = withSingularEnds(
      stated,
      singularitiesOf(stated, family.poles, parameters, isInfinite),
      leftOut,
    );
    const instance = softenedAs(
      family.instanceOf(problem, parameters, this.pointsWithin(reach)),
      result.softening,
    );
    return { instance, curves: startFrom(farField, instance.seed.mesh), reach };
  }

  /** A nonlinear problem starts from `last`. If that fails, one with all its conditions at one end is solved afresh. */
  solveAt(reach: number, tol: number, last?: Stage): Stage | LayerfitError {
    const { cutOffs, guess } = this;
    const { family, centre, isInfinite, named } = cutOffs;
    const request = { tol, guess, through: this.pointsWithin(reach) };
    const solve = (sequel?: Sequel): Solved | LayerfitError =>
      attempt(() => solveOnInterval(family, cutOffs.at(reach), request, sequel));
    const field = last?.farField;
    const scales = field && scalesOf(field);
    const start = ({ problem, seed }: Instance): Curves => {
      const { instance, curves, farField } = last as Stage;
      const continued = startFrom(farField, seed.mesh);
      // Beyond a pole lie curves that meet the equation at every node and solve nothing.
      if (
        !last?.result.softening &&
        crossesPole(problem, continued) &&
        !crossesPole(instance.problem, curves)
      )
        throw new LayerfitError('no-convergence', 'the asymptote runs into a pole of the equation');
      return continued;
    };
    let solved = solve(last && { scales, start, softening: last.result.softening });
    if (
      failed(solved) &&
      solved.code === 'no-convergence' &&
      last &&
      directionOf(last.instance.problem, last.instance.seed.mesh) !== 0
    )
      solved = solve({ scales });
    if (failed(solved)) return solved;
    const { problem } = solved.instance;
    const frame = {
      centre,
      least: 1.1 * named,
      functions: problem.functions,
      tol,
      highest: highestDegrees(problem, isInfinite),
    };
    return {
      ...solved,
      reach,
      curves: solved.result.curves,
      farField: new FarField(solved.result.curves, isInfinite, frame),
    };
  }
}

/** By named unknown, the largest change from one stage to a later one, relative to its envelope. */
export function changesOf(
  { farField: last }: Stage,
  { farField: next, instance }: Stage,
): number[] {
  const samples = samplesOf(next.curves[0].mesh);
  return instance.problem.names.map((_, j) =>
    samples.reduce(
      (most, x) =>
        Math.max(most, Math.abs(next.at(j, x) - last.at(j, x)) / (next.envelopes[j]?.(x) ?? 1)),
      0,
    ),
  );
}

/** The largest of some changes as a share of its unknown's size. What is within the error of the solve counts as none. */
export function shareOf(
  changes: readonly number[],
  { farField: { sizes }, result }: Stage,
  tol: number,
): number {
  const { errorEstimates, warnings } = result;
  const noiseOf = (j: number): number =>
    warnings.length > 0 ? 3 * errorEstimates[j] : Math.min(tol * sizes[j], errorEstimates[j]);
  return Math.max(...changes.map((change, j) => (change <= noiseOf(j) ? 0 : change / sizes[j])));
}
