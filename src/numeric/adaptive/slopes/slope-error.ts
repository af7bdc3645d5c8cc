/** The error in the slope of each unknown, element by element. */
import { rule as checking } from '../../../../generated/adaptive/checking.js';
import { SamplingError } from '../accuracy/sampling-error.js';
import { noiseOf } from '../elements/error-indicator.js';
import { System } from '../elements/system.js';
import { tooThinLayers } from '../mesh/element-cuts.js';
import type { Seed } from '../mesh/initial-mesh.js';
import type { MeshSolution } from '../mesh/refine.js';
import { isNonlocal } from '../problem/equation.js';
import { Curve, type Curves } from '../problem/piecewise-polynomial.js';
import { defectOf } from './defect.js';

/** Each array is by element, then by unknown. */
export interface SlopeCheck {
  readonly curves: Curves;
  /** The error that a finer mesh may lessen, and that which the rounding of the data leaves. */
  readonly meshErrors: Float64Array;
  readonly roundingErrors: Float64Array;
  /** By element: the most slope that a unit of error in the values can have there. */
  readonly rates: readonly number[];
}

/** A bound on the slope of element k's terms from degree `first` on. */
export function slopeBound({ coefficients, degree, mesh }: Curve, k: number, first = 1): number {
  let total = 0;
  for (let j = first; j <= degree; j++)
    total += j * (j + 1) * Math.abs(coefficients[k * (degree + 2) + j]);
  return total / (mesh[k + 1] - mesh[k]);
}

/** Beside a power such as x^1.1 the series falls so slowly that the terms left out are many times the last ones. */
function slowRemainder(curve: Curve, k: number, rounding: number): number {
  const [last, lastEight] = [3, 7].map((back) => slopeBound(curve, k, curve.degree - back));
  return last > 0.25 * lastEight && last > 10 * rounding ? 30 * last : 0;
}

/** The correction has the degree of the curve, or a higher one. */
function corrected(curve: Curve, { mesh, degree, coefficients }: Curve): Curve {
  const sum = coefficients.slice();
  for (let k = 0; k < curve.elements; k++)
    for (let j = 0; j <= curve.degree; j++)
      sum[k * (degree + 2) + j] += curve.coefficients[k * (curve.degree + 2) + j];
  return new Curve(mesh, degree, sum, curve.envelope);
}

/** The defect is corrected twice, the second time at other nodes. That second correction is taken for the error. */
export function checkSlopes(solved: MeshSolution, seed: Seed): SlopeCheck {
  const { system, noise } = solved;
  const { equation, mesh, elements } = system;
  const first = system
    .solve(defectOf(system, solved.curves).source)
    .map((correction, j) => corrected(solved.curves[j], correction));
  const second = new System(equation.about?.(first) ?? equation, checking, mesh);
  const { source, roundings } = defectOf(second, first);
  const corrections = second.solve(source);
  const curves = first.map((curve, j) => corrected(curve, corrections[j]));
  const responses = roundings.filter((own) => own.some(Boolean)).map((own) => second.respond(own));
  const missed = isNonlocal(equation.problem)
    ? second.respond(
        new SamplingError(second, curves, solved.sizes, Number.EPSILON).checkShifts().source,
      )
    : undefined;
  second.release();

  const count = first.length;
  const [meshErrors, roundingErrors] = [0, 1].map(() => new Float64Array(elements.length * count));
  const rates = elements.map((element, k) => {
    const { radius, decays, rule } = element;
    const fastest = Math.max(0, ...decays) / radius;
    // Where a mode is fast, a slow fall is that of rounding.
    const isSlow = element.singularSide >= 0 || Math.max(...decays) < 1;
    const lost = tooThinLayers(system, seed, k) / radius;
    solved.curves.forEach((curve, j) => {
      // A layer that the element is too wide for shows only as a tail, with far less than its own slope.
      const tail = Math.max(0, element.tailOf(curve, k) - noiseOf(curve, k, noise?.[j]));
      const rounding = responses.reduce(
        (total, response) => total + slopeBound(response[j], k),
        lost * Number.EPSILON * curve.mass(k, 0, 1),
      );
      roundingErrors[k * count + j] = rounding;
      meshErrors[k * count + j] =
        slopeBound(corrections[j], k) +
        tail * fastest +
        (isSlow ? slowRemainder(curves[j], k, rounding) : 0) +
        (missed ? slopeBound(missed[j], k) : 0);
    });
    return fastest + rule.points ** 2 / radius;
  });
  return { curves, meshErrors, roundingErrors, rates };
}
