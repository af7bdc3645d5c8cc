/**
 * What the nodes may have missed. Collocation in effect replaces each coefficient and each shifted
 * term by the polynomial through its values at the nodes; here those are tested at other points.
 */
import { dot } from '../../linear/vectors.js';
import { workArray } from '../../linear/work-arrays.js';
import { isIdentity, reachesOf, shiftAt } from '../problem/arguments.js';
import { pulledBackMesh, shiftedMesh, spreadingCopies } from '../mesh/passages.js';
import type { Curves } from '../problem/piecewise-polynomial.js';
import { spacingAt } from '../problem/doubles.js';
import type { Element } from '../elements/element.js';
import { nonlocalAt } from '../problem/equation.js';
import { HIGHEST_ORDER, interpolationWeights } from '../problem/legendre.js';
import type { Demands } from '../mesh/refine.js';
import type { System } from '../elements/system.js';

const TESTED_SHARES = [0.01, 0.5, 0.99];
const weights = new Float64Array(32);
const shifted = new Float64Array(32);
const byOrder = new Float64Array(HIGHEST_ORDER + 1);

export class SamplingError implements Demands {
  /** By element and equation, about the error that the missed terms cause near it, in its own unknown. */
  readonly errors: Float64Array;
  /** Their sum. */
  missed = 0;
  readonly cuts = new Map<number, number[]>();
  /** The sizes of the missed terms, as a right side: solving for it shows how far they carry. */
  readonly source: Float64Array;

  private readonly system: System;
  private readonly curves: Curves;
  private readonly sizes: readonly number[];
  /** The least effect for which a cut is proposed, relative to those sizes. */
  private readonly worthCutting: number;

  constructor(system: System, curves: Curves, sizes: readonly number[], worthCutting: number) {
    this.worthCutting = worthCutting;
    this.system = system;
    this.curves = curves;
    this.sizes = sizes;
    this.errors = workArray(system.elements.length * curves.length);
    this.source = workArray(system.source.length);
  }

  /** One over the peak of Green's function at node i, from whichever term holds it down most. */
  private stiffness(
    { samples, size, from: base, offsets }: Element,
    own: number,
    i: number,
    extent: number,
  ): number {
    const { from, to, terms, entries, rows, isScalar } = this.system.equation.problem;
    const { sizes } = this;
    byOrder.fill(0);
    for (let field = rows[own]; field < rows[own + 1]; field++) {
      const term = terms[entries[field].term];
      const { unknown, order } = term;
      // A term that reads further away than the residual is wide drives it, and cannot hold it down.
      if (!isScalar && Math.abs(shiftAt(term, base, offsets[i])) > extent) continue;
      const ratio = unknown === own ? 1 : sizes[own] && sizes[unknown] / sizes[own];
      byOrder[order] += Math.abs(samples[field * size + i]) * ratio;
    }
    let total = byOrder[0] * extent + byOrder[1];
    for (let order = 2; order <= HIGHEST_ORDER; order++) {
      if (byOrder[order] === 0) continue;
      const ratio = byOrder[0] / byOrder[order];
      const rate = 4 / (to - from) + (order === 2 ? Math.sqrt(ratio) : ratio ** (1 / order));
      total += byOrder[order] * (order === 2 ? rate : rate ** (order - 1));
    }
    return total;
  }

  /** Counts a residual of this size over this extent near node i of element k, and gives its effect. */
  private record(k: number, own: number, i: number, residual: number, extent: number): number {
    const { elements, equation, rule } = this.system;
    const { radius, samples, size } = elements[k];
    const effect = (residual * extent) / this.stiffness(elements[k], own, i, extent);
    const at = k * this.curves.length + own;
    this.missed += Math.max(0, effect - this.errors[at]);
    this.errors[at] = Math.max(this.errors[at], effect);
    const sign = Math.sign(samples[equation.problem.rows[own] * size + i]);
    this.source[at * rule.points + i] += (sign * residual * extent) / (rule.weights[i] * radius);
    return effect;
  }

  /** Tests the coefficients in the gap between each end and its nearest node. */
  checkEdges(): this {
    const { elements, rule, equation } = this.system;
    const { rows } = equation.problem;
    const { points } = rule;
    for (let k = 0; k < elements.length; k++) {
      const { samples, size, offsets, radius, sourceAt, singularSide } = elements[k];
      // No polynomial follows a coefficient with a pole. Such an element is tested by shrinking it.
      for (let side = 0; side < 2 && singularSide < 0; side++) {
        const offset = offsets[points + side];
        interpolationWeights(weights, rule, offset / radius - 1);
        for (let own = 0; own < rows.length - 1; own++) {
          let residual = -missAt(samples, sourceAt + own * size, points, side);
          for (let field = rows[own]; field < rows[own + 1]; field++) {
            const miss = missAt(samples, field * size, points, side);
            if (miss !== 0) residual += miss * this.termAt(k, offset, field);
          }
          if (residual !== 0)
            this.record(k, own, side * (points - 1), Math.abs(residual), offsets[0]);
        }
      }
    }
    return this;
  }

  /** The same for the integrals: a narrow kernel spreads a thin layer into the next element, by its own width. */
  checkIntegralEdges(): this {
    const { elements, rule, equation } = this.system;
    const { entries, terms, remote } = equation.problem;
    if (remote.length === 0) return this;
    entries.forEach(({ equation: own, term }, field) => {
      if (!terms[term].integral?.landmarks) return;
      elements.forEach(({ samples, size, offsets }, k) => {
        const missOf = this.interpolationMiss(k, field);
        for (let side = 0; side < 2; side++) {
          const i = side * (rule.points - 1);
          const residual = samples[field * size + i] * missOf(offsets[rule.points + side]);
          this.record(k, own, i, Math.abs(residual), offsets[0]);
        }
      });
    });
    return this;
  }

  /** What the coefficient in this field multiplies, at an offset in element k. */
  private termAt(k: number, offset: number, field: number): number {
    const { from, radius } = this.system.elements[k];
    const { problem } = this.system.equation;
    const term = problem.terms[problem.entries[field].term];
    if (term.by === 0) return this.curves[term.unknown].within(k, offset / radius - 1, term.order);
    return nonlocalAt(problem, this.curves, term, from, offset);
  }

  /** Tests each term that is not at x on every element that it passes over, however narrow. */
  checkShifts(): this {
    const { elements, equation, mesh } = this.system;
    const { entries, terms } = equation.problem;
    for (let field = 0; field < entries.length; field++) {
      const term = terms[entries[field].term];
      if (term.by === 0) continue;
      const paths = [...reachesOf(term), ...(term.integral?.ridges ?? [])].filter(
        (path) => !isIdentity(path),
      );
      elements.forEach((element, k) => {
        if (term.by !== Infinity) this.checkPassage(k, field, shiftedMesh(mesh, element, term.by));
        for (const path of paths) {
          this.checkPassage(k, field, pulledBackMesh(mesh, element, path));
          const cuts = this.cuts.get(k);
          cuts?.push(...spreadingCopies(cuts, element, path));
        }
      });
    }
    return this;
  }

  /** By how much the term in this field differs at an offset from the polynomial through its values at the nodes. */
  private interpolationMiss(k: number, field: number): (offset: number) => number {
    const { offsets, radius, rule } = this.system.elements[k];
    let isSampled = false;
    return (offset) => {
      for (let i = 0; i < rule.points && !isSampled; i++)
        shifted[i] = this.termAt(k, offsets[i], field);
      isSampled = true;
      const value = this.termAt(k, offset, field);
      interpolationWeights(weights, rule, offset / radius - 1);
      return value - dot(shifted, 0, weights, rule.points);
    };
  }

  /** `marks` are the offsets in element k at which the term passes from one element to the next. */
  private checkPassage(k: number, field: number, marks: readonly number[]): void {
    const element = this.system.elements[k];
    const { from, radius, offsets, samples, size, rule } = element;
    const own = this.system.equation.problem.entries[field].equation;
    const missOf = this.interpolationMiss(k, field);
    for (let j = 1; j < marks.length; j++) {
      const [low, high] = [marks[j - 1], marks[j]];
      // The nodes see a wide piece. One of a few doubles is an echo's rounding; see `jumpBeyond`.
      if (high - low > radius / 2 || high - low < 4 * spacingAt(from + low)) continue;
      for (const share of TESTED_SHARES) {
        const offset = low + share * (high - low);
        const miss = missOf(offset);
        let i = 0;
        while (i < rule.points - 1 && offsets[i] + offsets[i + 1] < 2 * offset) i++;
        const extent = Math.min((high - low) / 2, radius * rule.weights[i]);
        const effect = this.record(k, own, i, Math.abs(samples[field * size + i] * miss), extent);
        if (!(effect > this.worthCutting * this.sizes[own])) continue;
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

/** By how much the field at `at` differs at an edge from what `weights` make of its nodes, beyond rounding. */
function missAt(samples: Float64Array, at: number, points: number, side: number): number {
  const sample = samples[at + points + side];
  const miss = sample - dot(samples, at, weights, points);
  return Math.abs(miss) > 32 * Number.EPSILON * Math.abs(sample) ? miss : 0;
}
