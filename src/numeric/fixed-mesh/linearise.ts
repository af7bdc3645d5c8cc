/** A nonlinear problem's kernel, linearised about given functions, one for each unknown. */
import type { LinearEquation, LinearSystem, ShiftedTerm } from '../equation.js';
import { intervalAt } from './mesh/interval-search.js';
import { smoothCurve, taylorCoefficients, withHistory } from './three-point/nodal-polynomials.js';
import type { Curve } from './three-point/nodal-polynomials.js';
import {
  bind,
  eachUnknown,
  type IterateSlots,
  type LinearProblem,
  type SchemeKernel,
} from './kernel.js';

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
  /** Read only for its domain and histories, which do not depend on the iterate. */
  private readonly stated: LinearSystem;

  constructor(kernel: SchemeKernel, slots: IterateSlots, parameters: Float64Array) {
    this.kernel = kernel;
    this.slots = slots;
    this.parameters = parameters;
    this.shifts = [0, ...(kernel.shifts?.(parameters) ?? [])];
    this.stated = eachUnknown(kernel, (unknown) => kernel.equation(parameters, unknown));
  }

  /** About smooth functions, by their values and derivatives at each point. */
  aboutCurves(curves: readonly MeshCurve[]): LinearProblem[] {
    const expansions = curves.map((curve, k) => this.ofCurve(curve, this.stated[k]));
    return curves.map((ends, unknown) => this.about(unknown, ends, expansions, false));
  }

  /** About nodal values, by the polynomials through the nodes around each row. */
  aboutNodes(
    x: Float64Array,
    values: readonly Float64Array[],
    ends: readonly Curve[],
  ): LinearProblem[] {
    const expansions = values.map((y, k) => this.ofNodes(x, y, this.stated[k]));
    return ends.map((own, unknown) => this.about(unknown, own, expansions, true));
  }

  private ofCurve(curve: MeshCurve, stated: LinearEquation): Expansion {
    const { at, slopeAt } = withHistory(curve, stated);
    return (x, by) => {
      const coefficients = [at(x + by), slopeAt(x + by)];
      if (!this.slots.curvature || by !== 0) return coefficients;
      const i = intervalAt(curve.x, x);
      const nudge = NUDGE * (curve.x[i + 1] - curve.x[i]);
      const [from, to] = [
        Math.max(x - nudge, curve.x[0]),
        Math.min(x + nudge, curve.x[curve.x.length - 1]),
      ];
      return [...coefficients, (slopeAt(to) - slopeAt(from)) / (2 * (to - from))];
    };
  }

  private ofNodes(x: Float64Array, y: Float64Array, stated: LinearEquation): Expansion {
    const { at } = withHistory(smoothCurve(x, y), stated);
    const shifted = new Map([[0, y]]);
    const count = Math.min(this.slots.terms, x.length);
    return (node, by) => {
      let values = shifted.get(by);
      if (!values) shifted.set(by, (values = x.map((point) => at(point + by))));
      const first = Math.max(0, Math.min(intervalAt(x, node) - (count >> 1), x.length - count));
      const [points, stencil]: number[][] = [[], []];
      for (let i = first; i < first + count; i++) {
        points.push(x[i]);
        stencil.push(values[i]);
      }
      return taylorCoefficients(points, stencil, node);
    };
  }

  /** With `isByRow`, an expansion is good for the three nodes of a row. */
  private about(
    unknown: number,
    ends: Curve,
    expansions: readonly Expansion[],
    isByRow: boolean,
  ): LinearProblem {
    const { centre, terms, reads } = this.slots;
    const { from, to } = this.stated[unknown];
    const stride = terms * this.shifts.length;
    const p = new Float64Array(centre + 1 + stride * expansions.length);
    p.set(this.parameters);
    p.set(
      [from, to].flatMap((x) => [ends.at(x), ends.slopeAt(x)]),
      this.slots.ends + 4 * unknown,
    );
    p[centre] = NaN;
    const moveTo = (x: number): void => {
      if (x === p[centre]) return;
      p[centre] = x;
      for (const read of reads[unknown])
        this.shifts.forEach((by, k) =>
          p.set(expansions[read](x, by), centre + 1 + read * stride + k * terms),
        );
    };
    const moving =
      <Rest extends unknown[], Result>(inner: (x: number, ...rest: Rest) => Result) =>
      (x: number, ...rest: Rest): Result => {
        moveTo(x);
        return inner(x, ...rest);
      };
    // The tangent takes from f what it gives to a coupling, so both must see the same expansion.
    const movingTerm = (term: ShiftedTerm): ShiftedTerm => ({
      ...term,
      coefficient(x, row = x) {
        moveTo(isByRow && term.unknown !== undefined ? row : x);
        return term.coefficient(x);
      },
    });
    const movingEquation = (equation: LinearEquation): LinearEquation => ({
      ...equation,
      a: moving(equation.a),
      b: moving(equation.b),
      f: moving(equation.f),
      shifted: equation.shifted.map(movingTerm),
    });
    const { equation, rowAt, poleArgumentsAt, shiftWeightsAt } = bind(this.kernel, p, unknown);
    return {
      equation: movingEquation(equation),
      rowAt: rowAt && moving(rowAt),
      poleArgumentsAt: poleArgumentsAt && moving(poleArgumentsAt),
      shiftWeightsAt: shiftWeightsAt && moving(shiftWeightsAt),
    };
  }
}
