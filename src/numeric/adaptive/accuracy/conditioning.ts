/** How much the equations magnify what is put into them. */
import { workArray } from '../../linear/work-arrays.js';
import type { Curves } from '../problem/piecewise-polynomial.js';
import type { System } from '../elements/system.js';

/** The probe may have layers that the mesh ignores. They lie in the coefficients above this one. */
export const COARSE = 2;

/** The sizes that a probe takes the unknowns to have. */
export interface Profile {
  /** On element k. */
  readonly near: (unknown: number, k: number) => number;
  /** What a response counts against. */
  readonly sizes: readonly number[];
}

const UNIT: Profile = { near: () => 1, sizes: [1] };

/**
 * One unknown may have any size. Of several, each has its own size on each element, but no less
 * than its mean: y' may be huge in a layer, and is no guide to the terms outside it.
 */
export function profileOf(curves: Curves, sizes: readonly number[]): Profile {
  if (curves.length === 1) return UNIT;
  const [{ mesh }] = curves;
  const length = mesh[mesh.length - 1] - mesh[0];
  const stand = sizes.map((size) => size || Math.max(...sizes) || 1);
  const means = curves.map((curve, j) => {
    if (curve.height() < stand[j] / 2) return stand[j];
    let total = 0;
    for (let k = 0; k < curve.elements; k++)
      total += curve.mass(k, 0, COARSE) * (mesh[k + 1] - mesh[k]);
    return total / length;
  });
  return { near: (j, k) => Math.max(means[j], curves[j].mass(k, 0, COARSE)), sizes: stand };
}

/** The response to a smooth source, lopsided in x and among the equations so that no symmetry hides a mode. */
export function probe(system: System, { near }: Profile): Curves {
  const { elements, equation } = system;
  const { points } = system.rule;
  const { from, to, terms, entries, rows, local } = equation.problem;
  const scale = 1 / (to - from);
  const source = workArray(system.source.length);
  for (let k = 0, at = 0; k < elements.length; k++) {
    const { samples, size, offsets, from: base } = elements[k];
    for (let own = 0; own < rows.length - 1; own++, at += points) {
      // It is as large as the terms of the equation, if the unknowns vary over the whole domain.
      for (let field = rows[own]; field < rows[own + 1]; field++) {
        if (entries[field].term >= local) continue;
        const { unknown, order } = terms[entries[field].term];
        let weight = near(unknown, k);
        for (let d = 0; d < order; d++) weight *= scale;
        for (let i = 0; i < points; i++)
          source[at + i] += Math.abs(samples[field * size + i]) * weight;
      }
      const tilt = 1 - 0.8 * ((0.618 * own) % 1);
      for (let i = 0; i < points; i++) {
        const place = (base - from + offsets[i]) * scale;
        source[at + i] *=
          (samples[rows[own] * size + i] < 0 ? -1 : 1) * (0.3 + tilt * place * place);
      }
    }
  }
  return system.respond(source);
}

function coarseSizes(response: Curves): number[] {
  return response.map((curve) => {
    let largest = 0;
    for (let k = 0; k < curve.elements; k++) largest = Math.max(largest, curve.mass(k, 0, COARSE));
    return largest;
  });
}

/** The size of the response to the probe. */
export const amplificationOf = (response: Curves, { sizes }: Profile): number =>
  Math.max(...coarseSizes(response).map((size, j) => size / sizes[j]));

/**
 * The source that a change of each equation by as much as its own terms would make of these curves.
 * A term in another unknown keeps its sign, since such terms set the frequency of a first-order system.
 */
function changedTerms(
  { elements, equation, rule, source: { length } }: System,
  curves: Curves,
): Float64Array {
  const { from, to, terms, entries, rows } = equation.problem;
  const source = workArray(length);
  elements.forEach(({ samples, size }, k) =>
    entries.forEach(({ equation: own, term }, field) => {
      const { unknown, order, integral } = terms[term];
      if (integral) return;
      rule.nodes.forEach((t, i) => {
        const [coefficient, sign] = [
          samples[field * size + i],
          Math.sign(samples[rows[own] * size + i]),
        ];
        source[(k * curves.length + own) * rule.points + i] +=
          unknown === own
            ? ((sign * Math.abs(coefficient)) / (to - from) ** order) * curves[own].within(k, t, 0)
            : coefficient * curves[unknown].within(k, t, order);
      });
    }),
  );
  return source;
}

const INVERSE_STEPS = 3;

/**
 * About the share by which the terms would have to change for the homogeneous problem to have a
 * solution other than 0. Inverse iteration finds it, also for a mode that the probe hardly drives.
 */
export function distanceToResonance(system: System): number {
  const next = (curves: Curves): Curves => system.respond(changedTerms(system, curves));
  let before = probe(system, UNIT);
  for (let step = 0; step < INVERSE_STEPS; step++) before = next(before);
  // Two steps, since a complex pair of modes grows by turns.
  const growths = next(next(before)).map((curve, j) => curve.height() / before[j].height() || 0);
  return 1 / Math.sqrt(Math.max(...growths));
}
