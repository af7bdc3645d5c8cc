/** The error that rounding leaves in each unknown. */
import { workArray } from '../../linear/work-arrays.js';
import type { System } from '../elements/system.js';
import { endAt, type Curve, type Curves } from '../problem/piecewise-polynomial.js';

/** About the largest size of a derivative of order 1 or more on element k. */
function derivativeSize({ coefficients, degree, mesh }: Curve, k: number, order: number): number {
  let total = 0;
  for (let j = order, at = k * (degree + 2); j <= degree; j++) {
    let factor = j;
    for (let d = 1; d < order; d++) factor *= (j - d) * j;
    total += factor * Math.abs(coefficients[at + j]);
  }
  let width = 1;
  for (let d = 0; d < order; d++) width *= (mesh[k + 1] - mesh[k]) / 2;
  return total / width;
}

/**
 * The response to rounding each term of each equation once. Part of it is the same at every node,
 * as when a constant is rounded, which is what moves a resonance; the rest has scattered signs.
 */
function roundingResponse(system: System, curves: Curves, seed: number): number[] {
  const { elements, equation, mesh } = system;
  const { terms, entries, rows, orders, conditions } = equation.problem;
  const { points, values } = system.rule;
  const joins = elements.length * curves.length * points;
  const source = workArray(joins + conditions.length * elements.length);
  let random = seed;
  const scatter = (): number => {
    random = (Math.imul(random, 1103515245) + 12345) | 0;
    return random < 0 ? -0.5 : 0.5;
  };
  // The share of each entry that is rounded alike at all nodes. Unequal, so that two cannot cancel.
  const steady = entries.map(({ equation: own, term }, field) => {
    const { unknown, order } = terms[term];
    if (order > 0 || term >= terms.length - equation.problem.shifts.length) return 0;
    return unknown === own ? 1 : 2 * scatter() * (0.5 + 0.5 * ((0.618 * field) % 1));
  });
  const [shapes, bounds] = [workArray(curves.length * points), workArray(terms.length)];
  for (let k = 0, place = 0; k < elements.length; k++) {
    const { samples, size } = elements[k];
    for (let u = 0; u < curves.length; u++) {
      const { coefficients } = curves[u];
      for (let i = 0; i < points; i++) {
        let y = 0;
        // The lowest terms give the shape of y, which is all that is needed here.
        for (let j = 0; j < 6; j++) y += coefficients[k * size + j] * values[j * points + i];
        shapes[u * points + i] = y;
      }
    }
    for (let term = 0; term < terms.length; term++) {
      const { unknown, order } = terms[term];
      if (order > 0) bounds[term] = derivativeSize(curves[unknown], k, order);
    }
    for (let own = 0; own < curves.length; own++)
      for (let i = 0; i < points; i++, place++) {
        let [alike, scattered] = [0, Math.abs(system.source[place])];
        for (let field = rows[own]; field < rows[own + 1]; field++) {
          const { term } = entries[field];
          const { unknown, order } = terms[term];
          const part =
            samples[field * size + i] * (order > 0 ? bounds[term] : shapes[unknown * points + i]);
          alike += steady[field] * part;
          if (steady[field] !== 1) scattered += Math.abs(part);
        }
        source[place] = Number.EPSILON * (alike + scatter() * scattered);
      }
    // Rounding in the last derivative of a state acts as it does in the equation itself.
    for (
      let u = 0, at = joins + k * conditions.length;
      k > 0 && u < curves.length;
      at += orders[u++]
    )
      for (let order = 0; order < Math.max(1, orders[u] - 1); order++) {
        const bound = order === 0 ? curves[u].mass(k, 0, 3) : derivativeSize(curves[u], k, order);
        source[at + order] = Number.EPSILON * scatter() * bound;
      }
  }
  conditions.forEach(({ readings }, c) => {
    const weights = equation.conditions[c];
    let total = 0;
    readings.forEach(({ unknown, order, x }, r) => {
      const [k, end] = endAt(mesh, x);
      const value =
        order === 0 ? curves[unknown].mass(k, 0, 1) : curves[unknown].within(k, end, order);
      total += Math.abs(weights[r] * value);
    });
    // Unequal, so that the two ends of a symmetric problem cannot cancel.
    const share = 1 - (0.3 * c) / Math.max(1, conditions.length - 1);
    source[joins + c] =
      Number.EPSILON * scatter() * share * Math.max(total, Math.abs(weights[readings.length]));
  });
  return system.respond(source).map((curve) => curve.bound());
}

/** From one draw of the signs. */
export const roughRounding = (system: System, curves: Curves): number[] =>
  roundingResponse(system, curves, 1);

// Scattered signs can cancel by luck, so a response that matters is drawn again, and given a margin.
const [DRAWS, MARGIN] = [5, 3];

export function roundingErrors(
  system: System,
  curves: Curves,
  first = roughRounding(system, curves),
): number[] {
  let largest = first;
  for (let seed = 2; seed <= DRAWS; seed++)
    largest = roundingResponse(system, curves, seed).map((error, j) => Math.max(error, largest[j]));
  return largest.map((error) => MARGIN * error);
}
