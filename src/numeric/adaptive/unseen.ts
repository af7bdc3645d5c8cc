/**
 * What the nodes may have missed. Collocation in effect replaces each coefficient and each shifted
 * term by the polynomial through its values at the nodes; here those are tested at other points.
 */
import { locate, type Curve } from './curve.js';
import { spacingAt, sumError } from './doubles.js';
import type { Element } from './element.js';
import { historyAt } from './equation.js';
import { dot, interpolationWeights } from './legendre.js';
import type { Demands } from './refine.js';
import type { System } from './system.js';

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
    this.errors = new Float64Array(curve.elements);
    this.source = new Float64Array(system.source.length);
  }

  /** Counts a residual of this size over this extent near node i of element k, and gives its effect. */
  private record(k: number, i: number, residual: number, extent: number): number {
    const { elements, equation, rule } = this.system;
    const element = elements[k];
    const { radius } = element;
    element.freeze(i);
    const reaction = Math.abs(element.reaction);
    // One over the peak of Green's function, in terms of t, from whichever term holds it down most.
    const stiffness =
      (4 * radius) / (equation.problem.to - equation.problem.from) +
      Math.abs(element.convection) +
      Math.sqrt(reaction) +
      (reaction * extent) / radius;
    const effect = (residual * extent * radius) / (Math.abs(element.samples[i]) * stiffness);
    this.isEmpty = false;
    this.errors[k] = Math.max(this.errors[k], effect);
    const sign = Math.sign(element.samples[i]);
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

  /** Tests each shifted term at the mesh points that it passes over, where any narrow part of y lies. */
  checkShifts(): this {
    const { elements, equation } = this.system;
    equation.problem.shifts.forEach((_, term) =>
      elements.forEach((element, k) => this.checkShift(element, k, term)),
    );
    return this;
  }

  private checkShift(element: Element, k: number, term: number): void {
    const { curve } = this;
    const { mesh } = curve;
    const { from, radius, offsets, samples, size, rule } = element;
    const { by, order } = element.shifts[term];
    const [base, lost] = [from + by, sumError(from, by)];
    let isSampled = false;
    for (let j = locate(mesh, base, lost); j < mesh.length; j++) {
      const offset = mesh[j] - base - lost;
      if (offset <= 0) continue;
      if (offset >= 2 * radius) break;
      for (let i = 0; i < rule.points && !isSampled; i++) {
        shifted[i] =
          historyAt(this.system.equation.problem, base, lost + offsets[i], order) ??
          curve.at(base, lost + offsets[i], order);
      }
      isSampled = true;
      interpolationWeights(weights, rule, offset / radius - 1);
      const expected = dot(shifted, 0, weights, rule.points);
      let i = 0;
      while (i < rule.points - 1 && offsets[i] + offsets[i + 1] < 2 * offset) i++;
      const room = Math.min(offset, 2 * radius - offset, radius / 8);
      for (let side = 0; side < 2; side++) {
        const source = j - 1 + side;
        const isInside = source >= 0 && source < curve.elements;
        const { before, after } = this.system.equation.problem;
        const value = isInside
          ? curve.within(source, 1 - 2 * side, order)
          : (side === 0 ? before : after)[order]?.(mesh[j], 0);
        const residual = Math.abs(
          samples[(3 + term) * size + i] * ((value ?? expected) - expected),
        );
        const extent = isInside ? Math.min(room, mesh[source + 1] - mesh[source]) : room;
        this.propose(k, from + offset, room, this.record(k, i, residual, extent));
      }
    }
  }

  private propose(k: number, x: number, room: number, effect: number): void {
    if (!(effect > this.worthCutting) || room < 4 * spacingAt(x)) return;
    const cuts = this.cuts.get(k);
    if (cuts) cuts.push(x);
    else this.cuts.set(k, [x]);
  }
}
