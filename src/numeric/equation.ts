/** A linear problem at given parameter values, as plain numbers and functions. */

export type Coefficient = (x: number) => number;

/** The condition `value*y + slope*y' = equals` at one end. */
export interface EndCondition {
  readonly value: number;
  readonly slope: number;
  readonly equals: number;
  /** The solution and its derivative beyond this end, for shifted terms. */
  readonly history?: readonly [Coefficient, Coefficient];
}

/** The term `coefficient(x) * y(x + by)`, or the same with y' if `derivative` is 1. */
export interface ShiftedTerm {
  readonly by: number;
  readonly derivative: 0 | 1;
  /** A nonlinear problem's is linearised about the nodes around `row`, if that is given. */
  readonly coefficient: (x: number, row?: number) => number;
  /** In a system: the index of another unknown, whose value this is. `by` may then be 0. */
  readonly unknown?: number;
}

/** `eps*y'' + a*y' + b*y + shifted terms = f` on [from, to], with eps > 0. */
export interface LinearEquation {
  readonly eps: number;
  readonly a: Coefficient;
  readonly b: Coefficient;
  readonly f: Coefficient;
  readonly shifted: readonly ShiftedTerm[];
  readonly from: number;
  readonly to: number;
  readonly left: EndCondition;
  readonly right: EndCondition;
}

/** Equation i is for unknown i. A scalar problem is a system of one. */
export type LinearSystem = readonly LinearEquation[];

export const isCoupled = ({ shifted }: LinearEquation): boolean =>
  shifted.some(({ unknown }) => unknown !== undefined);

/** The shifts of all terms but the plain values of other unknowns. */
export const shiftsOf = (system: LinearSystem): number[] =>
  system.flatMap(({ shifted }) =>
    shifted.filter(({ by, unknown }) => by !== 0 || unknown === undefined).map(({ by }) => by),
  );

/** The row `diffusion*D2(y) + convection*D1(y) + reaction*y = source` at one node. */
export interface RowValues {
  readonly diffusion: number;
  readonly convection: number;
  readonly reaction: number;
  readonly source: number;
}

/**
 * A scheme's row at x, between these two steps. A scheme for equal steps reads `before`. `fine` is 1
 * at a node inside the fine part of the mesh, and by default 0.
 */
export type RowAt = (x: number, before: number, after: number, fine?: number) => RowValues;
