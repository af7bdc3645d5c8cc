import { expect } from 'vitest';
import { solve, type GeneralProblem } from '../../../../src/index.js';
import { attempt, failed } from '../../../../src/numeric/attempt.js';
import { manufacturedOfKind, type KINDS } from './manufactured-kinds.js';
import { problemOf } from './system-support.js';

type Made = ReturnType<typeof manufacturedOfKind>;

/** The largest error over the tolerance's scale: the size on the nodes' range, or at the point if that is larger. */
function relativeError(
  solution: { x: Float64Array; at(x: number): number },
  {
    problem: { domain },
    exact,
    features,
  }: Pick<Made, 'exact' | 'features'> & { problem: Pick<Made['problem'], 'domain'> },
) {
  const { x } = solution;
  const [from, to] = domain.map((end, side) =>
    /inf/.test(`${end}`) ? (2 * side - 1) * Infinity : x[side * (x.length - 1)],
  );
  const length = x[x.length - 1] - x[0];
  const points = [
    ...[...x].flatMap((node, k) =>
      [0, 1e-4, 0.13, 0.5, 0.77].map((part) => node + part * ((x[k + 1] ?? node) - node)),
    ),
    ...features.flatMap(([centre, width]) =>
      [0.3, 1, 2, 4, 8].flatMap((widths) => [centre - widths * width, centre + widths * width]),
    ),
    ...Array.from({ length: 60 }, (_, k) => [
      x[0] + length * 3 ** k,
      x[0] - length * 3 ** k,
    ]).flat(),
  ].filter((point) => point >= from && point <= to);
  const size = Math.max(
    ...points.filter((p) => p >= x[0] && p <= x[0] + length).map((p) => Math.abs(exact(p))),
  );
  return Math.max(
    ...points.map((p) => Math.abs(solution.at(p) - exact(p)) / Math.max(size, Math.abs(exact(p)))),
  );
}

const TOLERANCES = [1e-4, 1e-6, 1e-8, 1e-10];

/** No success may be outside the tolerance. Gives the number of refusals. */
export function refusalsAmong(kind: keyof typeof KINDS, from: number, to: number) {
  let refusals = 0;
  for (let seed = from; seed < to; seed++) {
    const [made, tol] = [manufacturedOfKind(kind, seed), TOLERANCES[seed % TOLERANCES.length]];
    const solution = attempt(() => solve(made.problem, { tol }));
    if (failed(solution)) refusals++;
    else expect(relativeError(solution, made), `seed ${seed}`).toBeLessThanOrEqual(tol);
  }
  return refusals;
}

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
