/**
 * Near a singular end the error falls only as some power of the element's width, and both solves of the
 * check share that element. So unless the solution is plainly smooth there, the solve is repeated with that element far shorter, until nothing changes.
 */
import { LayerfitError } from '../../../../generator/errors.js';
import { toleranceAdvice } from '../../tolerance-advice.js';
import { rough } from '../../wording.js';
import type { Certified } from '../accuracy/error-control.js';
import { noiseOf } from '../elements/error-indicator.js';
import { solveNear, type Instance } from '../instance.js';
import { endWidth, shrunkAt } from '../mesh/singular-grading.js';
import { readingOf } from '../problem/equation.js';
import type { BoundProblem, Condition, Reading } from '../problem/kernel.js';
import { seriesAt } from '../problem/legendre.js';
import { curvesOn, endAt, type Curve, type Curves } from '../problem/piecewise-polynomial.js';
import { readingsOf, termOf } from './readings.js';

// The slowest power of the element's width that the change between two solves still bounds.
const LEAST_POWER = 0.04;
// A derivative that a condition reads must be settled to this share of its size.
const SETTLED = 1e-4;

const unmetAt = (x: number, detail: string): LayerfitError =>
  new LayerfitError(
    'singular',
    `no bounded solution meets the condition at ${rough(x, 10)}, where the equation is singular: ${detail}. ` +
      'Give the condition that a bounded solution meets there, or none',
  );

/** The part of a derivative at an end that comes from the last coefficients. */
function tailAt({ mesh, degree, coefficients }: Curve, { x, order }: Reading): number {
  const [k, end] = endAt(mesh, x);
  const last = coefficients.slice(k * (degree + 2), (k + 1) * (degree + 2)).fill(0, 0, degree - 3);
  return seriesAt(last, 0, degree, end, order) * (2 / (mesh[k + 1] - mesh[k])) ** order;
}

/** What a reading would be if its unknown varied over the whole domain. */
const scaleOf = ({ from, to }: BoundProblem, curves: Curves, { unknown, order }: Reading): number =>
  curves[unknown].height() / (to - from) ** order;

/**
 * A condition on a derivative can be met by a spike that fills the end's element at any width, while the
 * values converge. This is the worst such spike, as a share of that derivative's size, and whose it is.
 */
function worstSpike(
  problem: BoundProblem,
  leftOut: readonly Condition[],
  curves: Curves,
): [number, Reading?] {
  let worst: [number, Reading?] = [0];
  for (const { readings, tangent } of [...problem.conditions, ...leftOut]) {
    const values = readings.map((reading) => readingOf(curves, reading));
    const weights = tangent(values);
    readings.forEach((reading, r) => {
      const { unknown, order, x, isTail } = reading;
      if (order === 0 || isTail || weights[r] === 0 || !problem.singularEnds?.includes(x)) return;
      const share =
        Math.abs(tailAt(curves[unknown], reading)) /
        (Math.abs(values[r]) + scaleOf(problem, curves, reading));
      if (share > worst[0]) worst = [share, reading];
    });
  }
  return worst;
}

/** Boundedness has stood in for this condition, so it must turn out to hold: in a derivative, to `slack` of its size. */
function checkMet(
  problem: BoundProblem,
  condition: Condition,
  curves: Curves,
  errors: readonly number[],
  slack: number,
): void {
  const readings = readingsOf(problem, condition);
  const values = readings.map((reading) => readingOf(curves, reading));
  const weights = condition.tangent(values);
  const doubts = readings.map((reading, r) =>
    reading.order === 0
      ? 2 * errors[reading.unknown]
      : slack * (Math.abs(values[r]) + scaleOf(problem, curves, reading)),
  );
  const residual = values.reduce(
    (total, value, r) => total + weights[r] * value,
    -weights[values.length],
  );
  if (
    Math.abs(residual) <=
    doubts.reduce((total, doubt, r) => total + Math.abs(weights[r]) * doubt, 0)
  )
    return;
  const has = readings.flatMap((reading, r) =>
    weights[r] === 0
      ? []
      : `${termOf(problem, reading)} = ${rough(Math.abs(values[r]) < doubts[r] ? 0 : values[r], 10 - 6 * Math.sign(reading.order))}`,
  );
  throw unmetAt(readings[0].x, `the bounded solution has ${has.join(' and ')} there`);
}

/** True if the series at the ends leave no room for a singular part. Shorter elements would only add rounding. */
function isSmoothAtEnds(
  { singularEnds = [], orders, from, to }: BoundProblem,
  curves: Curves,
  tol: number,
): boolean {
  return singularEnds.every((x) =>
    curves.every((curve, j) => {
      const { mesh, degree } = curve;
      const [[k], share] = [endAt(mesh, x), endWidth(mesh, x) / (to - from)];
      const noise = share > 1e-3 ? noiseOf(curve, k) : 0;
      return (
        curve.mass(k, degree - 1, degree) <=
        Math.max(noise, 1e-4 * tol * curve.height() * share ** (orders[j] - 1))
      );
    }),
  );
}

/** `leftOut` are the conditions that boundedness has replaced. */
export function confirmedAtSingularEnds(
  instance: Instance,
  leftOut: readonly Condition[],
  first: Certified,
  tol: number,
): Certified {
  const { problem, seed } = instance;
  const { singularEnds = [], names } = problem;
  let result = first;
  let [spike] = worstSpike(problem, leftOut, result.curves);
  let smoothest = first.curves;
  // The least error, as a share of the solution, at which the end would have been accepted.
  let reached = Infinity;
  const accepted = (final: Certified): Certified => {
    const { curves, errorEstimates } = final;
    const allowed = errorEstimates.map((error, j) => Math.max(error, tol * curves[j].height()));
    for (const condition of leftOut) {
      const readsSlope = readingsOf(problem, condition).some(({ order }) => order > 0);
      checkMet(
        problem,
        condition,
        readsSlope ? smoothest : curves,
        allowed,
        30 * spike + 100 * tol,
      );
    }
    return final;
  };
  if (spike <= SETTLED && isSmoothAtEnds(problem, first.curves, tol)) return accepted(first);
  for (let depth = 4 ** -2; ; depth = Math.max(depth * depth, 4 ** -20)) {
    const { curves, errorEstimates } = result;
    const [{ mesh: coarse }] = curves;
    const mesh = shrunkAt(coarse, singularEnds, depth);
    if (mesh.length === coarse.length)
      throw new LayerfitError(
        'layer-too-thin',
        `the equation is singular at ${singularEnds.map((x) => rough(x, 10)).join(' and ')}, where the solution approaches its limit more slowly than doubles can follow` +
          (singularEnds.some((x) => x !== 0) ? '; move that end to 0, where they are denser' : '') +
          toleranceAdvice(reached),
      );
    const fixed = [...new Set([...seed.mesh, ...mesh.filter((x) => !coarse.includes(x))])].sort(
      (p, q) => p - q,
    );
    const deeper = solveNear(
      { ...instance, seed: { ...seed, mesh: fixed } },
      curvesOn(curves, mesh),
      tol,
    );
    const gaps = deeper.curves.map((curve, j) => curve.distance(curves[j].on(curve.mesh)));
    const estimates = errorEstimates.map((error, j) =>
      gaps[j] <= error ? error : error + gaps[j] / (1 - depth ** LEAST_POWER),
    );
    const allowed = errorEstimates.map((error, j) => Math.max(error, tol * curves[j].height()));
    const [next, reading] = worstSpike(problem, leftOut, deeper.curves);
    if (reading && Math.min(spike, next) > SETTLED && next > 0.7 * spike)
      throw unmetAt(reading.x, `${termOf(problem, reading)} does not tend to such a value there`);
    if (next < spike) [spike, smoothest] = [next, deeper.curves];
    if (spike <= SETTLED && names.every((_, j) => estimates[j] <= allowed[j])) {
      return accepted({ ...result, errorEstimates: estimates });
    }
    if (spike <= SETTLED)
      reached = Math.min(
        reached,
        Math.max(...names.map((_, j) => estimates[j] / curves[j].height())),
      );
    result = deeper;
  }
}
