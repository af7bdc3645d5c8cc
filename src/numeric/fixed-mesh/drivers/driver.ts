import type { LinearEquation, RowAt } from '../../equation.js';

export interface Nodes {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export type DriverOptions = Readonly<Record<string, number | undefined>>;

/** A domain decomposition: it lays out n intervals and applies a generated row on them. */
export type Driver = (
  equation: LinearEquation,
  rowAt: RowAt,
  n: number,
  options: DriverOptions,
) => Nodes;
