import { describe, expect, it } from 'vitest';
import { erf } from '../../../../generator/language/digits/erf.js';
import { compile, solve } from '../../../../src/index.js';
import { expectWithin, failureOf, problemOf } from './support.js';

const { abs, exp, log, sqrt, PI } = Math;

describe('features that no sample would see', () => {
  it('finds a spike in a coefficient, away from every round number', () => {
    const exact = 'y = (x - 0.0371)/sqrt(eps + (x - 0.0371)^2)';
    const equation = "y'' + 3*eps*y/(eps + (x - 0.0371)^2)^2 = 0";
    const problem = problemOf(equation, [-0.1, 0.1], exact, exact, 1e-10);
    expectWithin(problem, (x) => (x - 0.0371) / sqrt(1e-10 + (x - 0.0371) ** 2));
  });

  it('finds every tooth of a comb of spikes', () => {
    // Each spike has the mass sqrt(pi)/9, to within a part in 1/eps.
    const problem = problemOf(
      "y'' = exp(-sin(9*x)^2/eps)/sqrt(eps)",
      [0.1, 2],
      'y = 0',
      "y' = 0",
      1e-12,
    );
    const teeth = [1, 2, 3, 4, 5].map((k) => (k * PI) / 9);
    const solution = solve(problem);
    expect(solution.slopeAt(0.2)).toBeCloseTo((-teeth.length * sqrt(PI)) / 9, 7);
  });

  it('finds a narrow box between two jumps', () => {
    const equation = "y'' = heaviside(x - 0.5)*heaviside(0.5 + eps - x)/eps";
    const solution = solve(problemOf(equation, [0, 1], 0, 0, 2 ** -30));
    expect(solution.at(0.25)).toBeCloseTo(-0.125, 8);
  });

  it('finds a spike in a history', () => {
    const history = 'y = exp(-((x + 0.37)/1e-6)^2)/1e-6';
    const solution = solve(problemOf("y'' = y(x - 1)", [0, 1], history, 0));
    expect(solution.at(0.5)).toBeCloseTo(-sqrt(PI) * 0.5 * 0.37, 8);
  });

  it('takes a jump through infinity as a jump', () => {
    const solution = solve(problemOf("y'' = acot(x - 0.5)", [0, 1], 0, 0));
    // The integral of acot from 0 to 1/2.
    const rise = 0.5 * Math.atan(2) + 0.5 * log(1.25);
    expect(solution.slopeAt(1) - solution.slopeAt(0.5)).toBeCloseTo(rise, 8);
  });
});

describe('hard places', () => {
  it.each([1e-6, 1e-10, 1e-12])('keeps the tail of a turning point layer, eps = %d', (eps) => {
    const problem = problemOf("eps*y'' + x*y' = 0", [-1, 1], 0, 2, eps);
    expectWithin(problem, (x) => 1 + erf(x / sqrt(2 * eps)), { tol: 1e-12 });
  });

  it('keeps the digits of a coefficient that nearly vanishes at 1', () => {
    const problem = problemOf("(eps + 1 - x)*y'' - y' = 0", [0, 1], 1, 0, 1e-12);
    expectWithin(problem, (x) => log(1 + (1 - x) / 1e-12) / log(1 + 1e12), { tol: 1e-10 });
  });

  it('keeps rounding under the tolerance where the problem magnifies it', () => {
    const end = 'y = 1/(1 + eps)';
    for (let eps = 2e-11; eps < 1e-10; eps *= 1.2) {
      const problem = problemOf("(eps + x^2)*y'' + 4*x*y' + 2*y = 0", [-1, 1], end, end, eps);
      expectWithin(problem, (x) => 1 / (eps + x * x), { tol: 1e-9 });
    }
  });

  it.each([1e-200, 1e200])('does not depend on the size of y, %d', (size) => {
    const problem = problemOf("eps*y'' + y' = 0", [0, 1], size, 0, 1e-9);
    expectWithin(problem, (x) => size * exp(-x / 1e-9));
  });

  it('follows 160 waves', () => {
    const problem = problemOf("eps^2*y'' + y = 1", [0, 1], 0, 0, 1e-3);
    const { layers } = expectWithin(problem, (x) => 1 - Math.cos((x - 0.5) / 1e-3) / Math.cos(500));
    expect(layers).toEqual([]);
  });

  it('returns 0 when that is the solution', () => {
    const solution = solve(problemOf("eps*y'' + y' - y = 0", [0, 1], 0, 0, 1e-6));
    expect(Math.max(...solution.y.map(abs))).toBe(0);
  });

  it.each([
    ["eps*y'' + (1 + x)*y' - y = x", [0, 1]],
    ["eps*y'' - (2 + x)*y = 1", [0, 1]],
    ["eps*y'' + x*y' - 0.5*y = 0", [-1, 1]],
  ] as [string, [number, number]][])(
    'needs about log(1/eps) elements for %s',
    (equation, domain) => {
      const model = compile(problemOf(equation, domain, 1, 2));
      for (const digits of [2, 4, 6, 8, 10, 12])
        expect(model.solve({ set: { eps: 10 ** -digits } }).x.length).toBeLessThan(24 + 4 * digits);
    },
  );
});

describe('shifts', () => {
  it('solves the mirror image of a delayed slope as well at 1 as at 0', () => {
    const eps = 2 ** -33;
    const left = solve(problemOf("eps*y'' + y'(x - 0.2*eps) - y = 0", [0, 1], 1, 1, eps));
    const right = problemOf("eps*y'' - y'(x + 0.2*eps) - y = 0", [0, 1], 1, 1, eps);
    expectWithin(right, (x) => left.at(1 - x), {}, [[1, eps]]);
  });

  it('sees the transient of a short shift at an end with no layer', () => {
    const problem = problemOf("eps*y'' - y'(x - 0.5*eps) - y = 0", [0, 1], 1, -1, 1e-3);
    expectWithin(problem, solve(problem, { tol: 1e-12 }).at);
  });

  it('follows a layer through all its echoes', () => {
    // Away from the layers, y = (y(x - 0.05) - 1)/2 steps down from the history.
    const solution = solve(problemOf("eps*y'' - 2*y + y(x - 0.05) = 1", [0, 1], 1, 0, 1e-9));
    for (let k = 1; k <= 20; k++)
      expect(solution.at(0.05 * k - 0.025)).toBeCloseTo(2 ** (1 - k) - 1, 8);
  });

  it('solves waves under two long shifts, which link every element to others', () => {
    const wave = (x: string) => `sin(600*(${x}))`;
    const source = `0.64*${wave('x')} + 0.25*${wave('x - 0.3')} + 0.1*${wave('x + 0.17')}`;
    const equation = `eps^2*y'' + 0.25*y(x - 0.3) + 0.1*y(x + 0.17) + y = ${source}`;
    const end = `y = ${wave('x')}`;
    expectWithin(problemOf(equation, [0, 1], end, end, 1e-3), (x) => Math.sin(600 * x));
  });

  it('takes a shift of 0 as no shift', () => {
    const problem = problemOf("1e-8*y'' - y(x - eps) = 0", [0, 1], 1, 0, 0);
    expectWithin(problem, (x) => exp(-x / 1e-4));
  });

  it('solves the reduced equation when asked to, and that is another one', () => {
    const problem = problemOf("eps^2*y'' - 2*y(x - 0.3*eps) - y = 1", [0, 1], 1, 0, 1e-6);
    const reduced = solve({ ...problem, equation: "eps^2*y'' + 0.6*eps*y' - 3*y = 1" });
    expectWithin(problem, reduced.at, { shifts: 'taylor' });
    expect(abs(solve(problem).at(5e-7) - reduced.at(5e-7))).toBeGreaterThan(1e-3);
  });
});

describe('what a result says', () => {
  it('gives the slope inside a layer too low to show in y', () => {
    const solution = solve(problemOf("eps*y'' + y' = 1", [0, 1], "y' = 0", 1, 1e-12));
    for (const widths of [0, 0.5, 1, 3, 1e6])
      expect(solution.slopeAt(widths * 1e-12)).toBeCloseTo(1 - exp(-widths), 5);
  });

  it.each([
    ["eps*y'' - 2*y' = 0", [['right', 1, 5e-9]]],
    [
      "eps*y'' - 4*y = 0",
      [
        ['left', -1, 5e-5],
        ['right', 1, 5e-5],
      ],
    ],
    ["eps*y'' + 2*(x - 0.3)*y' = 0", [['interior', 0.3, 1e-4]]],
    ["eps*y'' + 2*x*y' - 2*y = 0", [['interior', 0, 1e-4]]],
    ["y'' = (4*x^2/eps - 2)*exp(-x^2/eps)/eps", [['interior', 0, 1e-4]]],
    ["y'' + y = x", []],
  ] as [string, [string, number, number][]][])('places the layers of %s', (equation, expected) => {
    const { layers } = solve(problemOf(equation, [-1, 1], 1, 2, 1e-8));
    expect(layers.map(({ kind }) => kind)).toEqual(expected.map(([kind]) => kind));
    expected.forEach(([, x, width], k) => {
      expect(abs(layers[k].x - x)).toBeLessThan(0.1 * width);
      expect(abs(layers[k].width / width - 1)).toBeLessThan(0.1);
    });
  });

  it('has enough nodes to plot, even where one element would do', () => {
    const { x, y } = solve(problemOf("y'' = -8", [0, 1], 0, 0));
    expect(x.length).toBeGreaterThan(16);
    expect(Math.max(...y)).toBeCloseTo(1, 12);
  });

  it('is not changed by a later solve', () => {
    const model = compile(problemOf("eps*y'' + y' = 0", [0, 1], 1, 0, 0.01));
    const first = model.solve();
    const before = first.at(0.013);
    model.solve({ set: { eps: 1e-5 } });
    expect(first.at(0.013)).toBe(before);
  });
});

describe('refusals', () => {
  it.each([
    ['a resonance', problemOf("y'' + pi^2*y = 1", [0, 1], 0, 0)],
    ['a resonance that nothing excites', problemOf("y'' + pi^2*y = 0", [0, 1], 0, 0)],
    ['a resonance with many solutions', problemOf("y'' + 4*pi^2*y = 1", [0, 1], 0, 0)],
    ['ends that a straight line meets', problemOf("y'' = 0", [0, 1], 1, "y' = y")],
    [
      'ends that a straight line meets, with a source',
      problemOf("y'' = 1", [0, 1], "y + y' = 0", 0),
    ],
    ['a free constant', problemOf("y'' = cos(pi*x)", [0, 1], "y' = 0", "y' = 0")],
    ['a repelling turning point', problemOf("eps*y'' - x*y' = 0", [-1, 1.1], 1, 2, 1e-6)],
    [
      'two modes that decay the same way',
      problemOf("eps^2*y'' + 3*eps*y' + 2*y = 1", [0, 1], 1, 0.5, 1e-3),
    ],
    ['a slope given upstream', problemOf("eps*y'' + y' = 0", [0, 1], 1, "y' = 1e-9", 1e-4)],
  ])('calls %s singular or ill-conditioned, at any tolerance', (_, problem) => {
    for (const tol of [1e-2, 1e-8]) {
      const { exitCode, message } = failureOf(problem, { tol });
      expect(exitCode).toBe(3);
      expect(message).toMatch(/singular|ill-conditioned/);
    }
  });

  it('names a tolerance that a nearly singular problem can meet', () => {
    const problem = problemOf("y'' + (pi + eps)^2*y = 1", [0, 1], 0, 0, 1e-9);
    const { code, message } = failureOf(problem);
    expect(code).toBe('ill-conditioned');
    const tol = Number(/Try a tolerance of (\S+)/.exec(message)![1]);
    const k = PI + 1e-9;
    expectWithin(problem, (x) => (1 - Math.cos(k * (x - 0.5)) / Math.cos(k / 2)) / k ** 2, { tol });
  });

  it.each([
    problemOf("y'' = 0", [0, 1], 0, "y' = 1.0000000001*y + 1"),
    problemOf("y'' = 1e-12*y", [0, 1], 1, "y' = y"),
  ])('counts the rounding of the condition $right', (problem) => {
    expect(failureOf(problem).code).toBe('ill-conditioned');
  });

  it.each(['heaviside(x + 0.25)', 'sign(x)'])('refuses the slope of the history %s', (history) => {
    const problem = problemOf("y'' = y'(x - 0.5)", [0, 1], `y = ${history}`, 1);
    expect(failureOf(problem).message).toMatch(/history jumps/);
  });

  it('refuses a delay long enough to make a mode grow, though the solution barely shows it', () => {
    const problem = problemOf("eps*y'' - y'(x - 6*eps) - y = 0", [0, 1], 1, -1, 1e-7);
    expect(failureOf(problem, { tol: 1e-4 }).exitCode).toBe(3);
  });

  it('refuses a layer thinner than the doubles at its place, and solves it at 0', () => {
    expect(failureOf(problemOf("eps*y'' - y' = 0", [0, 1], 0, 1, 1e-20)).code).toBe(
      'layer-too-thin',
    );
    expectWithin(problemOf("eps*y'' - y' = 0", [-1, 0], 0, 1, 1e-20), (x) => exp(x / 1e-20));
  });

  it('refuses more waves than the mesh can hold', () => {
    expect(failureOf(problemOf("eps*y'' + y = 1", [0, 1], 0, 0, 1e-14)).code).toBe('mesh-limit');
  });
});
