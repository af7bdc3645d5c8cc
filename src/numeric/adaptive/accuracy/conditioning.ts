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

/** The response to a source as large as the terms of each equation, times `shape` at each node. */
function respondTo(
  system: System,
  { near }: Profile,
  shape: (equation: number, k: number, i: number) => number,
): Curves {
  const { elements, equation } = system;
  const { points } = system.rule;
  const { from, to, terms, entries, rows, shifts } = equation.problem;
  const source = workArray(system.source.length);
  for (let k = 0, place = 0; k < elements.length; k++) {
    const { samples, size } = elements[k];
    for (let own = 0; own < rows.length - 1; own++, place += points) {
      for (let field = rows[own]; field < rows[own + 1]; field++) {
        if (entries[field].term >= terms.length - shifts.length) continue;
        const { unknown, order } = terms[entries[field].term];
        let weight = near(unknown, k);
        for (let d = 0; d < order; d++) weight /= to - from;
        for (let i = 0; i < points; i++)
          source[place + i] += Math.abs(samples[field * size + i]) * weight;
      }
      for (let i = 0; i < points; i++)
        source[place + i] *= (samples[rows[own] * size + i] < 0 ? -1 : 1) * shape(own, k, i);
    }
  }
  return system.respond(source);
}

/** The response to a smooth source, lopsided in x and among the equations so that no symmetry hides a mode. */
export function probe(system: System, profile: Profile): Curves {
  const { from, to } = system.equation.problem;
  return respondTo(system, profile, (equation, k, i) => {
    const { from: base, offsets } = system.elements[k];
    const place = (base - from + offsets[i]) / (to - from);
    return 0.3 + (1 - 0.8 * ((0.618 * equation) % 1)) * place * place;
  });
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

const INVERSE_STEPS = 5;

/**
 * About the share by which the terms would have to change for the homogeneous problem to have a
 * solution other than 0. Inverse iteration finds it, also for a mode that the probe hardly drives.
 */
export function distanceToResonance(system: System): number {
  const { orders } = system.equation.problem;
  const { nodes } = system.rule;
  let response = probe(system, { near: () => 1, sizes: [] });
  let growth = 1;
  for (let step = 0; step < INVERSE_STEPS; step++) {
    const last = response;
    const heights = last.map((curve) => curve.height());
    const profile = { near: (j: number) => heights[j], sizes: heights };
    response = respondTo(
      system,
      profile,
      (j, k, i) => last[j].within(k, nodes[i], 0) / (heights[j] || 1),
    );
    // The first steps mend the sizes of the unknowns. A complex pair of modes grows by turns.
    if (step >= INVERSE_STEPS - 2)
      growth *= Math.max(...orders.map((_, j) => response[j].height() / heights[j] || 0));
  }
  return 1 / Math.sqrt(growth);
}
