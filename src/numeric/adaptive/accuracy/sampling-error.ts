/**
 * What the nodes may have missed. Collocation in effect replaces each coefficient and each shifted
 * term by the polynomial through its values at the nodes; here those are tested at other points.
 */
import { dot } from '../../linear/vectors.js';
import { workArray } from '../../linear/work-arrays.js';
import { locate, type Curve } from '../problem/piecewise-polynomial.js';
import { spacingAt, sumError } from '../problem/doubles.js';
import type { Element } from '../elements/element.js';
import { shiftedAt } from '../problem/equation.js';
import { interpolationWeights } from '../problem/legendre.js';
import type { Demands } from '../mesh/refine.js';
import type { System } from '../elements/system.js';

const TESTED_SHARES = [0.01, 0.5, 0.99];
const weights = new Float64Array(32);
const shifted = new Float64Array(32);

export class SamplingError implements Demands {
  /** By element, about the error that the missed terms cause near it. */
  readonly errors: Float64Array;
  readonly cuts = new Map<number, number[]>();
  /** The sizes of the missed terms, as a right side: solving for it shows how far they carry. */
  readonly source: Float64Array;

  private readonly system: System;
  private readonly curve: Curve;
  /** The least effect for which a cut is proposed. */
  private readonly worthCutting: number;

  constructor(system: System, curve: Curve, worthCutting: number) {
    this.worthCutting = worthCutting;
    this.system = system;
    this.curve = curve;
    this.errors = workArray(curve.elements);
    this.source = workArray(system.source.length);
  }

  /** Counts a residual of this size over this extent near node i of element k, and gives its effect. */
  private record(k: number, i: number, residual: number, extent: number): number {
    const { elements, equation, rule } = this.system;
    const element = elements[k];
    const { radius, samples, size, shifts } = element;
    const scale = radius / Math.abs(samples[i]);
    let convection = Math.abs(samples[size + i]) * scale;
    let reaction = Math.abs(samples[2 * size + i]) * scale * radius;
    for (let term = 0; term < shifts.length; term++) {
      const weight = Math.abs(samples[(3 + term) * size + i]) * scale;
      if (shifts[term].order === 1) convection += weight;
      else reaction += weight * radius;
    }
    // One over the peak of Green's function, in terms of t, from whichever term holds it down most.
    const stiffness =
      (4 * radius) / (equation.problem.to - equation.problem.from) +
      convection +
      Math.sqrt(reaction) +
      (reaction * extent) / radius;
    const effect = (residual * extent * scale) / stiffness;

    this.errors[k] = Math.max(this.errors[k], effect);
    const sign = Math.sign(samples[i]);
    this.source[k * rule.points + i] += (sign * residual * extent) / (rule.weights[i] * radius);
    return effect;
  }

  /** Tests the coefficients in the gap between each end and its nearest node. */
  checkEdges(): this {
    const { elements, rule } = this.system;
    const { points } = rule;
    for (let k = 0; k < elements.length; k++) {
      const { samples, size, offsets, radius, sourceAt } = elements[k];
      for (let side = 0; side < 2; side++) {
        const offset = offsets[points + side];
        interpolationWeights(weights, rule, offset / radius - 1);
        let residual = 0;
        for (let at = 0, field = 0; at <= sourceAt; at += size, field++) {
          const sample = samples[at + points + side];
          const miss = sample - dot(samples, at, weights, points);
          if (Math.abs(miss) > 32 * Number.EPSILON * Math.abs(sample))
            residual += at === sourceAt ? -miss : miss * this.unknownAt(k, offset, field);
        }
        if (residual !== 0) this.record(k, side * (points - 1), Math.abs(residual), offsets[0]);
      }
    }
    return this;
  }

  /** What the coefficient in this field multiplies, at an offset in element k. */
  private unknownAt(k: number, offset: number, field: number): number {
    const { from, radius, shifts } = this.system.elements[k];
    if (field < 3) return this.curve.within(k, offset / radius - 1, 2 - field);
    return shiftedAt(this.system.equation.problem, this.curve, shifts[field - 3], from, offset);
  }

  /** Tests each shifted term on every element that it passes over, however narrow. */
  checkShifts(): this {
    const { elements, equation } = this.system;
    for (let term = 0; term < equation.problem.shifts.length; term++)
      for (let k = 0; k < elements.length; k++) this.checkShift(elements[k], k, term);
    return this;
  }

  private checkShift(element: Element, k: number, term: number): void {
    const { curve } = this;
    const { mesh } = curve;
    const { problem } = this.system.equation;
    const { from, radius, offsets, samples, size, rule } = element;
    const shift = element.shifts[term];
    const { by } = shift;
    const base = from + by;
    const lost = sumError(from, by);
    const valueAt = (offset: number): number => shiftedAt(problem, curve, shift, from, offset);
    // Mesh point j comes to this offset in the element. Histories lie before 0 and after the last.
    const offsetOf = (j: number): number =>
      j < 0
        ? 0
        : j >= mesh.length
          ? 2 * radius
          : Math.min(Math.max(mesh[j] - base - lost, 0), 2 * radius);
    let isSampled = false;
    for (let j = locate(mesh, base, lost) - 1; offsetOf(j) < 2 * radius; j++) {
      const low = offsetOf(j);
      const high = offsetOf(j + 1);
      // The nodes see a wide piece. One of a few doubles is an echo's rounding; see `jumpBeyond`.
      if (high - low > radius / 2 || high - low < 4 * spacingAt(from + low)) continue;
      for (let i = 0; i < rule.points && !isSampled; i++) shifted[i] = valueAt(offsets[i]);
      isSampled = true;
      for (const share of TESTED_SHARES) {
        const offset = low + share * (high - low);
        interpolationWeights(weights, rule, offset / radius - 1);
        const miss = valueAt(offset) - dot(shifted, 0, weights, rule.points);
        let i = 0;
        while (i < rule.points - 1 && offsets[i] + offsets[i + 1] < 2 * offset) i++;
        const extent = Math.min((high - low) / 2, radius * rule.weights[i]);
        const effect = this.record(k, i, Math.abs(samples[(3 + term) * size + i] * miss), extent);
        if (!(effect > this.worthCutting)) continue;
        if (share < 0.9 || high === 2 * radius) this.propose(element, k, low);
        if (share > 0.1 || low === 0) this.propose(element, k, high);
      }
    }
  }

  private propose({ from, radius }: Element, k: number, offset: number): void {
    if (Math.min(offset, 2 * radius - offset) < 4 * spacingAt(from + offset)) return;
    const cuts = this.cuts.get(k);
    if (cuts) cuts.push(from + offset);
    else this.cuts.set(k, [from + offset]);
  }
}
