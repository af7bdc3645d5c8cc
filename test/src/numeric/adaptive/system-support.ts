import { expect } from 'vitest';
import { LayerfitError, solve } from '../../../../src/index.js';
import { attempt } from '../../../../src/numeric/attempt.js';
import { errorOf } from './manufactured.js';

/** Equations and conditions are parted by semicolons. */
export const problemOf = (equations: string, conditions: string, more = {}) => ({
  equations: equations.split(';'),
  conditions: conditions.split(';').filter(Boolean),
  domain: [0, 1],
  ...more,
});

export function expectWithin(problem, exact: (x: number) => number, tol = 1e-8) {
  const solution = solve(problem as ReturnType<typeof problemOf>, { tol });
  const { error, height } = errorOf(solution, exact);
  expect(error / height).toBeLessThan(tol);
  return solution;
}

export const refusalOf = (problem) => {
  const result = attempt(() => solve(problem));
  expect(result).toBeInstanceOf(LayerfitError);
  return result as LayerfitError;
};
