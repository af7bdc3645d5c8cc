import { expect } from 'vitest';
import { solve, type GeneralProblem } from '../../../../src/index.js';
import { relativeError } from './manufactured-kinds.js';
import { problemOf } from './system-support.js';

export type Row = [
  equations: string,
  conditions: string,
  exact: (x: number) => number,
  more?: object,
];

/** Solves at two tolerances, and checks the promise between the nodes and far beyond them. */
export function expectSolved(...[equations, conditions, exact, more]: Row) {
  const problem = problemOf(equations, conditions, more);
  return [1e-4, 1e-8].map((tol) => {
    const solution = solve(problem as GeneralProblem, { tol });
    expect(relativeError(solution, { problem, exact, features: [] })).toBeLessThan(tol);
    expect(solution.warnings).toEqual([]);
    return solution;
  })[1];
}

export const solved = (equations: string, conditions: string, more = {}) =>
  solve(problemOf(equations, conditions, more) as GeneralProblem);

export const on = (from: number | string, to: number | string, more = {}) => ({
  domain: [from, to],
  ...more,
});
