import type { Rule } from '../../../../generated/adaptive/rule.js';
import { workArray } from '../../linear/work-arrays.js';
import { Curve, locate, type Curves, type Mesh } from '../problem/piecewise-polynomial.js';
import type { Collocation, Element, ElementKind } from './element.js';
import type { Equation } from '../problem/equation.js';
import type { Effort, Solver } from '../../linear/sparse-solver.js';
import { GENERAL } from './general/kind.js';
import { SCALAR } from './scalar/kind.js';

/** The collocation equations on a mesh, factorised. */
export class System implements Collocation {
  readonly equation: Equation;
  readonly rule: Rule;
  readonly mesh: Mesh;
  readonly elements: Element[] = [];
  readonly source: Float64Array;
  readonly effort: Effort;
  private readonly kind: ElementKind;
  private solver?: Solver;

  /** Takes over the elements of `previous` that stay as they were, and releases its others. */
  constructor(equation: Equation, rule: Rule, mesh: Mesh, previous?: System) {
    const { problem, conditions } = equation;
    this.equation = equation;
    this.rule = rule;
    this.mesh = mesh;
    this.effort = { spent: mesh.length };
    const kind = (this.kind = problem.isScalar ? SCALAR : GENERAL) as ElementKind;
    const { points } = rule;
    const { elements } = this;
    const count = problem.orders.length;
    const old = previous?.equation === equation ? previous.elements.splice(0) : [];
    previous?.release();
    const source = (this.source = workArray(
      (mesh.length - 1) * count * points + conditions.length,
    ));
    const parents = previous?.equation === equation ? previous.mesh : undefined;
    let [next, filled] = [0, 0];
    for (let k = 0; k < mesh.length - 1; k++) {
      while (next < old.length && old[next].from < mesh[k]) kind.release(old[next++]);
      const stays = next < old.length && old[next].from === mesh[k] && old[next].to === mesh[k + 1];
      const element = stays ? old[next++] : kind.take(rule);
      if (!stays) {
        element.place(equation, mesh[k], mesh[k + 1]);
        element.prepare(problem);
      }
      const parent = parents && !stays ? locate(parents, mesh[k], 0) : -1;
      element.isRemainder =
        parents !== undefined &&
        parent >= 0 &&
        2.5 * element.radius > parents[parent + 1] - parents[parent];
      elements.push(element);
      const { samples, sourceAt, size } = element;
      for (let at = sourceAt; at < sourceAt + count * size; at += size)
        for (let i = 0; i < points; i++) source[filled++] = samples[at + i];
    }
    while (next < old.length) kind.release(old[next++]);
    for (const condition of conditions) source[filled++] = condition[condition.length - 1];
    this.solver = kind.factorise(this);
  }

  private curvesFor(source: Float64Array, isRough: boolean): Curves {
    const { mesh, rule } = this;
    const all = (this.solver as Solver)(source, isRough);
    const length = (mesh.length - 1) * (rule.points + 2);
    const { orders, envelopes } = this.equation.problem;
    if (all.length === length) return [new Curve(mesh, rule.points, all, envelopes?.[0])];
    return orders.map(
      (_, j) =>
        new Curve(mesh, rule.points, all.subarray(j * length, (j + 1) * length), envelopes?.[j]),
    );
  }

  /** If the system is singular, the curves are not finite. */
  solve(source = this.source): Curves {
    return this.curvesFor(source, false);
  }

  /** The solution for another right side, to a few digits. */
  respond(source: Float64Array): Curves {
    return this.curvesFor(source, true);
  }

  /** The solution after one step of iterative refinement, unless it has had one. */
  refine(curves: Curves): Curves {
    const residual = this.kind.residualOf?.(this, curves);
    if (!residual) return curves;
    const corrections = this.respond(residual);
    corrections.forEach(({ coefficients }, j) => {
      for (let at = 0; at < coefficients.length; at++)
        coefficients[at] += curves[j].coefficients[at];
    });
    return corrections;
  }

  /** After this the system cannot be used. */
  release(): void {
    for (const element of this.elements) this.kind.release(element);
    this.elements.length = 0;
    this.solver = undefined;
  }
}
