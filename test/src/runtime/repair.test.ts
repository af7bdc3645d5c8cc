import { describe, expect, it } from 'vitest';
import { adaptiveSource } from '../../../generator/emit/specialise/adaptive/kernel.js';
import { parseProblem } from '../../../generator/language/problem/parse.js';
import { solve } from '../../../src/index.js';
import { refusal } from '../../support/input.js';

const posed = (equation: string, more = {}) => ({
  equation,
  domain: [0, 1],
  left: 0,
  right: 0,
  ...more,
});

function expectRight(problem, x: number, value: number) {
  const solution = solve(problem);
  expect(solution.warnings).toEqual([]);
  expect(solution.at(x) / value).toBeCloseTo(1, 7);
}

describe('digits that doubles lose are found again', () => {
  it.each([
    ['a source', posed("y'' = (sin(1e-7*x) - 1e-7*x)*1.2e23"), 0.5 - 0.5 ** 5],
    ['a constant', posed("y'' = (k - 1)*1e13", { parameters: { k: 0.9999999999992 } }), 1],
    [
      'a function of y',
      posed("y'' = 2*(sqrt(1 + y) - 1)", { left: 1e-17 }),
      0.5e-17 / Math.cosh(0.5),
    ],
    ['an edge', posed("y'' = 8*heaviside(sqrt(1 + 1e-14*x) - 1 - 0.25e-14)"), -0.5],
    [
      'like terms',
      posed("y'' = 1e13*(a*y^2 - y^2)/y^2", {
        left: 2,
        right: 2,
        parameters: { a: 1.0000000000008 },
      }),
      1,
    ],
    ['a condition', posed("y'' = 0", { right: 'sqrt(1 + y) - 1 = 1e-18' }), 1e-18],
    ['the top of a feature', posed("y'' = 1e-12/(1e-12 + x^2 - 0.6*x + 0.09)^1.5"), -0.3],
    [
      'a system',
      {
        equations: ["u' = v", "v' = cosh(x + 40) - sinh(x + 40)"],
        domain: [0, 1],
        left: ['u = 0', 'v = 0'],
      },
      Math.exp(-40) * (Math.exp(-0.5) - 0.5),
    ],
    [
      'a history',
      {
        equation: "y' = y(x - 1)",
        domain: [0, 1],
        conditions: 'y(0) = 0',
        history: 'sqrt(1 + 1e-20*x) - 1',
      },
      -0.1875e-20,
    ],
    [
      'an integrand',
      { equation: "y' = int((sqrt(1 + 1e-20*s) - 1)*2e20*y(s), s, 0, 1)", domain: [0, 1], left: 1 },
      1.375,
    ],
  ])('in %s', (_, problem, value) => expectRight(problem, 0.5, value));
});

it('does not go on working out a source that is 0 by an identity', () => {
  const problem = posed("1e-6*y'' + y = sin(x)^2 + cos(x)^2 - 1", { right: 'sin(1000)' });
  expectRight(problem, 0.5, Math.sin(500));
});

describe('what is finite is evaluated', () => {
  const w = { parameters: { w: 1e-11 } };
  it.each([
    [posed("y'' = 8*(exp(x) - 1 - x)/(expm1(x) - x)"), -1],
    [posed("y'' = y/(exp(y) - 1)*(exp(y) - 1)/y*8"), -1],
    [posed("y'' = cosh(x/w)/cosh(0.6/w)/w^2", { ...w, domain: [0, 0.6] }), -5 / 6],
    [posed("y'' = 2^(x/w)/2^(1/w)*(log(2)/w)^2", w), -0.5],
    [posed("((1 + 2/(1 + exp((0.3 - x)/w)))*y')' = 0", { ...w, right: 1 }), 11 / 16],
    [posed("y'' = 2.01*1.01*(1 - x)^0.01"), 0.5 ** 2.01 - 0.5],
    [posed("y'' = 3.75*heaviside(x - 0.5)*sqrt(x - 0.5)"), -(0.5 ** 3.5)],
    [posed("y'' = 8 + heaviside(y - 1)*sqrt(y - 1)"), -1],
  ])('%j', (problem, value) => expectRight(problem, 0.5, value));

  it('but no limit is taken in a condition, where 0/0 would fold to 0', () => {
    expect(refusal(() => solve(posed("y'' = 0", { left: 'y = x/sin(x)' }))).reason).toContain(
      'write that limit, 1, in its place',
    );
  });

  it('but not by a named scheme, which says so', () => {
    const { reason } = refusal(() =>
      solve(posed("y'' + y' = log(1 + exp(1000*x))"), { scheme: 'ilin' }),
    );
    expect(reason).toContain('Name no scheme');
  });

  it.each(['1/(x - 0.5 - sin(x - 0.5))', 'heaviside(x - 0.4)*sqrt(x - 0.5)'])(
    'and %s is not',
    (source) => {
      expect(refusal(() => solve(posed(`y'' = ${source}`))).reason).toContain('not finite');
    },
  );
});

describe('a feature at the limit of doubles', () => {
  it.each([
    posed("y'' = heaviside(1e-12 - abs(x - 0.3))*5e11"),
    posed("y'' = heaviside(1e-40 - (x - 0.3)^2)*5e19"),
    posed("y'' = (tanh((x - 0.3)/1e-12) - tanh((x - 0.3000000001)/1e-12))*5e9"),
    posed("(piecewise(1e-13, 0.3 < x < 0.3 + 1e-13, 1)*y')' = 0", { right: 1 }),
    {
      equation: "y' = y(x - 1)",
      domain: [0, 1],
      conditions: 'y(0) = 0',
      history: 'heaviside(1e-12 - abs(x + 0.3))',
    },
  ])('gets a warning if its edges round: %j', (problem) => {
    expect(solve(problem).warnings).toEqual([expect.stringContaining('rounding its edges')]);
  });

  it('gets none if they do not, or if it does not matter', () => {
    expectRight(posed("y'' = heaviside(2^-40 - abs(x - 0.5))*2^39"), 0.25, -0.125);
    expectRight(posed("y'' = heaviside(1e-20 - abs(x))*5e19", { domain: [-1, 1] }), 0.5, -0.25);
    expectRight(posed("y'' = 8 + heaviside(1e-12 - abs(x - 0.3))"), 0.5, -1);
  });

  it.each(['exp(-((x - 1/3 - 0.1)/1e-20)^2)', '1/(1 + ((x - 1/3 - 0.1)/1e-20)^2)'])(
    'is refused if it lies between two doubles: %s',
    (pulse) =>
      expect(refusal(() => solve(posed(`y'' = 1e20*${pulse}`))).code).toBe('layer-too-thin'),
  );
});

it.each([
  [{ parameters: { erfc: 4 } }, "y'' = erfc(1 + 1)"],
  [{ functions: { 'expm1(u)': '4*u', 'log1p(x)': '0' } }, "y'' = expm1(2) + log1p"],
])('a name of the file wins over a new function: %j', (names, equation) => {
  expectRight(posed(equation, names), 0.5, -1);
});

it('shows the equation as typed', () => {
  expect(solve(posed("y'' = exp(y) - 1")).equation).toBe("y'' = exp(y) - 1");
});

it.each([
  "y'' + (1 + x^2)*y' - (2 + sin(x))*y = exp(-x)",
  "y'' + y*y' = y^3 - y",
  "y'' + exp(y) = 0",
])('does not watch %s', (equation) =>
  expect(adaptiveSource(parseProblem(posed(equation))).data?.formulas).toBeUndefined(),
);
