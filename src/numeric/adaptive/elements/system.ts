import type { Rule } from '../../../../generated/adaptive/rule.js';
import { workArray } from '../../linear/work-arrays.js';
import { chainSolver } from './chain-elimination.js';
import { coupledSolver } from './shift-coupling.js';
import { Curve, locate, type Mesh } from '../problem/piecewise-polynomial.js';
import { releaseElement, takeElement, type Element } from './element.js';
import type { Equation } from '../problem/equation.js';
import type { Effort, Solver } from '../../linear/sparse-solver.js';

/** The collocation equations on a mesh, factorised. */
export class System {
  readonly equation: Equation;
  readonly rule: Rule;
  readonly mesh: Mesh;
  readonly elements: Element[] = [];
  /** The right side at each node of each element, then of the left and right conditions. */
  readonly source: Float64Array;
  readonly effort: Effort;
  private readonly solver: Solver;

  /** Takes over the elements of `previous` that stay as they were, and releases its others. */
  constructor(equation: Equation, rule: Rule, mesh: Mesh, previous?: System) {
    this.equation = equation;
    this.rule = rule;
    this.mesh = mesh;
    this.effort = { spent: mesh.length };
    const { points } = rule;
    const { elements } = this;
    const isChain = equation.problem.shifts.length === 0;
    if (previous?.equation !== equation) previous?.release();
    const old = previous?.elements.splice(0) ?? [];
    const source = (this.source = workArray((mesh.length - 1) * points + 2));
    const parents = previous?.equation === equation ? previous.mesh : undefined;
    let next = 0;
    for (let k = 0; k < mesh.length - 1; k++) {
      while (next < old.length && old[next].from < mesh[k]) releaseElement(old[next++]);
      const stays = next < old.length && old[next].from === mesh[k] && old[next].to === mesh[k + 1];
      const element = stays ? old[next++] : takeElement(rule);
      if (!stays) {
        element.place(equation, mesh[k], mesh[k + 1]);
        element.assemble();
        if (isChain) {
          rule.factorise(element.matrix, element.order);
          rule.nullSpace(element.matrix, element.order, element.nullSpace);
        }
      }
      const parent = parents && !stays ? locate(parents, mesh[k], 0) : -1;
      element.isRemainder =
        parents !== undefined &&
        parent >= 0 &&
        2.5 * element.radius > parents[parent + 1] - parents[parent];
      elements.push(element);
      const { samples, sourceAt } = element;
      for (let i = 0; i < points; i++) source[k * points + i] = samples[sourceAt + i];
    }
    while (next < old.length) releaseElement(old[next++]);
    source[source.length - 2] = equation.left.equals;
    source[source.length - 1] = equation.right.equals;
    this.solver = isChain
      ? chainSolver(equation, elements)
      : coupledSolver(equation, elements, mesh, source, this.effort);
  }

  /** If the system is singular, the curve is not finite. */
  solve(source = this.source): Curve {
    return new Curve(this.mesh, this.rule.points, this.solver(source, false));
  }

  /** The solution for another right side, to a few digits. */
  respond(source: Float64Array): Curve {
    return new Curve(this.mesh, this.rule.points, this.solver(source, true));
  }

  /** After this the system cannot be used. */
  release(): void {
    for (const element of this.elements) releaseElement(element);
    this.elements.length = 0;
  }
}
