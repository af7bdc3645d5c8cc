/** A nonlinear problem's kernel, linearised about a given function. */
import type { LinearEquation } from '../equation.js';
import { intervalAt } from './mesh/interval-search.js';
import { smoothCurve, taylorCoefficients, withHistory } from './three-point/nodal-polynomials.js';
import type { Curve } from './three-point/nodal-polynomials.js';
import { bind, type IterateSlots, type LinearProblem, type SchemeKernel } from './kernel.js';

export type MeshCurve = Curve & { readonly x: Float64Array };

/** The Taylor coefficients at x of the function, shifted by `by`. */
type Expansion = (x: number, by: number) => number[];

/** The step of the difference that gives y'', as a share of the cell. */
const NUDGE = 1e-4;

export class Linearisation {
  private readonly kernel: SchemeKernel;
  private readonly slots: IterateSlots;
  private readonly parameters: Float64Array;
  private readonly shifts: readonly number[];
  /** Read only for its domain and history, which do not depend on the iterate. */
  private readonly stated: LinearEquation;

  constructor(kernel: SchemeKernel, slots: IterateSlots, parameters: Float64Array) {
    this.kernel = kernel;
    this.slots = slots;
    this.parameters = parameters;
    this.shifts = [0, ...(kernel.shifts?.(parameters) ?? [])];
    this.stated = kernel.equation(parameters);
  }

  /** About a smooth function, by its value and derivatives at each point. */
  aboutCurve(curve: MeshCurve): LinearProblem {
    const { at, slopeAt } = withHistory(curve, this.stated);
    return this.about(curve, (x, by) => {
      const coefficients = [at(x + by), slopeAt(x + by)];
      if (!this.slots.curvature || by !== 0) return coefficients;
      const i = intervalAt(curve.x, x);
      const nudge = NUDGE * (curve.x[i + 1] - curve.x[i]);
      const [from, to] = [
        Math.max(x - nudge, curve.x[0]),
        Math.min(x + nudge, curve.x[curve.x.length - 1]),
      ];
      return [...coefficients, (slopeAt(to) - slopeAt(from)) / (2 * (to - from))];
    });
  }

  /** About nodal values, by the polynomial through the nodes around each row. */
  aboutNodes(x: Float64Array, y: Float64Array, ends: Curve): LinearProblem {
    const { at } = withHistory(smoothCurve(x, y), this.stated);
    const shifted = new Map([[0, y]]);
    const count = Math.min(this.slots.terms, x.length);
    return this.about(ends, (node, by) => {
      let values = shifted.get(by);
      if (!values) shifted.set(by, (values = x.map((point) => at(point + by))));
      const first = Math.max(0, Math.min(intervalAt(x, node) - (count >> 1), x.length - count));
      const [points, stencil]: number[][] = [[], []];
      for (let i = first; i < first + count; i++) {
        points.push(x[i]);
        stencil.push(values[i]);
      }
      return taylorCoefficients(points, stencil, node);
    });
  }

  private about(ends: Curve, expand: Expansion): LinearProblem {
    const { centre, terms } = this.slots;
    const { from, to } = this.stated;
    const p = new Float64Array(centre + 1 + terms * this.shifts.length);
    p.set(this.parameters);
    p.set(
      [from, to].flatMap((x) => [ends.at(x), ends.slopeAt(x)]),
      this.slots.ends,
    );
    p[centre] = NaN;
    const moveTo = (x: number): void => {
      if (x === p[centre]) return;
      p[centre] = x;
      this.shifts.forEach((by, k) => p.set(expand(x, by), centre + 1 + k * terms));
    };
    const moving =
      <Rest extends unknown[], Result>(inner: (x: number, ...rest: Rest) => Result) =>
      (x: number, ...rest: Rest): Result => {
        moveTo(x);
        return inner(x, ...rest);
      };
    const movingEquation = (equation: LinearEquation): LinearEquation => ({
      ...equation,
      a: moving(equation.a),
      b: moving(equation.b),
      f: moving(equation.f),
      shifted: equation.shifted.map((term) => ({ ...term, coefficient: moving(term.coefficient) })),
    });
    const { equation, rowAt, poleArgumentsAt, shiftWeightsAt } = bind(this.kernel, p);
    return {
      equation: movingEquation(equation),
      rowAt: rowAt && moving(rowAt),
      poleArgumentsAt: poleArgumentsAt && moving(poleArgumentsAt),
      shiftWeightsAt: shiftWeightsAt && moving(shiftWeightsAt),
    };
  }
}
