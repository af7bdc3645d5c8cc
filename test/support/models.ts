import { compile, type Model, type Problem } from '../../src/index.js';

const models = new Map<string, Model>();

/** Each problem is compiled once for all tests. */
export function modelFor(problem: object): Model {
  const key = JSON.stringify(problem);
  if (!models.has(key)) models.set(key, compile(problem as Problem));
  return models.get(key)!;
}

export function largestGap(values: ArrayLike<number>, others: ArrayLike<number>) {
  if (values.length !== others.length) return Infinity;
  return Array.from(values).reduce(
    (gap, value, i) => Math.max(gap, Math.abs(value - others[i])),
    0,
  );
}

export const largestSize = (values: ArrayLike<number>) => Math.max(...Array.from(values, Math.abs));

export const nodalError = (
  { x, y }: { x: Float64Array; y: Float64Array },
  exact: (x: number) => number,
) => largestGap(y, x.map(exact));
