/**
 * Quasilinearisation. Near each row the last iterate is a polynomial whose coefficients a kernel
 * reads as further parameters, so the linear problem is differentiated and emitted like any other.
 */
import { derivative } from '../../language/expression/derivative.js';
import { add, mul, sub, sum, sym, type Expr } from '../../language/expression/expr.js';
import { substitute, symbolsOf, termsOf } from '../../language/expression/traverse.js';
import { coefficientOf, isLinear } from '../../language/problem/linear-form.js';
import {
  hasUnknown,
  isUnknown,
  termsIn,
  unknownSymbol,
  X,
} from '../../language/problem/problem.js';
import type { Problem } from '../../language/problem/problem.js';
import type { SecondOrderEquation } from '../../language/problem/standard-form.js';
import { fixedSlot, varyingSlot } from './function-body.js';

/** Where the iterate lies among a kernel's parameters. */
export interface IterateSlots {
  /** For each unknown, y and y' at the left end, then at the right. */
  readonly ends: number;
  /** A point, then `terms` Taylor coefficients there of each unknown, plain and at each shift. */
  readonly centre: number;
  readonly terms: number;
  /** True if the linearisation reads y''. */
  readonly curvature: boolean;
  /** For each equation, the unknowns in its nonlinear terms. */
  readonly reads: readonly (readonly number[])[];
}

function nonlinearUnknowns({ residual }: SecondOrderEquation): number[] {
  const terms = termsIn(...termsOf(residual).filter((term) => !isLinear(term)));
  return [...new Set(terms.map(({ unknown }) => unknown))];
}

/**
 * The error of linearising is the square of the iterate's. A parabola has y' to h^2, so it keeps
 * order 4; its y'' is right to h only, which is too little if the equation is nonlinear in y''.
 */
export function iterateSlots(
  problem: Problem,
  equations: readonly SecondOrderEquation[],
): IterateSlots {
  const leading = equations.map(
    ({ residual, unknown }) => [residual, unknownSymbol(2, undefined, unknown)] as const,
  );
  const isQuasilinear = leading.every(([e, second]) => isLinear(e, (name) => name === second));
  const ends = problem.parameters.size;
  return {
    ends,
    centre: ends + 4 * equations.length,
    terms: isQuasilinear ? 3 : 5,
    curvature: leading.some(([e, second]) => hasUnknown(coefficientOf(e, second))),
    reads: equations.map(nonlinearUnknowns),
  };
}

/** The tangent of a residual at the given values of its unknowns. Linear terms stay as they are. */
function tangent(residual: Expr, values: ReadonlyMap<string, Expr>): Expr {
  const terms = termsOf(residual).map((term) => {
    if (isLinear(term)) return term;
    const changes = [...symbolsOf(term)].filter(isUnknown).map((name) => {
      const change = sub(sym(name), substitute(sym(name), values));
      return mul(substitute(coefficientOf(term, name), values), change);
    });
    return sum([substitute(term, values), ...changes]);
  });
  return sum(terms);
}

export function linearised(
  problem: Problem,
  { unknown: own, residual, ends }: SecondOrderEquation,
  slots: IterateSlots,
): SecondOrderEquation {
  const { centre, terms } = slots;
  const offset = sub(sym(X), varyingSlot(centre));
  const shifts = [undefined, ...problem.shifts.keys()];
  const values = new Map<string, Expr>();
  for (const unknown of slots.reads[own])
    shifts.forEach((shift, k) => {
      const first = centre + 1 + (unknown * shifts.length + k) * terms;
      let polynomial = Array.from({ length: terms }, (_, j) => varyingSlot(first + j)).reduceRight(
        (rest, coefficient) => add(coefficient, mul(offset, rest)),
      );
      for (let order = 0; order <= 2; order++) {
        values.set(unknownSymbol(order, shift, unknown), polynomial);
        polynomial = derivative(polynomial, X);
      }
    });
  const [left, right] = ends.map((condition, end) => {
    const first = slots.ends + 4 * own + 2 * end;
    const atEnd = [0, 1].map(
      (order) => [unknownSymbol(order, undefined, own), fixedSlot(first + order)] as const,
    );
    return tangent(condition, new Map(atEnd));
  });
  return { unknown: own, residual: tangent(residual, values), ends: [left, right] };
}
