import { describe, expect, it } from 'vitest';
import { compile, solve } from '../../../../src/index.js';
import { expectWithin, failureOf, problemOf } from './support.js';

const { cosh, exp, log, sin, sqrt, tanh } = Math;

describe('with no guess', () => {
  it('finds a shock at eps = 1e-6, and keeps none of the meshes on the way', () => {
    const problem = problemOf("eps*y'' + y*y' - y = 0", [0, 1], '-7/6', '3/2', 1e-6);
    const solution = solve(problem);
    // The composite expansion, which is off by about eps.
    for (const x of [0.1, 1 / 3 - 3e-6, 1 / 3, 1 / 3 + 1e-6, 0.9])
      expect(solution.at(x)).toBeCloseTo(
        x - 1 / 3 + (5 / 6) * tanh(((5 / 12) * (x - 1 / 3)) / 1e-6),
        5,
      );
    expect(solution.layers).toMatchObject([{ kind: 'interior', x: expect.closeTo(1 / 3, 6) }]);
    expect(solution.x.length).toBeLessThan(50);
  });

  it('follows a shock whose equation is not in conservation form', () => {
    const equation =
      "eps*(1 + x^2)*y*y'' - (1.2 - 2*eps*x)*y*y' + y'/y + 2*x/(1 + x^2)*(1 - 0.2*y^2) = 0";
    const model = compile(problemOf(equation, [0, 1], 0.9129, 0.375));
    const [wide, thin] = [1e-4, 1e-7].map((eps) => model.solve({ set: { eps } }).layers.at(-1)!);
    expect(Math.abs(thin.x - wide.x)).toBeLessThan(wide.width);
    expect(thin.width / wide.width / 1e-3).toBeCloseTo(1, 1);
  });

  it('finds a corner thinner than its first accuracy', () => {
    const problem = problemOf("eps*y'' + (y')^2 = 1", [0, 1], 1.745, 1.255, 1e-9);
    expectWithin(problem, (x) => 1 + Math.abs(x - 0.745), {}, [[0.745, 1e-9]]);
  });

  it('solves an equation with a delay', () => {
    const u = (x: string) => `(2 + sin(${x}) + exp(-abs(${x})/eps))`;
    const equation = `eps*y'' + y' - y*y(x - 0.3) = cos(x) - eps*sin(x) - ${u('x')}*${u('x - 0.3')}`;
    const problem = problemOf(equation, [0, 1], `y = ${u('x')}`, `y = ${u('x')}`, 1e-7);
    expectWithin(problem, (x) => 2 + sin(x) + exp(-x / 1e-7));
  });

  it('meets nonlinear end conditions', () => {
    const problem = problemOf(
      "eps^2*y'' = y - 1",
      [0, 1],
      "y^3 - eps*y' = 9",
      "y' + y^4 = 1",
      1e-5,
    );
    expectWithin(problem, (x) => 1 + exp(-x / 1e-5));
  });

  it("solves an equation that is nonlinear in y''", () => {
    expectWithin(problemOf("y'' + (y'')^3 = y + exp(3*x)", [0, 1], 1, 'e'), exp, { tol: 1e-11 });
  });

  it('stays on the near side of a pole', () => {
    const solution = solve(problemOf("eps*y'' = y/(y + 0.01)", [0, 1], "y' = 0", 1, 1e-12));
    // The first integral, with y = 0 at the left end.
    const slope = sqrt((2 * (1 - 0.01 * log(101))) / 1e-12);
    expect(solution.slopeAt(1) / slope).toBeCloseTo(1, 6);
  });

  it('finds a narrow feature in y', () => {
    const solution = solve(problemOf("y'' = exp(-((y - 0.37)/eps)^2)/eps", [0, 1], 0, 1, 1e-3));
    expect(solution.slopeAt(1) ** 2 - solution.slopeAt(0) ** 2).toBeCloseTo(2 * sqrt(Math.PI), 6);
  });

  it('finds where a jump in y lies', () => {
    const solution = solve(problemOf("y'' = sign(y - 0.3)", [0, 1], 0, 1));
    expect(solution.slopeAt(1) ** 2 - solution.slopeAt(0) ** 2).toBeCloseTo(2 * (0.7 - 0.3), 6);
  });
});

describe("Bratu's problem", () => {
  const problem = problemOf("y'' + eps*exp(y) = 0", [0, 1], 0, 0);
  /** The solution for the root of theta = sqrt(2*k)*cosh(theta/4) that Newton's method finds from `theta`. */
  const branch = (k: number, theta: number) => {
    for (let step = 0; step < 50; step++)
      theta -=
        (theta - sqrt(2 * k) * cosh(theta / 4)) / (1 - (sqrt(2 * k) * Math.sinh(theta / 4)) / 4);
    return (x: number) => -2 * log(cosh(((x - 0.5) * theta) / 2) / cosh(theta / 4));
  };

  it('gives the solution that the guess selects', () => {
    expectWithin(problem, branch(1, 1));
    expectWithin(problem, branch(1, 1), { guess: 0 });
    for (const guess of ['16*x*(1 - x)', '4*sin(pi*x)', '3'])
      expectWithin({ ...problem, guess }, branch(1, 11));
  });

  it('stays on the branch of an earlier solution', () => {
    const guess = compile(problem).solve({ guess: '16*x*(1 - x)' });
    expectWithin(problem, branch(2, 11), { guess, set: { eps: 2 } });
  });

  it('says how far it got where there is no solution', () => {
    const { code, message } = failureOf(problem, { set: { eps: 4 } });
    expect(code).toBe('no-convergence');
    // The fold is at 3.5138, and the easing also adds a little that holds y down.
    expect(Number(/derivative (\S+) times too large/.exec(message)![1])).toBeCloseTo(4 / 3.5138, 1);
    expect(message).toMatch(/guess/);
  });

  it('says so if it had to set the guess aside', () => {
    const { warnings } = expectWithin(problem, branch(1, 1), { guess: 1000 });
    expect(warnings).toEqual([expect.stringMatching(/guess led to no solution/)]);
  });
});

it.each([1e-2, 1e-4, 1e-8])('refuses a shock that could lie anywhere, at tol = %d', (tol) => {
  const problem = problemOf("eps*y'' + y*y' = 0", [-1, 1], -1, 1, 1e-3);
  const { message } = failureOf(problem, { tol, guess: 'tanh((x - 0.2)/(2*eps))' });
  expect(message).toMatch(/ill-conditioned/);
});
