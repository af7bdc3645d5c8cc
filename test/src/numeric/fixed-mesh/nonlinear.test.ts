import { describe, expect, it } from 'vitest';
import { compile, solve } from '../../../../src/index.js';
import {
  failure,
  largestError,
  manufactured,
  observedOrder,
} from '../../../support/manufactured.js';

const BURGERS = "eps*y'' + y*y' - y^3";

describe('quasilinearisation', () => {
  it.each([
    ['upwind', 1],
    ['central', 2],
    ['ilin', 2],
    ['mixed-spline', 2],
    ['stable-fourth-order', 4],
    ['fitted-fourth-order', 4],
    ['van-veldhuizen', 4],
  ])('keeps the order of %s', (scheme, order) => {
    expect(observedOrder(manufactured(BURGERS), { scheme })).toBeGreaterThan(order - 0.25);
  });

  it.each([
    ["y'", manufactured("eps*y'' + y' + y'^2/8 - y"), {}],
    ["y''", manufactured("(1 + y^2)*y'' + y''^3/50 - y"), {}],
    ['an end condition', manufactured(BURGERS, 'y', "y' + y^3"), {}],
    ['a delay', manufactured("eps*y'' + y' - 3*y - y*y(x - 0.25)"), { shifts: 'exact' as const }],
  ])('keeps order 4 when the problem is nonlinear in %s', (_, problem, options) => {
    expect(
      observedOrder(problem, { scheme: 'stable-fourth-order', ...options }, 32),
    ).toBeGreaterThan(3.7);
  });

  it('serves collocation too', () => {
    expect(
      observedOrder(manufactured(BURGERS), { scheme: 'compact-seventh-order' }, 4),
    ).toBeGreaterThan(6);
  });

  it("solves the scheme's own nonlinear equations", () => {
    const n = 20;
    const problem = {
      equation: "0.05*y'' + y*y' = exp(y)",
      domain: [0, 1],
      left: 'y = 1',
      right: 'y = 2',
    };
    const { y } = solve(problem, { scheme: 'central', n });
    for (let i = 1; i < n; i++) {
      const differences =
        0.05 * n * n * (y[i - 1] - 2 * y[i] + y[i + 1]) + (y[i] * (y[i + 1] - y[i - 1]) * n) / 2;
      expect(differences).toBeCloseTo(Math.exp(y[i]), 9);
    }
  });

  it('follows the guess to either solution of Bratu', () => {
    const model = compile({
      equation: "y'' + exp(y) = 0",
      domain: [0, 1],
      left: 'y = 0',
      right: 'y = 0',
    });
    const middle = (guess) => model.solve({ scheme: 'stable-fourth-order', guess }).at(0.5);
    expect(middle('0')).toBeCloseTo(0.1405392144, 7);
    expect(middle('4*sin(pi*x)')).toBeCloseTo(4.0914672462, 5);
  });

  it('converges in a thin layer on an adapted mesh', () => {
    const eps = 1e-8;
    const problem = {
      equation: "eps*y'' + y*y' = 0",
      domain: [0, 1],
      parameters: { eps },
      left: 'y = 0',
      right: 'y = 1',
    };
    const solution = solve(problem, { scheme: 'upwind', mesh: 'shishkin', n: 1024 });
    expect(largestError(solution, (x) => Math.tanh(x / (2 * eps)))).toBeLessThan(0.02);
  });

  it('reports a row that does not exist as such, not as a coarse mesh', () => {
    const problem = { equation: "y'' + exp(y) = 0", domain: [0, 1], left: 'y = 0', right: 'y = 0' };
    expect(() => solve(problem, { scheme: 'fitted-large-delay' })).toThrow(
      expect.objectContaining(failure('not-finite', /fitting factor/)),
    );
  });

  it('is declined, with the reason, by a scheme that splits the domain', () => {
    expect(() => solve(manufactured(BURGERS), { scheme: 'terminal-point' })).toThrow(
      expect.objectContaining(failure('unsupported', /nonlinear problem: it splits the domain/)),
    );
  });
});
