/** What the warnings know of a solve. None of it names the scheme. */
import type { CollocationRule } from '../collocation/interval.js';
import type { LinearEquation, RowAt } from '../equation.js';
import type { MeshKind } from '../mesh/index.js';

export interface PoleAt {
  /** In proportion to the step. */
  readonly argumentAt: (x: number, before: number, after: number) => number;
  readonly at: number;
}

export interface Method {
  readonly order: number;
  /** True if the scheme is declared to converge uniformly in eps. */
  readonly uniform: boolean;
  readonly mesh: MeshKind | 'driver';
  /** True if the scheme could take a layer-adapted mesh. */
  readonly unequalSteps: boolean;
  /** A method has a row or a tableau. */
  readonly rowAt?: RowAt;
  readonly tableau?: CollocationRule;
  readonly poles?: readonly PoleAt[];
}

export interface Solve {
  readonly equation: LinearEquation;
  /** The equation with its shifts as written, if `equation` is its Taylor reduction. */
  readonly written?: LinearEquation;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly method: Method;
}

/** The error, as a share of the solution's size, from which a known cause is worth a warning. */
export const NOTICEABLE = 4e-3;
