/** What the warnings know of a solve. None of it depends on which scheme it is. */
import type { LinearEquation, RowAt, RowValues } from '../../equation.js';
import type { NumericSolution } from '../../solution.js';
import type { CollocationRule } from '../collocation/interval.js';
import { intervalAt } from '../mesh/interval-search.js';
import type { Flank } from '../mesh/layers.js';
import type { Mesh, MeshRule } from '../mesh/rule.js';

export type Values = Mesh & Pick<NumericSolution, 'y' | 'at' | 'slopeAt'>;

export interface PoleAt {
  readonly argumentAt: (...row: Parameters<RowAt>) => number;
  readonly at: number;
}

/** A scheme's row on equal steps h, for constant coefficients and no source. */
export type FrozenRow = (eps: number, a: number, b: number, h: number, fine?: number) => RowValues;

export interface Method {
  readonly name: string;
  /** 0 if it does not converge. */
  readonly order: number;
  /** True if the scheme is declared to converge uniformly in eps. */
  readonly uniform: boolean;
  readonly mesh: MeshRule | 'driver';
  readonly extrapolate?: number;
  /** A method has a row or a tableau. */
  readonly rowAt?: RowAt;
  readonly frozenRow?: FrozenRow;
  readonly tableau?: CollocationRule;
  readonly poles?: readonly PoleAt[];
  /** Solves for every unknown on n intervals, so that advice can be tried before it is given. */
  solveOn(n: number, mesh?: MeshRule): Values[];
  /** True if that is a nonlinear problem's linearisation, which may flatter the method. */
  readonly isLinearised?: boolean;
}

/** One unknown, with its own equation and the method's row for that. */
export interface Solve extends Values {
  /** Only an unknown of a system is named. */
  readonly name?: string;
  readonly equation: LinearEquation;
  readonly flanks: readonly Flank[];
  /** Those that the other equations make, and the coupling. */
  readonly otherFlanks: readonly Flank[];
  readonly method: Method;
}

/** A way in which a method is out of its range, and which accounts for its error. */
export interface Cause {
  readonly text: string;
  /** True if it would still be so on a mesh this many times finer. */
  persists(finer: number): boolean;
}

/** The error that is warned of whatever its cause, as a share of the solution's size. */
export const LARGE_ERROR = 0.02;

/** An effect is named as a cause if it comes to this share of the measured error. */
export const ACCOUNTS_FOR = 1 / 4;

const PROBED_NODES = 24;

/** A bounded number of the nodes 1 to n - 1, the first and the last among them. */
export function probedNodes({ x }: Solve): number[] {
  const n = x.length - 1;
  const count = Math.min(PROBED_NODES, n - 1);
  return Array.from({ length: count }, (_, k) => 1 + Math.round((k * (n - 2)) / (count - 1 || 1)));
}

/** The part of the mesh at the inner node nearest to a point. */
export function fineNear({ x, fineAt }: Mesh, point: number): number {
  const i = intervalAt(x, point);
  const nearest = point - x[i] < x[i + 1] - point ? i : i + 1;
  return fineAt(Math.max(1, Math.min(nearest, x.length - 2)));
}

/** The shorter of the steps beside node i, so that a row on equal steps stays within the domain. */
export const stepAt = ({ x }: Solve, i: number): number =>
  Math.min(x[i] - x[i - 1], x[i + 1] - x[i]);
