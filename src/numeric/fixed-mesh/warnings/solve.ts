/** What the warnings know of a solve. None of it depends on which scheme it is. */
import type { CollocationRule } from '../collocation/interval.js';
import type { Nodes } from '../drivers/driver.js';
import type { LinearEquation, RowAt } from '../../equation.js';
import type { MeshKind } from '../mesh/index.js';
import type { NumericSolution } from '../../solution.js';

export interface PoleAt {
  readonly argumentAt: (x: number, before: number, after: number) => number;
  readonly at: number;
}

export interface Method {
  readonly name: string;
  /** 0 if it does not converge. */
  readonly order: number;
  /** True if the scheme is declared to converge uniformly in eps. */
  readonly uniform: boolean;
  readonly mesh: MeshKind | 'driver';
  /** A method has a row or a tableau. */
  readonly rowAt?: RowAt;
  readonly tableau?: CollocationRule;
  readonly poles?: readonly PoleAt[];
  /** Solves the same equation on n intervals, so that advice can be tried before it is given. */
  solveOn(n: number): Nodes;
}

export interface Solve extends Nodes {
  readonly equation: LinearEquation;
  /** The equation with its shifts as written, if `equation` is its Taylor reduction. */
  readonly written?: LinearEquation;
  readonly method: Method;
  /** An adaptive solution, where samples of the coefficients may not be enough for a check. */
  readonly referee?: () => NumericSolution | undefined;
}

/** Says how the method would be out of its range on a mesh that is this many times finer. */
export type Range = (finer: number) => string | undefined;

/** The error, as a share of the solution's size, from which a known cause is worth a warning. */
export const NOTICEABLE = 4e-3;
