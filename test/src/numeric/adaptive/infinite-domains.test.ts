import { expect, it } from 'vitest';
import { compile, solve } from '../../../../src/index.js';
import { refusal } from '../../../support/input.js';
import { expectSolved, on, solved, type Row } from './kind-support.js';
import { problemOf, refusalOf } from './system-support.js';

const { exp, cos, cosh, sin, sqrt, tanh } = Math;
const [HALF, BEYOND_ONE, WHOLE] = [on(0, 'inf'), on(1, 'inf'), on('-inf', 'inf')];
const DECAYS = 'y(0) = 1; y(inf) = 0';

it.each<Row>([
  ["y'' = y", 'y(-inf) = 0; y(2) = 1', (x) => exp(x - 2), on('-inf', 2)],
  ["1e-6*y'' - y' - 1e-3*y = 0", DECAYS, (x) => exp((-2e-3 * x) / (1 + sqrt(1 + 4e-9))), HALF],
  ["1e12*y'' = 6*y^2", DECAYS, (x) => (1 + x / 1e6) ** -2, HALF],
  ["y'' + 2/x*y' = 0", 'y(1) = 1; y(inf) = 0', (x) => 1 / x, BEYOND_ONE],
  ["y'' + 1.2/x*y' = 0", 'y(1) = 1; y(inf) = 0', (x) => x ** -0.2, BEYOND_ONE],
  ["1e-16*y'' = y - 1/(1 + x)", DECAYS, (x) => 1 / (1 + x), HALF],
  ["y' = y*(1 - y)", 'y(0) = 0.01', (x) => 1 / (1 + 99 * exp(-x)), HALF],
  ["y'' + 0.2*y' + 1.01*y = 0", "y(0) = 0; y'(0) = 1", (x) => exp(-x / 10) * sin(x), HALF],
  ["y'' = 2/(1 + x)^3", "y(0) = 0; y'(inf) = 1", (x) => (x * x) / (1 + x), HALF],
  ["y''' + y'' = 2", "y(0) = 1; y'(0) = -1; y''(0) = 3", (x) => x * x + exp(-x), HALF],
  ["y'' + 2*tanh(x)*y' = 0", 'y(-inf) = -1; y(inf) = 1', tanh, WHOLE],
  ["y'' = y - 2*y^3", "y'(0) = y(inf) = 0", (x) => 1 / cosh(x), { ...HALF, guess: 'exp(-x^2)' }],
  ["y''' + y*y'' - y'^2 = 0", "y(0) = y'(inf) = 0; y'(0) = 1", (x) => 1 - exp(-x), HALF],
  ["y'''' + 4*y = 0", "y(0) = 1; y''(0) = y(inf) = y'(inf) = 0", (x) => exp(-x) * cos(x), HALF],
  ["y'' = y + exp(-x)*(int(exp(-s)*y(s), s, 0, inf) - 1/2)", DECAYS, (x) => exp(-x), HALF],
  ["y' = exp(-x/2)*y(x/2) - y - exp(-x)", 'y(0) = 1', (x) => exp(-x), HALF],
  ["y' = 1 - y + y(50)/2", 'y(0) = 1', (x) => 2 - exp(-x), HALF],
  ["y'' = y - 1 + (y(2*x) - 1 - exp(-2*x))/3", "y(0) = 2; y'(inf) = 0", (x) => 1 + exp(-x), HALF],
  [
    "y'' = y - 1 + (1 + exp(-x - 1) - y(x + 1))/3",
    "y(0) = 2; y'(inf) = 0",
    (x) => 1 + exp(-x),
    HALF,
  ],
  ["1e-10*y'' + y' - y = 0", "y(0) = 1; y'(inf) = 0", (x) => exp(-x * (1e10 + 1)), HALF],
  // Two cut-offs agree long before these equations change.
  ["y'' = y - x/(x + 1e12)", "y(0) = 1; y'(inf) = 0", (x) => exp(-x) + x / (x + 1e12), HALF],
  [
    "y'' - y = (4*(x - 500)^2 - 3)*exp(-(x - 500)^2)",
    DECAYS,
    (x) => exp(-x) + exp(-((x - 500) ** 2)),
    HALF,
  ],
])('solves %s with %s', (...row) => void expectSolved(...row));

it('does not follow a straight fall past the value at which it stops', () => {
  const solution = solve(problemOf("y' = -y/(1e-10 + y)", 'y(0) = 1', HALF), { tol: 1e-5 });
  expect([0.5, 2, 10].map(solution.at)).toEqual([0.5, 0, 0].map((y) => expect.closeTo(y, 5)));
});

it('does not take the tangent after a fast equilibrium for an asymptote', () => {
  const problem = problemOf("1e-5*a' = b - a; b' = 1e5*(a - b) - b", 'a(0) = 1; b(0) = 0', HALF);
  expect(solve(problem, { tol: 1e-5 }).at(10)).toBeCloseTo(exp(-5) / 2, 5);
});

it.each([
  ["1e-3*y' = y(x - 1)/2 - y", 1.001],
  ["y' = y(x - 150)/2 - y", 151],
  ["y' = y(x - 1e5 - exp(-1e6*x))/2 - y", 1e5 + 1],
])('finds the echo in %s', (equation, x) =>
  expect(solved(equation, 'y(0) = 1', { ...HALF, history: 0 }).at(x)).toBeCloseTo(exp(-1) / 2, 7),
);

it('finds a narrow source that only interval arithmetic can place', () => {
  const solution = solved("y'' - y = -exp(-1e6*(sqrt(x) - 30)^2)", DECAYS, HALF);
  // Its mass is 0.06*sqrt(pi), and Green's function is exp(-|x - s|)/2.
  expect(solution.at(901) / (0.03 * sqrt(Math.PI) * exp(0.0009 - 1))).toBeCloseTo(1, 4);
});

// The values are the classical ones: Hiemenz's flow, von Karman's disc, a retarded wedge flow, free convection, a flame, the Thomas-Fermi atom.
it.each([
  [
    "f''' + f*f'' + 1 - f'^2 = 0",
    "f(0) = f'(0) = 0; f'(inf) = 1",
    (s) => s.derivativeAt(0, 2),
    1.2325876568,
  ],
  [
    "H' = -2*F; F'' = F^2 - G^2 + F'*H; G'' = 2*F*G + G'*H",
    'H(0) = F(0) = F(inf) = G(inf) = 0; G(0) = 1',
    (s) => s.at(Infinity),
    -0.8844741102,
  ],
  [
    "f''' + f*f'' - 0.15*(1 - f'^2) = 0",
    "f(0) = f'(0) = 0; f'(inf) = 1",
    (s) => s.derivativeAt(0, 2),
    0.2163614056,
  ],
  [
    "f''' + 3*f*f'' - 2*f'^2 + T = 0; T'' + 3*f*T' = 0",
    "f(0) = f'(0) = f'(inf) = T(inf) = 0; T(0) = 1",
    (s) => s.derivativeAt(0, 2),
    0.6421881644,
  ],
  ["y' = y^2 - y^3", 'y(0) = 1e-4', (s) => s.at(2e4), 1],
  ["y'' = y^(3/2)/sqrt(x)", DECAYS, (s) => s.at(1), 0.4240080521],
])('solves %s with no guess', (equations, conditions, read, value) => {
  const solution = solved(equations, conditions, HALF);
  expect([read(solution), solution.warnings]).toEqual([expect.closeTo(value, 8), []]);
});

it('finds the eigenvalue nearest its start', () => {
  const conditions = 'y(-inf) = y(inf) = 0; int(y^2, x, -inf, inf) = 1';
  const oscillator = solved("-y'' + x^2*y = E*y", conditions, { ...WHOLE, find: { E: 20.6 } });
  expect(oscillator.parameters.E).toBeCloseTo(21, 8);
  const morse = solved("25*(exp(-2*x) - 2*exp(-x))*y - y'' = E*y", conditions, {
    ...WHOLE,
    find: { E: -20 },
  });
  expect(morse.parameters.E).toBeCloseTo(-20.25, 7);
  const hydrogen = solved("-u''/2 - u/x = E*u", "u(0) = u(inf) = 0; u'(0) = 1", {
    ...HALF,
    find: { E: -0.12 },
  });
  expect(hydrogen.parameters.E).toBeCloseTo(-0.125, 9);
});

it.each(['inf', '+inf', '∞', '\\infty', 'oo', 'Infinity', Infinity])('reads the end %s', (end) => {
  const solution = solve({ equation: "y'' = y", domain: [0, end], left: 1, right: 0 });
  expect([solution.at(1), solution.at(1e300), solution.at(Infinity)]).toEqual([
    expect.closeTo(exp(-1), 9),
    0,
    0,
  ]);
  expect(solution.x.at(-1)).toSatisfy((end) => end >= 8 && end <= 10);
  expect(refusal(() => solution.at(-1)).reason).toBe('-1 is not in the domain [0, inf]');
});

it('starts from an earlier solution, on this domain or a finite one', () => {
  const pulse = { equation: "y'' = k^2*y - 2*y^3", parameters: { k: 1 }, left: "y' = 0", right: 0 };
  const model = compile({ ...pulse, domain: [0, 'inf'] });
  const first = model.solve({ guess: solve({ ...pulse, domain: [0, 4] }, { guess: 'sech(x)' }) });
  expect(model.solve({ set: { k: 1.2 }, guess: first }).at(0)).toBeCloseTo(1.2, 8);
  expect(solve({ ...pulse, domain: [0, 30] }, { guess: first }).at(0)).toBeCloseTo(1, 8);
});

const UNMET = /^the condition at infinity cannot be met/;

it.each([
  ["y'' = y", 'y(0) = y(inf) = 1', UNMET],
  ["y'' = sinh(y)", 'y(0) = y(inf) = 1', UNMET],
  ["y'' = y", 'y(0) = 1; y(inf) = 1e-4', UNMET],
  ["y'' = y'", DECAYS, UNMET],
  ["y'' = 0", DECAYS, UNMET],
  ["y'' + y'/(1 + x) = 0", DECAYS, UNMET],
  ["1e-20*y'' = y", "y(0) = y'(inf) = 1", UNMET],
  ["y' = 1/(1 + x)", 'y(0) = 1', /does not settle/],
  ["y'' = y", 'y(0) = 1', /an infinite end takes its conditions too/],
  ["y'' = y/(x - 50)", DECAYS, /not finite at x = 50/],
  ["y'' = y", 'y(0) = 1; y(inf - 1) = 0', /every number must be finite/],
  ["y'' = y + inf", DECAYS, /every number must be finite/],
  ["y'' = y", 'y(0) = 1; y(-inf) = 0', /outside the domain \[0, inf\]/],
])('refuses %s with %s', (equation, conditions, cause) =>
  expect(refusalOf(problemOf(equation, conditions, HALF)).reason).toMatch(cause),
);

it.each([
  ["y'' + 3*y' + 2*y = 0", DECAYS],
  ["y''/10 + y' + y = 0", 'y(0) = y(inf) = 0'],
  ["y'' + y' = 0", "y(0) = 1; y'(inf) = 0"],
])('warns that %s with %s has other solutions', (equation, conditions) =>
  expect(solved(equation, conditions, HALF).warnings).toEqual([
    expect.stringMatching(/do not choose one solution/),
  ]),
);
