/** A derived and verified scheme: all that a solver needs, with no algebra left to do. */
import type { Tableau } from './tableau.js';
import type { Expr } from '../../language/expression/expr.js';
import type { BranchingFunction } from '../../optimise/branching.js';
import type { NamedValue } from '../../optimise/named-values.js';

export const EPS = 'eps';
/** The step of an equal mesh. */
export const STEP = 'h';
/** The steps before and after a node of an unequal mesh. */
export const STEP_BEFORE = 'h_m';
export const STEP_AFTER = 'h_p';
/** 1 at a node inside a fine part of the mesh, else 0. A row for equal steps does not hold it. */
export const FINE = '@fine';

/** A value of a coefficient that a row reads. */
export interface Sample {
  /** Its name in the row, such as `a`, `f''[-1]` or `b[1/2]`. */
  readonly symbol: string;
  readonly coefficient: 'a' | 'b' | 'f';
  readonly derivative: number;
  /** In steps from the row's node (the step on that side), or an end of the domain. */
  readonly at: number | 'left' | 'right';
}

/**
 * The row `diffusion*D2(y) + convection*D1(y) + reaction*y[0] = source`, where
 *
 *     D2(y) = 2/(h_m + h_p) * ((y[1] - y[0])/h_p - (y[0] - y[-1])/h_m)
 *     D1(y) = (y[1] - y[-1])/(h_m + h_p)
 *
 * Its symbols are `EPS`, the steps, `FINE`, the samples, its `locals` and the scheme's options.
 * `source` is linear in the samples of f, and nothing else holds them.
 */
export interface Row {
  readonly diffusion: Expr;
  readonly convection: Expr;
  readonly reaction: Expr;
  readonly source: Expr;
  readonly samples: readonly Sample[];
  /** Each after those that it reads. */
  readonly locals?: readonly NamedValue[];
  /** The one among the scheme's warnings that is about this row alone. */
  readonly warning?: string;
  /** Defaults of options that differ, on this row's steps, from the scheme's own. */
  readonly defaults?: Readonly<Record<string, Expr>>;
  /** Safe forms of the fitted parts. The row calls `name` as `LOCAL + name`, with one argument. */
  readonly functions: Readonly<Record<string, BranchingFunction>>;
  /** True if it holds `FINE`. */
  readonly switchesOnMesh?: boolean;
}

export interface SchemeOption {
  readonly name: string;
  readonly about: string;
  /** In `EPS` and the steps at most. A driver's option may have none. */
  readonly default?: Expr;
}

/** Where a fitting factor is infinite. */
export interface Pole {
  /** In the row's symbols. */
  readonly argument: Expr;
  /** The pole is where the argument takes this value. */
  readonly at: number;
}

export interface Scheme {
  readonly name: string;
  readonly summary: string;
  /** The publication, if there is one. */
  readonly source?: string;
  /** At fixed eps, on equal steps, with the default options. 0 if it does not converge. */
  readonly order: number;
  /** Declared, not proved: the order of the largest error over all eps. */
  readonly uniformOrder?: number;
  /** Declared: where the scheme is of use, in a line. */
  readonly range?: string;
  /** Derived: where the frozen row is monotone, in a sentence. */
  readonly monotone?: string;
  /** For a scheme kept to reproduce a slip: what is wrong with it, in a line. */
  readonly defect?: string;
  /** What its author should know of the declaration, such as an entry that has no effect. */
  readonly warnings?: readonly string[];
  /** Richardson extrapolation, from a second solve on halved cells, cancels the error of this order. */
  readonly extrapolate?: number;
  /** The coefficients that must be 0 in a problem. */
  readonly without?: readonly ('a' | 'b')[];
  /** How shifts are taken unless the caller says otherwise. */
  readonly shifts: 'exact' | 'taylor';
  readonly options: readonly SchemeOption[];
  /** Expressions in the options, `EPS` and `STEP` that are 0 if the row is consistent. */
  readonly consistency: readonly Expr[];
  /** The layer function on which the row is exact, as text. */
  readonly fittedTo?: string;
  /** The fitting factor, in the row's symbols, with the safe functions that it calls. */
  readonly fittingFactor?: { readonly value: Expr; readonly functions: Row['functions'] };
  readonly poles: readonly Pole[];
  /** The row on equal steps. A scheme has this or `collocation`. */
  readonly row?: Row;
  /** The row on unequal steps, if the declaration allows them. */
  readonly unequalRow?: Row;
  readonly collocation?: Tableau;
  /** The name of the domain decomposition in `src/` that applies the row. */
  readonly driver?: string;
}
