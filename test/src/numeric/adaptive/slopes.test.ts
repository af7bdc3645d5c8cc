import { describe, expect, it } from 'vitest';
import { solveAdaptive } from '../../../../src/kernels.js';
import { solve, type GeneralProblem } from '../../../../src/index.js';
import { layerfit } from '../../../support/cli.js';
import { scratchFolder } from '../../../support/input.js';
import { problemOf } from './system-support.js';

const { abs, cos, exp, expm1, sign, sqrt } = Math;
const { save } = scratchFolder();

/** The largest error over the largest slope, at the nodes and ever nearer to each of some points. */
function slopeError(solution, exact: (x: number) => number, near: number[] = []) {
  const [from, to] = [solution.x[0], solution.x.at(-1)];
  const points = [from, to, ...near]
    .flatMap((centre) => Array.from({ length: 100 }, (_, k) => centre + (-1.45) ** -k))
    .filter((x) => x > from && x < to)
    .concat([...solution.x]);
  const errors = points.map((x) => abs(solution.slopeAt(x) - exact(x)));
  return Math.max(...errors) / Math.max(...points.map((x) => abs(exact(x))));
}

const solvedAt = (eps: number, equations: string, conditions: string, more = {}, tol = 1e-8) =>
  solve(problemOf(equations, conditions, { parameters: { eps }, ...more }) as GeneralProblem, {
    tol,
  });

/** The root of u + 1 - exp(-u) = s. */
function heightOf(s: number) {
  let u = s / 2;
  for (let step = 0; step < 20; step++) u -= (u - expm1(-u) - s) / (1 + exp(-u));
  return u;
}

const WEAK = ["eps*y'' + y' = 2*x", 'y(0) = 0; y(1) = 1'] as const;

describe('a slope', () => {
  it.each<[string, string, number, (x: number, eps: number) => number, object?]>([
    [...WEAK, 1e-9, (x, eps) => 2 * x - 2 * eps + 2 * exp(-x / eps)],
    [
      "eps*y'' - y' = -2*x",
      'y(0) = 5; y(1) = 6',
      1e-9,
      (x, eps) => 2 * x + 2 * eps - 2 * exp((x - 1) / eps),
    ],
    ["eps*y'' - y' = -1", "y(0) = 0; y'(1) = 0", 1e-12, (x, eps) => -expm1((x - 1) / eps)],
    [
      "y - eps^2*y'' = abs(x - 0.5)",
      'y(0) = y(1) = 0.5',
      1e-8,
      (x, eps) => -sign(x - 0.5) * expm1(-abs(x - 0.5) / eps),
    ],
    [
      "eps*y'' + y' - y^2 = 1 - (1 + x - eps*exp(-x/eps))^2",
      'y(0) = 1 - eps; y(1) = 2',
      1e-8,
      (x, eps) => 1 + exp(-x / eps),
    ],
    [
      "eps*u'' + u' = 2*x + v - x; v'' = 0",
      'u(0) = 0; u(1) = 1; v(0) = 0; v(1) = 1',
      1e-9,
      (x, eps) => 2 * x + 2 * exp(-x / eps),
    ],
    [
      "eps*y'' + y' = 2*x + int(y(s), s, 0, 1) - 1/3 - eps",
      'y(0) = 0; y(1) = 1',
      1e-8,
      (x, eps) => 2 * x + 2 * exp(-x / eps),
    ],
    [
      "eps*y'' + y' = -exp(-x)",
      'y(0) = 1; y(inf) = 0',
      1e-8,
      (x, eps) => exp(-x / eps) - exp(-x),
      { domain: [0, 'inf'] },
    ],
    [
      "eps*y'' + y' = y'(x - 1) + 1",
      'y(2) = 3 - 3*eps',
      1e-8,
      (x, eps) => (x < 1 ? -expm1(-x / eps) : 2 - (1 + (x - 1) / eps) * exp((1 - x) / eps)),
      { domain: [0, 2], left: 'y = 0' },
    ],
    [
      "((1 + exp(-y/eps))*y')' = 0",
      'y(0) = 0; y(1) = 1',
      1e-8,
      (x, eps) => 1 / (1 + exp(-heightOf(x / eps))),
    ],
    ["y'' = 0.75/sqrt(x)", 'y(0) = 1; y(1) = 2', 1, (x) => 1.5 * sqrt(x)],
    ["y'' = -sin(x)", 'y(0) = 1e6; y(1) = 1e6 + sin(1)', 1, cos],
  ])('is within 100 tolerances for %s with %s', (equations, conditions, eps, exact, more) => {
    for (const tol of [1e-4, 1e-8]) {
      const solution = solvedAt(eps, equations, conditions, more, tol);
      expect(slopeError(solution, (x) => exact(x, eps), [0.5, 1])).toBeLessThan(100 * tol);
      expect(solution.warnings).toEqual([]);
    }
  });

  it('is right on both sides of a step in the conductivity', () => {
    const solution = solvedAt(
      1,
      "(piecewise(2.2, y < 273, 0.6)*y')' = 0",
      'y(0) = 263; y(1) = 300',
    );
    const flux = 2.2 * 10 + 0.6 * 27;
    expect([0.1, 0.9].map(solution.slopeAt)).toEqual(
      [2.2, 0.6].map((k) => expect.closeTo(flux / k, 6)),
    );
    expect(solution.warnings).toEqual([]);
  });

  it('gets no warning where it is 0', () => {
    const solution = solvedAt(1e-3, "eps*y'' + y' = 0", 'y(0) = y(1) = 0.1');
    expect(abs(solution.slopeAt(0))).toBeLessThan(1e-12);
    expect(solution.warnings).toEqual([]);
  });

  it('is as good from plain functions', () => {
    const equation = {
      eps: 1e-9,
      a: () => 1,
      b: () => 0,
      f: (x) => 2 * x,
      from: 0,
      to: 1,
      left: 0,
      right: 1,
    };
    expect(solveAdaptive(equation).slopeAt(0)).toBeCloseTo(2, 6);
  });

  it('is that of the problem as it was solved, if a plain function has changed since', () => {
    let k = 2;
    const equation = {
      eps: 1,
      a: () => 0,
      b: () => 0,
      f: () => k,
      from: 0,
      to: 1,
      left: 0,
      right: 1,
    };
    const solution = solveAdaptive(equation);
    k = 10;
    expect(solution.slopeAt(1)).toBeCloseTo(2, 12);
    expect(solution.warnings).toEqual([expect.stringContaining('could not be checked')]);
  });

  it('leaves the values and the nodes as they were', () => {
    const solution = solvedAt(1e-9, ...WEAK);
    const before = [[...solution.x], [...solution.y], solution.at(1e-9)];
    solution.slopeAt(0);
    expect([[...solution.x], [...solution.y], solution.at(1e-9)]).toEqual(before);
  });
});

describe('a slope that doubles cannot give', () => {
  it.each([
    [1e-14, ...WEAK, 0, /last digits/],
    [1e-20, "eps*y'' - y' = -1", "y(0) = 0; y'(1) = 0", 1, /last digits/],
    [1, "y' = 1.1*(1 - x)^0.1", 'y(0) = 1', 1, /unbounded there, or approach its limit/],
  ])(
    'is warned of once, where it is asked for: %s in %s',
    (eps, equations, conditions, x, cause) => {
      const solution = solvedAt(eps, equations, conditions);
      const { warnings } = solution;
      solution.slopeAt(0.5);
      expect(warnings).toEqual([]);
      solution.slopeAt(x);
      solution.of('y').derivativeAt(x, 1);
      expect(warnings).toEqual([expect.stringMatching(cause)]);
      expect(warnings[0]).toContain(`y' at ${x} may be off`);
    },
  );

  it('is warned of on the command line, with --slope alone', async () => {
    const file = save(
      'weak.json',
      JSON.stringify(problemOf(...WEAK, { parameters: { eps: 1e-14 } })),
    );
    expect((await layerfit('solve', file)).stderr).toBe('');
    expect((await layerfit('solve', file, '--slope')).stderr).toContain("the slope y' at 0");
  });
});
