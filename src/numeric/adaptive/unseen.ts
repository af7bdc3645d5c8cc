/**
 * What the nodes may have missed. Collocation in effect replaces each coefficient and each shifted
 * term by the polynomial through its values at the nodes; here those are tested at other points.
 */
import { workArray } from './arrays.js';
import { locate, type Curve } from './curve.js';
import { spacingAt, sumError } from './doubles.js';
import type { Element } from './element.js';
import { historyAt } from './equation.js';
import { dot, interpolationWeights } from './legendre.js';
import type { Demands } from './refine.js';
import type { System } from './system.js';

const TESTED_SHARES = [0.01, 0.5, 0.99];
const weights = new Float64Array(32);
const shifted = new Float64Array(32);

export class Unseen implements Demands {
  /** By element, about the error that the missed terms cause near it. */
  readonly errors: Float64Array;
  readonly cuts = new Map<number, number[]>();
  /** The sizes of the missed terms, as a right side: solving for it shows how far they carry. */
  readonly source: Float64Array;
  isEmpty = true;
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
    this.isEmpty = false;
    this.errors[k] = Math.max(this.errors[k], effect);
    const sign = Math.sign(samples[i]);
    this.source[k * rule.points + i] += (sign * residual * extent) / (rule.weights[i] * radius);
    return effect;
  }

  /** Tests the coefficients in the gap between each end and its nearest node. */
  checkEdges(): this {
    const { curve } = this;
    const { elements, rule } = this.system;
    const { points } = rule;
    for (let k = 0; k < elements.length; k++) {
      const { samples, size, offsets, radius, shifts } = elements[k];
      const height = curve.mass(k, 0, points);
      for (let side = 0; side < 2; side++) {
        const t = offsets[points + side] / radius - 1;
        interpolationWeights(weights, rule, t);
        let residual = 0;
        for (let field = 0; field < 4 + shifts.length; field++) {
          const at = field * size;
          const sample = samples[at + points + side];
          const miss = Math.abs(sample - dot(samples, at, weights, points));
          if (miss <= 32 * Number.EPSILON * Math.abs(sample)) continue;
          if (field === 3 + shifts.length) residual += miss;
          else if (field < 3) residual += miss * Math.abs(curve.within(k, t, 2 - field));
          else residual += (miss * height) / (shifts[field - 3].order === 0 ? 1 : radius);
        }
        if (residual > 0) this.record(k, side * (points - 1), residual, offsets[0]);
      }
    }
    return this;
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
    const { by, order } = element.shifts[term];
    const base = from + by;
    const lost = sumError(from, by);
    const valueAt = (offset: number): number =>
      historyAt(problem, base, lost + offset, order) ?? curve.at(base, lost + offset, order);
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
      // A piece of a few doubles is an echo's rounding, for which the continuity rows make up.
      if (high - low > 1.99 * radius || high - low < 4 * spacingAt(from + low)) continue;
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
        if (!(effect > this.worthCutting) || high - low > radius) continue;
        if (share < 0.9 && low > 0) this.propose(element, k, low);
        if (share > 0.1 && high < 2 * radius) this.propose(element, k, high);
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
