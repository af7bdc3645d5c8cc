import { describe, expect, it } from 'vitest';
import { solve } from '../../../../src/index.js';
import { expectWithin, problemOf } from './system-support.js';

const { PI, sin, cos, exp, sqrt, tanh } = Math;

describe('conditions all at one end', () => {
  it('follows a pendulum through many swings, from either end', () => {
    for (const end of [0, 40]) {
      const conditions = `y(${end}) = 2; y'(${end}) = 0`;
      const { at, slopeAt } = solve(problemOf("y'' + sin(y) = 0", conditions, { domain: [0, 40] }));
      for (const x of [1, 17, 39]) expect(slopeAt(x) ** 2 / 2 - cos(at(x))).toBeCloseTo(-cos(2), 7);
    }
  });

  it('follows a nonlinear layer', () => {
    expectWithin(problemOf("1e-9*y' = 1 - y^2", 'y(0) = 0'), (x) => tanh(1e9 * x));
  });

  it('reads a delay from the windows before', () => {
    const source = 'cos(x) + (2 + sin(x))*(2 + sin(x - 1))';
    const more = { domain: [0, 9], history: '2 + sin(x)' };
    expectWithin(
      problemOf(`y' + y*y(x - 1) = ${source}`, 'y(0) = 2', more),
      (x) => 2 + sin(x),
      1e-6,
    );
  });
});

describe('a solution that spans many powers of ten', () => {
  it.each([1e-4, 1e-8])('grows from its condition, at tol = %d', (tol) => {
    expectWithin(problemOf("y' = y", 'y(0) = 1', { domain: [0, 50] }), exp, tol);
    const logistic = problemOf("y' = y*(1 - y)", 'y(0) = 1e-20', { domain: [0, 400] });
    expectWithin(logistic, (x) => 1 / (1 + 1e20 * exp(-x)), tol);
  });

  it('gives a tiny constant its own digits', () => {
    const problem = problemOf("u'' = 3600*u", "u(0) = 1; u'(1) = 0; u(1) = q", { find: { q: 0 } });
    expect(solve(problem, { tol: 1e-4 }).parameters.q * Math.cosh(60)).toBeCloseTo(1, 4);
  });

  it('decays past the range of doubles', () => {
    const s = solve(problemOf("s' = -s/(0.01 + s)", 's(0) = 1', { domain: [0, 200] })).at(1);
    expect(s + 0.01 * Math.log(s)).toBeCloseTo(0, 7);
  });
});

it('marches through a narrow feature in a slope', () => {
  const equations = "u'' = 1; z' = 1 + 100*exp(-((u' - 0.37)/0.01)^2)";
  const z = solve(problemOf(equations, "u(0) = 0; u'(0) = 0; z(0) = 0")).of('z');
  expect(z.at(1)).toBeCloseTo(1 + sqrt(PI), 8);
});
