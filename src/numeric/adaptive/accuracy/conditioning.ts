/** How much the equations magnify what is put into them. */
import { workArray } from '../../linear/work-arrays.js';
import type { Curve } from '../problem/piecewise-polynomial.js';
import type { System } from '../elements/system.js';

/**
 * The response to rounding each term of each equation once. Part of it is the same at every node,
 * as when a constant is rounded, which is what moves a resonance; the rest has scattered signs.
 */
function roundingResponse(system: System, curve: Curve, seed: number): number {
  const { elements, equation } = system;
  const { points, values } = system.rule;
  const { coefficients } = curve;
  const joins = elements.length * points;
  const source = workArray(joins + 2 * elements.length);
  let random = seed;
  const scatter = (): number => {
    random = (Math.imul(random, 1103515245) + 12345) | 0;
    return random < 0 ? -0.5 : 0.5;
  };
  for (let k = 0; k < elements.length; k++) {
    const { samples, size, radius, shifts } = elements[k];
    let slope = 0;
    let curvature = 0;
    for (let j = 1; j <= points; j++) {
      slope += j * Math.abs(coefficients[k * size + j]);
      curvature += j * (j - 1) * j * Math.abs(coefficients[k * size + j]);
    }
    slope /= radius;
    curvature /= radius * radius;
    for (let i = 0; i < points; i++) {
      let y = 0;
      // The lowest terms give the shape of y, which is all that is needed here.
      for (let j = 0; j < 6; j++) y += coefficients[k * size + j] * values[j * points + i];
      const reaction = samples[2 * size + i] * y;
      let terms =
        Math.abs(samples[i]) * curvature +
        Math.abs(samples[size + i]) * slope +
        Math.abs(system.source[k * points + i]);
      for (let term = 0; term < shifts.length; term++)
        terms += Math.abs(samples[(3 + term) * size + i] * (shifts[term].order === 0 ? y : slope));
      source[k * points + i] = Number.EPSILON * (reaction + scatter() * terms);
    }
    if (k > 0) source[joins + 2 * k] = Number.EPSILON * scatter() * curve.mass(k, 0, 3);
  }
  for (let side = 0; side < 2; side++) {
    const { value, slope, equals } = side === 0 ? equation.left : equation.right;
    const k = side * (elements.length - 1);
    const terms =
      Math.abs(value) * curve.mass(k, 0, 1) + Math.abs(slope * curve.within(k, 2 * side - 1, 1));
    // Unequal, so that the two ends of a symmetric problem cannot cancel.
    source[joins + side] =
      Number.EPSILON * scatter() * (1 - 0.3 * side) * Math.max(terms, Math.abs(equals));
  }
  return system.respond(source).bound();
}

// Scattered signs can cancel by luck, so a response that matters is drawn again, and given a margin.
const [DRAWS, MARGIN] = [5, 3];

/** The error that rounding may leave. Under `negligible`, it is only a rough figure. */
export function roundingError(system: System, curve: Curve, negligible: number): number {
  let largest = roundingResponse(system, curve, 1);
  if (largest < negligible) return largest;
  for (let seed = 2; seed <= DRAWS; seed++)
    largest = Math.max(largest, roundingResponse(system, curve, seed));
  return MARGIN * largest;
}

/** The response to a smooth, lopsided source as large as the terms of the equation when y is 1. */
export function probe(system: System): Curve {
  const { elements, equation } = system;
  const { points } = system.rule;
  const { from, to } = equation.problem;
  const scale = 1 / (to - from);
  const source = workArray(system.source.length);
  for (let k = 0; k < elements.length; k++) {
    const { samples, size, offsets, from: base } = elements[k];
    for (let i = 0; i < points; i++) {
      const weight =
        (Math.abs(samples[i]) * scale + Math.abs(samples[size + i])) * scale +
        Math.abs(samples[2 * size + i]);
      const place = (base - from + offsets[i]) * scale;
      source[k * points + i] = (samples[i] < 0 ? -weight : weight) * (0.3 + place * place);
    }
  }
  return system.respond(source);
}

/** The probe may have layers that the mesh ignores. They lie in the coefficients above this one. */
export const COARSE = 2;

/** The size of the response to the probe. */
export function amplificationOf(response: Curve): number {
  let amplification = 0;
  for (let k = 0; k < response.elements; k++)
    amplification = Math.max(amplification, response.mass(k, 0, COARSE));
  return amplification;
}
