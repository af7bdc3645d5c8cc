/**
 * One step of iterative refinement. Eliminating within an element rounds some 30 times worse than
 * the terms of its equations do, which shows only where rounding is near the tolerance.
 */
import { workArray } from '../../linear/work-arrays.js';
import { Curve } from '../problem/piecewise-polynomial.js';
import { releaseElement, takeElement } from '../elements/element.js';
import type { System } from '../elements/system.js';

/** What the curve leaves of each equation, in the order in which a `Solver` reads a right side. */
function residualOf({ equation, rule, mesh, source }: System, curve: Curve): Float64Array {
  const { points } = rule;
  const { coefficients, elements } = curve;
  const joins = elements * points;
  const residual = workArray(joins + 2 * elements);
  const ends = workArray(4 * elements);
  // The system's own elements hold their factors by now.
  const element = takeElement(rule);
  const { matrix, size } = element;
  for (let k = 0; k < elements; k++) {
    element.place(equation, mesh[k], mesh[k + 1]);
    element.assemble();
    element.ends(coefficients, k * size, ends, 4 * k);
    for (let i = 0; i < points; i++) {
      let total = 0;
      for (let j = size - 1; j >= 0; j--)
        total += matrix[j * points + i] * coefficients[k * size + j];
      residual[k * points + i] = source[k * points + i] - total;
    }
    for (let order = 0; order < 2 && k > 0; order++)
      residual[joins + 2 * k + order] = ends[4 * k + order] - ends[4 * k - 2 + order];
  }
  releaseElement(element);
  [equation.left, equation.right].forEach(({ value, slope, equals }, side) => {
    const at = side * (4 * elements - 2);
    residual[joins + side] = equals - value * ends[at] - slope * ends[at + 1];
  });
  return residual;
}

export function iterativelyRefined(system: System, curve: Curve): Curve {
  // With shifts, every solve has been refined already.
  if (system.equation.problem.shifts.length > 0) return curve;
  const { coefficients } = system.respond(residualOf(system, curve));
  for (let j = 0; j < coefficients.length; j++) coefficients[j] += curve.coefficients[j];
  return new Curve(curve.mesh, curve.degree, coefficients);
}
