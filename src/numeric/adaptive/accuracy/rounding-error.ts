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

/** Halves of either sign, the same for the same seed. */
class Scatter {
  private state: number;

  constructor(seed: number) {
    this.state = seed;
  }

  next(): number {
    this.state = (Math.imul(this.state, 1103515245) + 12345) | 0;
    return (this.state >> 31) + 0.5;
  }
}

const [alike, scattered] = [new Float64Array(32), new Float64Array(32)];

/**
 * Rounds each term of each equation once. Part of that is the same at every node, as when a constant
 * is rounded, which is what moves a resonance; the rest has scattered signs.
 */
function roundEquations(
  source: Float64Array,
  system: System,
  curves: Curves,
  scatter: Scatter,
): void {
  const { elements, equation } = system;
  const { terms, entries, rows, local, remote } = equation.problem;
  const { points, values } = system.rule;
  // The share of each entry that is rounded alike at all nodes. Unequal, so that two cannot cancel.
  const steady = workArray(entries.length);
  entries.forEach(({ equation: own, term }, field) => {
    if (terms[term].order > 0 || term >= local) return;
    steady[field] = terms[term].unknown === own ? 1 : scatter.next() * (1 + ((0.618 * field) % 1));
  });
  const heights = remote.length > 0 ? curves.map((curve) => curve.height()) : [];
  for (let k = 0, place = 0; k < elements.length; k++) {
    const { samples, size, integralWeights } = elements[k];
    for (let own = 0; own < curves.length; own++) {
      let integrals = 0;
      for (let j = 0; integralWeights && j < curves.length; j++)
        integrals += integralWeights[own * curves.length + j] * heights[j];
      for (let i = 0; i < points; i++) {
        alike[i] = integrals / 2;
        scattered[i] = Math.abs(system.source[place + i]) + integrals;
      }
      for (let field = rows[own], at = field * size; field < rows[own + 1]; field++, at += size) {
        const { unknown, order, integral } = terms[entries[field].term];
        if (integral) continue;
        if (order > 0) {
          const bound = derivativeSize(curves[unknown], k, order);
          for (let i = 0; i < points; i++) scattered[i] += Math.abs(samples[at + i]) * bound;
          continue;
        }
        // The lowest terms give the shape of the unknown, which is all that is needed here.
        const { coefficients: c } = curves[unknown];
        const first = k * size;
        const [c0, c1, c2] = [c[first], c[first + 1], c[first + 2]];
        const [c3, c4, c5] = [c[first + 3], c[first + 4], c[first + 5]];
        const share = steady[field];
        for (let i = 0; i < points; i++) {
          const low = c0 + c1 * values[points + i] + c2 * values[2 * points + i];
          const y =
            low +
            c3 * values[3 * points + i] +
            c4 * values[4 * points + i] +
            c5 * values[5 * points + i];
          alike[i] += share * samples[at + i] * y;
          if (share !== 1) scattered[i] += Math.abs(samples[at + i] * y);
        }
      }
      for (let i = 0; i < points; i++)
        source[place++] = Number.EPSILON * (alike[i] + scatter.next() * scattered[i]);
    }
    if (k > 0) roundJoin(source, system, curves, k, scatter);
  }
}

/** Rounding in the last derivative of a state is left out: it acts as that in the equation itself does. */
function roundJoin(
  source: Float64Array,
  system: System,
  curves: Curves,
  k: number,
  scatter: Scatter,
): void {
  const { orders, conditions } = system.equation.problem;
  let at = system.source.length + (k - 1) * conditions.length;
  for (let j = 0; j < curves.length; at += orders[j++]) {
    source[at] = Number.EPSILON * scatter.next() * curves[j].mass(k, 0, 3);
    for (let order = 1; order < orders[j] - 1; order++)
      source[at + order] = Number.EPSILON * scatter.next() * derivativeSize(curves[j], k, order);
  }
}

function roundConditions(
  source: Float64Array,
  system: System,
  curves: Curves,
  scatter: Scatter,
): void {
  const { conditions } = system.equation.problem;
  conditions.forEach(({ readings }, c) => {
    const weights = system.equation.conditions[c];
    let total = 0;
    readings.forEach(({ unknown, order, x, isTail }, r) => {
      if (weights[r] === 0 || isTail) return;
      const [k, end] = endAt(system.mesh, x);
      const curve = curves[unknown];
      total += Math.abs(
        weights[r] * (order === 0 ? curve.mass(k, 0, 1) : curve.within(k, end, order)),
      );
    });
    // Unequal, so that the two ends of a symmetric problem cannot cancel.
    const share = 1 - (0.3 * c) / Math.max(1, conditions.length - 1);
    source[system.source.length - conditions.length + c] =
      Number.EPSILON * scatter.next() * share * Math.max(total, Math.abs(weights[readings.length]));
  });
}

export function roundingResponse(system: System, curves: Curves, seed = 1): Curves {
  const joins = system.equation.conditions.length * (system.elements.length - 1);
  const source = workArray(system.source.length + joins);
  const scatter = new Scatter(seed);
  roundEquations(source, system, curves, scatter);
  roundConditions(source, system, curves, scatter);
  return system.respond(source);
}

/** From one draw of the signs. */
export const roughRounding = (system: System, curves: Curves): number[] =>
  roundingResponse(system, curves).map((curve) => curve.bound());

// Scattered signs can cancel by luck, so a response that matters is drawn again, and given a margin.
const [DRAWS, MARGIN] = [5, 3];

export function roundingErrors(
  system: System,
  curves: Curves,
  first = roughRounding(system, curves),
): number[] {
  let largest = first;
  for (let seed = 2; seed <= DRAWS; seed++)
    largest = roundingResponse(system, curves, seed).map((curve, j) =>
      Math.max(curve.bound(), largest[j]),
    );
  return largest.map((error) => MARGIN * error);
}
