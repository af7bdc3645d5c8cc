import { describe, expect, it } from 'vitest';
import { compile, solve } from '../../../../../src/index.js';
import { central, ilin, solveWithKernel } from '../../../../../src/kernels.js';
import { nodalError } from '../../../../../src/numeric/fixed-mesh/warnings/nodal-error.js';
import { largestError, manufactured } from '../../../../support/manufactured.js';
import { modelFor } from '../../../../support/models.js';

const problem = (equation: string, left: string | number = 0, right: string | number = 1) => ({
  equation,
  domain: [0, 1],
  parameters: { eps: 0.01 },
  left,
  right,
});

const layer = (x: number, eps: number) => Math.expm1(-x / eps) / Math.expm1(-1 / eps);
const wave = (x: number, eps: number) =>
  Math.sin(x / Math.sqrt(eps)) / Math.sin(1 / Math.sqrt(eps));

/** Problems with closed forms, so that the truth owes nothing to the adaptive solver. */
const SOLVED: Record<string, [object, (x: number, eps: number) => number, number[]]> = {
  convection: [
    problem("eps*y'' + y' = 1 + 2*x"),
    (x, eps) => x * (x + 1 - 2 * eps) + (2 * eps - 1) * layer(x, eps),
    [0.1, 1e-3, 1e-5, 1e-8],
  ],
  reaction: [
    problem("eps*y'' - y = -1", 0, 0),
    (x, eps) => {
      const decay = (d: number) => Math.exp(-d / Math.sqrt(eps));
      return 1 - (decay(x) + decay(1 - x)) / (1 + decay(1));
    },
    [0.01, 1e-6, 1e-10],
  ],
  waves: [problem("eps*y'' + y = 0"), wave, [1e-2, 1e-4]],
};

describe.each(Object.keys(SOLVED))('measuredError on %s', (name) => {
  const [stated, exact, epsilons] = SOLVED[name];

  it.each([
    ['upwind', 'uniform'],
    ['upwind', 'shishkin'],
    ['central', 'uniform'],
    ['central', 'bakhvalov'],
    ['ilin', 'uniform'],
    ['stable-fourth-order', 'uniform'],
    ['compact-seventh-order', 'shishkin'],
  ] as const)('is the true nodal error of %s on a %s mesh', (scheme, mesh) => {
    for (const eps of epsilons)
      for (const n of [16, 250, 4096, 30_001]) {
        const solution = modelFor(stated).solve({ scheme, mesh, n, set: { eps } });
        const error = largestError(solution, (x) => exact(x, eps));
        const where = `eps = ${eps}, n = ${n}`;
        expect(solution.errorEstimate).toBeUndefined();
        if (error > 1e-9)
          expect(Math.abs(solution.measuredError! / error - 1), where).toBeLessThan(0.02);
        else expect(solution.measuredError, where).toBeLessThan(2e-9);
        const size = name === 'waves' ? 1 / Math.abs(Math.sin(1 / Math.sqrt(eps))) : 1;
        if (error > 0.0205 * size)
          expect(solution.warnings.join(), where).toMatch(/the error near/);
      }
  });
});

it.each([
  ["eps*y'' + y*y' - y^3", {}],
  ["eps*y'' + y' - 3*y + y(x - 0.25)", { shifts: 'exact' }],
] as const)('measures the error of %s', (operator, options) => {
  const solution = solve(manufactured(operator), { scheme: 'central', n: 64, ...options });
  expect(solution.measuredError! / largestError(solution)).toBeCloseTo(1, 2);
  expect(solution.measuredErrorIsBound).toBe(false);
});

it('finds an error that sits where the steps of a long mesh jump', () => {
  const smooth = problem(
    "eps*y'' + y' - 2*y + y(x - 0.25) = 3*cos(3*x) - (2 + 9*eps)*sin(3*x) + sin(3*x - 0.75)",
    'y = sin(3*x)',
    'y = sin(3)',
  );
  const options = { scheme: 'central', mesh: 'shishkin', n: 6000, shifts: 'exact' } as const;
  const solution = solve(smooth, { ...options, set: { eps: 1e-5 } });
  expect(solution.measuredError! / largestError(solution, (x) => Math.sin(3 * x))).toBeCloseTo(
    1,
    1,
  );
});

it('measures against the solution that the guess selects', () => {
  const bratu = problem("y'' + exp(y) = 0", 0, 0);
  const upper = solve(bratu, { scheme: 'stable-fourth-order', n: 1024, guess: '4*sin(pi*x)' });
  expect(upper.at(0.5)).toBeCloseTo(4.0914672, 6);
  expect(upper.measuredError).toBeLessThan(1e-8);
});

it('measures against the Taylor-reduced equation, if that is what the scheme solves', () => {
  const shifted = solve(problem("eps*y'' + y' - y(x - 0.5) = 0", 1), { scheme: 'ilin' });
  const reduced = solve(problem("eps*y'' + 1.5*y' - y = 0", 1), { scheme: 'ilin' });
  expect(shifted.measuredError! / reduced.measuredError!).toBeCloseTo(1, 2);
  expect(shifted.warnings.join()).toMatch(/shift 0.5 is too large for Taylor/);
});

it('gives a bound, and no warning, for an error that the reference cannot tell', () => {
  const solution = solve(problem("eps*y'' + y' = 0"), { scheme: 'ilin' });
  expect(solution).toMatchObject({ measuredErrorIsBound: true, warnings: [] });
  expect(solution.measuredError).toBeGreaterThan(largestError(solution, (x) => layer(x, 0.01)));
  expect(solution.measuredError).toBeLessThan(1e-11);
});

it('has no error to measure where y is 0', () => {
  const solution = solve(problem("eps*y'' + y' = 0", 0, 0), { scheme: 'upwind' });
  expect(solution).toMatchObject({ measuredError: 0, warnings: [] });
});

it('says why, if the adaptive solver refuses', () => {
  const solution = solve(problem("1e-20*y'' - y' = 0"), { scheme: 'ilin' });
  expect(solution.measuredError).toBeUndefined();
  expect(solution.warnings.join()).toMatch(/could not be measured.*doubles cannot resolve/);
});

it('warns from 2% on, whatever the order of the scheme', () => {
  // The error of upwinding on y = x^2 grows in proportion to the step.
  const at = (n: number) => solve(problem("1e-9*y'' + y' = 2*x + 2e-9"), { scheme: 'upwind', n });
  expect([at(48).measuredError! > 0.02, at(50).measuredError! < 0.02]).toEqual([true, true]);
  expect(at(48).warnings.join()).toMatch(/^Measured .* about 2% of the solution's size/);
  expect(at(50).warnings).toEqual([]);
});

it('cannot be turned off by a stray argument', () => {
  const model = compile(problem("eps*y'' + y' = 1 + x"));
  const solutions = [{ scheme: 'upwind' }, { scheme: 'upwind' }].map(model.solve);
  expect(solutions[1].measuredError).toBeGreaterThan(0);
});

it('reads the reference at a bounded number of nodes', () => {
  const reference = solve(SOLVED.convection[0] as any, { set: { eps: 1e-6 } });
  const reads = [1e4, 1e6].map((n) => {
    let count = 0;
    const counted = { ...reference, at: (x: number) => (count++, reference.at(x)) };
    const x = Float64Array.from({ length: n + 1 }, (_, i) => i / n);
    nodalError({ x, y: x }, { reference: counted, size: 1 });
    return count;
  });
  expect(reads[1]).toBeLessThan(Math.min(1000, 1.2 * reads[0]));
});

describe('on plain functions', () => {
  const ends = { from: 0, to: 1, left: 0, right: 1 };

  it('is the true nodal error', () => {
    const solution = solveWithKernel(central, { eps: 0.01, a: 1, ...ends }, { n: 64 });
    expect(solution.measuredError! / largestError(solution, (x) => layer(x, 0.01))).toBeCloseTo(
      1,
      2,
    );
    expect(solution.warnings.join()).toMatch(/not fitted to it/);
  });

  it('sees a spike that the scheme resolves', () => {
    const f = (x: number) => 1e3 * Math.exp(-(((x - 0.3137) / 1e-3) ** 2));
    const solution = solveWithKernel(ilin, { eps: 0.01, a: 1, f, ...ends }, { n: 4000 });
    const stated = problem("eps*y'' + y' = 1e3*exp(-((x - 0.3137)/1e-3)^2)");
    expect(solution.measuredError! / largestError(solution, solve(stated).at)).toBeCloseTo(1, 1);
    expect(solution.warnings).toEqual([]);
  });
});
