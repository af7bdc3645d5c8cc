import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { LayerfitError, solve, type Problem, type SolveOptions } from '../../../../src/index.js';
import { errorOf } from './manufactured.js';

export const casesOf = (name: string): any[] =>
  JSON.parse(readFileSync(new URL(`../../../data/${name}.json`, import.meta.url), 'utf8')).cases;

export const problemOf = (
  equation: string,
  domain: [number, number],
  left: string | number,
  right: string | number,
  eps = 1,
): Problem => ({ equation, domain, left, right, parameters: { eps } });

/** Solves, and checks the promise against a known solution, between the nodes too. */
export function expectWithin(
  problem: Problem,
  exact: (x: number) => number,
  options: SolveOptions = {},
  features: [number, number][] = [],
) {
  const solution = solve(problem, options);
  const { error, height } = errorOf(solution, exact, features);
  expect(error / height).toBeLessThanOrEqual(options.tol ?? 1e-8);
  return solution;
}

export function failureOf(problem: Problem, options?: SolveOptions): LayerfitError {
  try {
    solve(problem, options);
  } catch (error) {
    if (error instanceof LayerfitError) return error;
    throw error;
  }
  throw new Error('the solver reported success');
}
