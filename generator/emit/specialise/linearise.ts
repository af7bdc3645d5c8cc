/**
 * Quasilinearisation. Near each row the last iterate is a polynomial whose coefficients a kernel
 * reads as further parameters, so the linear problem is differentiated and emitted like any other.
 */
import { derivative } from '../../language/expression/derivative.js';
import { add, mul, sub, sum, sym, type Expr } from '../../language/expression/expr.js';
import { substitute, symbolsOf, termsOf } from '../../language/expression/traverse.js';
import { coefficientOf, isLinear } from '../../language/problem/linear-form.js';
import { hasUnknown, isUnknown, unknownSymbol, X } from '../../language/problem/problem.js';
import type { End, ScalarProblem as Problem } from '../../language/problem/problem.js';
import { fixedSlot, varyingSlot } from './function-body.js';

/** Where the iterate lies among a kernel's parameters. */
export interface IterateSlots {
  /** y and y' at the left end, then at the right. */
  readonly ends: number;
  /** A point, then `terms` Taylor coefficients there of y, and as many of each shifted y. */
  readonly centre: number;
  readonly terms: number;
  /** True if the linearisation reads y''. */
  readonly curvature: boolean;
}

/**
 * The error of linearising is the square of the iterate's. A parabola has y' to h^2, so it keeps
 * order 4; its y'' is right to h only, which is too little if the equation is nonlinear in y''.
 */
export function iterateSlots(problem: Problem): IterateSlots {
  const second = unknownSymbol(2);
  const ends = problem.parameters.size;
  return {
    ends,
    centre: ends + 4,
    terms: isLinear(problem.residual, (name) => name === second) ? 3 : 5,
    curvature: hasUnknown(coefficientOf(problem.residual, second)),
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

export function linearised(problem: Problem, { ends, centre, terms }: IterateSlots): Problem {
  const offset = sub(sym(X), varyingSlot(centre));
  const values = new Map<string, Expr>();
  [undefined, ...problem.shifts.keys()].forEach((shift, k) => {
    let polynomial = Array.from({ length: terms }, (_, j) =>
      varyingSlot(centre + 1 + k * terms + j),
    ).reduceRight((rest, coefficient) => add(coefficient, mul(offset, rest)));
    for (let order = 0; order <= 2; order++) {
      values.set(unknownSymbol(order, shift), polynomial);
      polynomial = derivative(polynomial, X);
    }
  });
  const linearEnd = (end: End, first: number): End => {
    const atEnd = new Map([0, 1].map((order) => [unknownSymbol(order), fixedSlot(first + order)]));
    return { ...end, residual: tangent(end.residual, atEnd) };
  };
  return {
    ...problem,
    residual: tangent(problem.residual, values),
    left: linearEnd(problem.left, ends),
    right: linearEnd(problem.right, ends + 2),
    linear: true,
  };
}
