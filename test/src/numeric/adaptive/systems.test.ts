import { describe, expect, it } from 'vitest';
import { compile, solve } from '../../../../src/index.js';
import { attempt, failed } from '../../../../src/numeric/attempt.js';
import { errorOf } from './manufactured.js';
import { manufacturedSystem } from './manufactured-systems.js';
import { expectWithin, problemOf, refusalOf } from './system-support.js';

const { PI, sin, exp, sqrt, tanh } = Math;

it.each([
  ['linear', 0, 30, false],
  ['nonlinear', 300, 308, true],
])('keeps its promise on random %s systems', (_, first, last, isNonlinear) => {
  let refused = 0;
  for (let seed = first; seed < last; seed++) {
    const { problem, exact, found, features } = manufacturedSystem(seed, isNonlinear);
    const model = compile(problem);
    for (const tol of [1e-4, 1e-8]) {
      const [solution, where] = [attempt(() => model.solve({ tol })), `seed ${seed}, tol ${tol}`];
      if (failed(solution)) {
        // Mixing can leave an unknown to the last digits of a condition on a steep derivative.
        expect([solution.code, ++refused], where).toEqual(['ill-conditioned', 1]);
        continue;
      }
      exact.forEach((truth, j) => {
        const { error, height } = errorOf(solution.of(`u${j}`), truth, features);
        expect(error, where).toBeLessThanOrEqual(tol * height);
      });
      for (const name in found)
        expect(Math.abs(solution.parameters[name] / found[name] - 1), where).toBeLessThan(tol);
    }
  }
});

describe('a problem with no solution, or with many', () => {
  const NO_FLUX = "u'(0) = 0; u'(1) = 0; v'(0) = 0; v'(1) = 0";
  const ZERO_ENDS = 'u(0) = 0; u(1) = 0; v(0) = 0; v(1) = 0';

  it.each([
    ['a forced resonance', "u' = v; v' = 1 - pi^2*u", 'u(0) = 0; u(1) = 0'],
    ['a free constant under periodic ends', "y'' = sin(2*pi*x)", "y(0) = y(1); y'(0) = y'(1)"],
    ['a source that periodic ends cannot balance', "y'' = 1", "y(0) = y(1); y'(0) = y'(1)"],
    ['one condition twice', "u'' = v; v'' = u + 1", 'u(0) = 0; 2*u(0) = 0; v(0) = 1; v(1) = 1'],
    ['a conserved sum', "1e-6*u'' - u + v = x; 1e-6*v'' + u - v = -x", NO_FLUX],
    ['a resonance in an unknown that is 0', "u'' = 1; v'' + pi^2*v = 0", ZERO_ENDS],
    ['a free beam', "y'''' = 1", "y''(0) = 0; y'''(0) = 0; y''(1) = 0; y'''(1) = 0"],
    ['a fast mode fixed at the wrong end', "1e-3*y' = y - sin(x) + 1e-3*cos(x)", 'y(0) = 0'],
  ])('is singular: %s', (_, equations, conditions) => {
    expect(refusalOf(problemOf(equations, conditions)).code).toBe('singular');
  });

  it('is singular where two constants do the work of one', () => {
    const conditions = "y(0) = 0; y(1) = 0; y'(0) = 1; y'(1) = -1";
    expect(refusalOf(problemOf("y'' = c - d", conditions, { find: { c: 0, d: 0 } })).code).toBe(
      'singular',
    );
  });

  it('is refused past the fold of a nonlinear system', () => {
    expect(refusalOf(problemOf("u' = v; v' = -4*exp(u)", 'u(0) = 0; u(1) = 0')).code).toBe(
      'no-convergence',
    );
  });

  it('is refused with the place where it blows up', () => {
    expect(refusalOf(problemOf("y' = 1 + 4*y^2", 'y(0) = 0')).message).toMatch(
      /as far as 0\.78539.*blow up/,
    );
  });

  it('is refused where a delay makes a mode grow that the solution barely shows', () => {
    const problem = problemOf("1e-3*y' = 1 - y(x - 2e-3)", 'y(0) = 1 + 1e-12', { history: 1 });
    expect(refusalOf(problem).code).toMatch(/singular|ill-conditioned/);
  });

  it.each(["u' + v' = u; 2*u' + 2*v' = v", "u' + v' = u; u' + 2*x*v' = v"])(
    'is unsupported where the highest derivatives cannot be solved for: %s',
    (equations) => {
      const { code, message } = refusalOf(problemOf(equations, 'u(0) = 1; v(0) = 1'));
      expect([code, message]).toEqual([
        'unsupported',
        expect.stringContaining('highest derivatives'),
      ]);
    },
  );
});

describe('a linear problem with no source', () => {
  const ENDS = 'y(0) = 0; y(1) = 0';

  it.each([
    ["y'' + 10*y = 0", ENDS],
    ["y'' + 39*y = 0", ENDS],
    ["y' = 1e6*v; v' = -1e-5*y", ENDS],
    ["y'''' = 500*y", `${ENDS}; y'(0) = 0; y'(1) = 0`],
  ])('points to find close to a resonance: %s', (equations, conditions) => {
    const { y, warnings } = solve(problemOf(equations, conditions));
    expect([Math.max(...y.map(Math.abs)), warnings]).toEqual([
      0,
      [expect.stringContaining('"find"')],
    ]);
  });

  it('points to find at one', () => {
    expect(refusalOf(problemOf("y'' + pi^2*y = 0", ENDS)).message).toContain('"find"');
  });

  it.each(["y'' + 22*y = 0", "1e-6*y'' - y' = 0", "y' = v; 1e-6*v' = v", "y' = v; 1e-6*v' = y"])(
    'says nothing far from one: %s',
    (equations) => expect(solve(problemOf(equations, ENDS)).warnings).toEqual([]),
  );
});

describe('an unknown that is 0', () => {
  it('is exactly so if nothing drives it', () => {
    const ends = 'u(0) = 1; u(1) = 0; v(0) = 0; v(1) = 0';
    for (const problem of [
      problemOf("1e-6*u'' - u + 1e3*v = 1; 1e-6*v'' - v = 0", ends),
      problemOf("u'' = u^2 + v; v'' = u*v", ends, { guess: { v: 'x*(1 - x)' } }),
    ]) {
      const solution = solve(problem);
      expect([Math.max(...solution.of('v').y.map(Math.abs)), solution.warnings]).toEqual([0, []]);
    }
  });

  it('is warned of if terms cancel to give it', () => {
    const problem = problemOf("u' = cos(x); v'' = u - sin(x)", 'u(0) = 0; v(0) = 0; v(1) = 0');
    const solution = expectWithin(problem, sin);
    expect(solution.warnings).toEqual([expect.stringMatching(/^v is 0 as far as rounding/)]);
    expect(Math.abs(solution.of('v').at(0.5))).toBeLessThan(solution.of('v').errorEstimate!);
  });
});

describe('find', () => {
  it.each([
    [8, 1],
    [37, 2],
    [250, 5],
  ])('with no guess gives the eigenvalue nearest %d', (lambda, mode) => {
    const conditions = 'y(0) = 0; y(1) = 0; int(y(s)^2, s, 0, 1) = 1';
    const { parameters } = solve(problemOf("y'' + lambda*y = 0", conditions, { find: { lambda } }));
    expect(parameters.lambda / (mode * PI) ** 2).toBeCloseTo(1, 8);
  });

  it('gives an eigenvalue of 0', () => {
    const problem = problemOf("y'' + lambda*y = 0", "y'(0) = 0; y'(1) = 0; y(0) = 1", {
      find: { lambda: 1 },
    });
    expect(Math.abs(solve(problem).parameters.lambda)).toBeLessThan(1e-13);
  });
});

it('finds a turning point that only the determinant shows', () => {
  // The sum and the difference of the unknowns have their turning points at -0.2 and 0.3.
  const equations =
    "1e-8*u'' + (x - 0.05)*u' + 0.25*v' = 0; 1e-8*v'' + 0.25*u' + (x - 0.05)*v' = 0";
  const problem = problemOf(equations, 'u(-1) = 0; u(1) = 2; v(-1) = 0; v(1) = 0', {
    domain: [-1, 1],
  });
  const v = solve(problem).of('v');
  for (const [x, value] of [
    [-0.21, 0],
    [-0.2, 0.5],
    [0, 1],
    [0.3, 0.5],
    [0.31, 0],
  ])
    expect(v.at(x)).toBeCloseTo(value, 8);
});

it('keeps five slow modes beside a layer that shows only in high derivatives', () => {
  const conditions = "y(0) = 0; y'(0) = 0; y''(0) = 0; y'''(0) = 7; y(1) = 0; y'(1) = 1";
  expectWithin(problemOf("1e-12*y'''''' + y''''' = 0", conditions), (x) => x ** 4 - x ** 3);
});

it('gives each derivative of a clamped string in its layer', () => {
  const conditions = "y(0) = 0; y'(0) = 0; y(1) = 1 - 1e-7; y'(1) = 1";
  const { derivativeAt } = solve(problemOf("1e-14*y'''' = y''", conditions), { tol: 1e-5 });
  expect(derivativeAt(1e-7, 1)).toBeCloseTo(1 - exp(-1), 5);
  expect(derivativeAt(1e-7, 2) * 1e-7).toBeCloseTo(exp(-1), 5);
});

describe('piecewise', () => {
  it('is as sharp as a layer at its edge', () => {
    const problem = problemOf("1e-10*y' + y = piecewise(1, x <= 0.3, 2)", 'y(0) = 1');
    expectWithin(problem, (x) => (x <= 0.3 ? 1 : 2 - exp(-(x - 0.3) / 1e-10)));
  });

  it('has a narrow feature sought within its own piece', () => {
    const source = 'piecewise(3.75*sqrt(0.5 - x), x < 0.5, 1e7*exp(-(x - 0.5)/1e-7))';
    const problem = problemOf(`y'' = ${source}`, "y(0.5) = 0; y'(0.5) = 0");
    const exact = (s: number) => (s < 0 ? s * s * sqrt(-s) : s + 1e-7 * (exp(-1e7 * s) - 1));
    expectWithin(problem, (x) => exact(x - 0.5));
  });
});

describe('a threshold that the solution passes only near its peak', () => {
  it('is found at each of five peaks', () => {
    const equations = "u'' = -u; z' = heaviside(u - 0.999)";
    const z = solve(problemOf(equations, "u(0) = 0; u'(0) = 1; z(0) = 0", { domain: [0, 30] })).of(
      'z',
    );
    expect(z.at(30) / (10 * Math.acos(0.999))).toBeCloseTo(1, 7);
  });

  it('is found by the scalar element too', () => {
    // Within the contact y is a cosh, and outside it a parabola. They are matched at its edge.
    const [k, level] = [100, 0.2499];
    const slopeGap = (d: number) => level / (0.5 - d) - (0.5 - d) - (2 / k) * tanh(k * d);
    let [low, high] = [0, 0.02];
    while (high - low > 1e-15) {
      const middle = (low + high) / 2;
      [low, high] = slopeGap(middle) < 0 ? [middle, high] : [low, middle];
    }
    const { at } = solve(problemOf("y'' = -2 + 1e4*max(y - 0.2499, 0)", 'y(0) = 0; y(1) = 0'));
    expect(at(0.5)).toBeCloseTo(level + (2 / k ** 2) * (1 - 1 / Math.cosh(k * low)), 9);
  });
});

it('places a condition inside a layer more exactly than a double could', () => {
  const { at } = solve(
    problemOf("1e-10*u'' = u'", 'u(0) = 0; u(1 - eps) = 1', { parameters: { eps: 1e-10 } }),
  );
  expect(at(1)).toBeCloseTo(Math.E, 8);
});

it('follows a layer past the finer mesh of another, since its high derivatives would reach far', () => {
  const { problem, exact, features } = manufacturedSystem(2154);
  const { error, height } = errorOf(solve(problem, { tol: 1e-4 }).of('u2'), exact[2], features);
  expect(error / height).toBeLessThan(1e-4);
});
