import type { Expr } from '../expression/expr.js';
import { symbolsOf } from '../expression/traverse.js';

/** A problem as a file or a program gives it. */
export interface ProblemInput {
  equation: string;
  domain: readonly (number | string)[];
  parameters?: Readonly<Record<string, number | string>>;
  left: string | number;
  right: string | number;
  exact?: string | number;
  guess?: string | number;
  variable?: string;
  name?: string;
  description?: string;
}

// Whatever the user calls them, the variable and the unknown get names that no parameter can have.
export const X = '@x';

/** The symbol of y, y' or y'', at x or at x + `shifts[shift]`. */
export const unknownSymbol = (order: number, shift?: number): string =>
  `@y${"'".repeat(order)}${shift === undefined ? '' : `#${shift}`}`;

export const isUnknown = (name: string): boolean => name.startsWith('@y');

export const hasUnknown = (e: Expr): boolean => [...symbolsOf(e)].some(isUnknown);

export interface End {
  /** Zero at this end: an expression in y, y', x and the parameters. */
  readonly residual: Expr;
  /** For `y = g(x)`: g, which is also the solution beyond this end. */
  readonly history?: Expr;
  /** Points named in the condition, as in `y(0) = 1`; each must be this end. */
  readonly points: readonly Expr[];
  /** The two sides as typed, for display. */
  readonly sides: readonly [Expr, Expr];
}

/** A parsed problem. Any symbol that is not `X`, `PI` or an unknown is a parameter. */
export interface Problem {
  /** The equation is `residual = 0`. */
  readonly residual: Expr;
  /** The distinct s of the terms y(x + s) and y'(x + s). A delay is negative; any may come to 0. */
  readonly shifts: readonly Expr[];
  readonly domain: readonly [Expr, Expr];
  readonly left: End;
  readonly right: End;
  /** Definitions, in the order in which kernels take their values. */
  readonly parameters: ReadonlyMap<string, Expr>;
  /** True if the equation and both ends are linear in the unknown. */
  readonly linear: boolean;
  readonly exact?: Expr;
  readonly guess?: Expr;
  /** The user's own names, for display. */
  readonly names: { readonly unknown: string; readonly variable: string };
  /** The two sides of the equation as typed, for display. */
  readonly sides: readonly [Expr, Expr];
  readonly title?: string;
}
