import { expect, it } from 'vitest';
import { compile, solve } from '../../../../src/index.js';
import { refusal } from '../../../support/input.js';
import { expectSolved, on, solved, type Row } from './kind-support.js';
import { problemOf, refusalOf } from './system-support.js';

const { cos, exp, sin, sqrt, PI } = Math;
const [ENDS, ONES] = ['y(0) = 0; y(1) = 1', 'y(0) = y(1) = 1'];
const [line, one] = [(x: number) => x, () => 1];
const THIN = { parameters: { w: 1e-10 } };

it.each<Row>([
  ["y' = 1 - int(y(s), s, 0, x)", 'y(0) = 0', sin, on(0, 10)],
  ["y' = int(y(s), s, x, 1) - 1", 'y(1) = 0', (x) => sin(1 - x)],
  ["y' = 100 - 1e4*int(y(s), s, 0, x)", 'y(0) = 0', (x) => sin(100 * x)],
  ["y'' = int(y, x, 0, 1) - 1/2", ENDS, line],
  ["y'' = int(y(t), t, 1, 0) + 1/2", ENDS, line],
  // Without its integral this problem is singular.
  ["y'' + int(y(s), s, 0, 1) = 1 - pi^2*cos(pi*x)", "y'(0) = y'(1) = 0", (x) => 1 + cos(PI * x)],
  ["y'' + int(abs(x - s)*y(s), s, 0, 1) = x^3/3 - x/2 + 1/3", ENDS, line],
  ["y' + int(exp((s - x)/w)/w*y(s), s, 0, x) = 1 + x - w*(1 - exp(-x/w))", 'y(0) = 0', line, THIN],
  [
    "2*y - 1e-6*y'' - int(exp(-1e6*(x - s)^2)*y(s), s, 0, 1)*1e3/sqrt(pi) = 2 - (erf(1e3*x) + erf(1e3*(1 - x)))/2",
    ONES,
    one,
  ],
  ["y' + int(y(s)/sqrt(x - s), s, 0, x) = 1 + 4/3*x^1.5", 'y(0) = 0', line],
  ["y'' + int(cos(60*(x - s))*y(s), s, 0, 1) = (sin(60*x) + sin(60*(1 - x)))/60", ONES, one],
  ["y'' = int(x*y(s)^2, s, 0, 1) + y - x*(exp(2) - 1)/2", 'y(0) = 1; y(1) = e', exp],
  [
    "(1 + int(y'(s)^2, s, 0, 1))*y'' = -(1 + pi^2/2)*pi^2*sin(pi*x)",
    'y(0) = y(1) = 0',
    (x) => sin(PI * x),
  ],
  ["y'' + int((y(s) - y(x))^2, s, 0, 1) = 1/3 - x + x^2", ENDS, line],
  ["y'' = int(abs(y(s) - 0.3), s, 0, 1) - 0.29", ENDS, line],
  [
    "y' = int(s*y(x - s), s, 0, x)",
    'y(0) = 1',
    (x) => (exp(x) + 2 * exp(-x / 2) * cos((sqrt(3) * x) / 2)) / 3,
    on(0, 3),
  ],
  ["y' = int(y(s), s, x - 1, x)/(1 - 1/e)", 'y(0) = 1', exp, on(0, 4, { history: 'exp(x)' })],
  [
    "y'' + c*int(y(s), s, 0, 1) = 0",
    "y(0) = y(1) = 0; y'(0) = 1",
    (x) => x * (1 - x),
    { find: { c: 10 } },
  ],
  ["y' = -int(y(s), s, x - 1e-12, x)*1e12", 'y(0) = 1', (x) => exp(-x), { history: 'exp(-x)' }],
  [
    "w*y' + y = int(exp(-s/w)/w*y(s), s, 0, 1)/2",
    'y(0) = 1',
    (x) => (1 + 2 * exp(-1e10 * x)) / 3,
    THIN,
  ],
  ["y' = int(cos(s), s, 0, x)", 'y(0) = -1', (x) => -cos(x)],

  ["y'' - y(0.3) = -pi^2*cos(pi*x) - cos(0.3*pi)", "y'(0) = y'(1) = 0", (x) => cos(PI * x)],
  [
    "2*y - w^2*y'' - y(1 - x) = 1",
    'y(0) = 0; y(1) = 2',
    (x) => 1 - exp(-sqrt(3) * 1e10 * x) + exp(sqrt(3) * 1e10 * (x - 1)),
    THIN,
  ],
  ["y'' = y(2*x) + exp(x) - exp(2*x)", 'y(0) = 1; y(1) = e', exp, { history: 'exp(x)' }],
  ["y' = y(x/2 - 1)", 'y(0) = 1', (x) => (x < 2 ? 1 + x : 2 + (x * x) / 4), on(0, 6)],
  ["y' = 1 - 2*y(x/2)^2", 'y(0) = 0', sin, on(0, 10)],
  ["y'' = y'(x/2) - cos(x/2) - sin(x)", 'y(0) = 0; y(3) = sin(3)', sin, on(0, 3)],
  ["y' = y(piecewise(0, x < 1/2, 1/2))", 'y(0) = 1', (x) => (x < 0.5 ? 1 + x : 0.75 + 1.5 * x)],
  ["w*y' = 2*y(x/2) - y", 'y(0) = 1', (x) => 1 + 1e6 * x, { parameters: { w: 1e-6 } }],
])('solves %s with %s', (...row) => void expectSolved(...row));

it.each([
  ['x/2', 0.6],
  ['1 - x', 0.7],
  ['x^2', sqrt(0.3)],
])('finds the copy of a spike that y(%s) makes, though no node would', (argument, copy) => {
  const equations = `w*v' + v = exp(-((x - 0.3)/1e-6)^2); w*y' + y = v(${argument})`;
  const { of } = solved(equations, 'v(0) = y(0) = 0', { parameters: { w: 1e-12 } });
  expect(of('y').at(copy)).toBeCloseTo(1, 8);
});

it('finds the copy of a spike that a narrow window of an integral makes', () => {
  const equations =
    "w*v' + v = exp(-((x - 0.3)/1e-6)^2); w*y' + y = int(v(s), s, x/2 - 1e-5, x/2 + 1e-5)";
  const { of } = solved(equations, 'v(0) = y(0) = 0', { parameters: { w: 1e-12 } });
  expect(of('y').at(0.6) / (1e-6 * sqrt(PI))).toBeCloseTo(1, 8);
});

it.each(['y(x/2 - 1)', 'int(y(x - s), s, 0, 1)'])(
  'warns that %s reads the end condition, and not the history',
  (term) => {
    const problem = { equation: `y' = ${term}`, domain: [0, 1], left: 'y = 1', history: 'exp(x)' };
    expect(solve(problem).warnings).toEqual([expect.stringMatching(/history of y is not used/)]);
  },
);

it('finds the copy of a layer that shows only in a slope', () => {
  const problem = problemOf(
    "1e-9*y' = u'(1 - x) - y; 1e-9*u'' + u' = 1",
    "u'(0) = 2; u(1) = y(0) = 1",
  );
  expect(solve(problem, { tol: 1e-5 }).at(1)).toBeCloseTo(1.5, 5);
});

it.each(['piecewise(1000, 0.37 < y(s) < 0.371, 0)', 'exp(-((y(s) - 0.37)/1e-5)^2)/1e-5/sqrt(pi)'])(
  'sees an integrand that is narrow in the unknown: %s',
  (integrand) => {
    const { of } = solved(`y' = 1; v' = 1 + int(${integrand}, s, 0, 1)`, 'y(0) = v(0) = 0');
    expect(of('v').at(1)).toBeCloseTo(2, 7);
  },
);

it('takes a number of elements that grows as log(1/eps) for the pantograph equation', () => {
  const model = compile({
    equation: "eps*y' = y(x/2)/2 - y",
    domain: [0, 1],
    parameters: { eps: 1 },
    left: 1,
  });
  expect(model.solve({ set: { eps: 1e-12 } }).x.length).toBeLessThan(90);
});

it.each([
  String.raw`y'(x) = 1 - \int_0^x y(s)\,ds`,
  String.raw`y'(t) = 1 - \int\limits_{0}^{t} y(\tau)\,\mathrm{d}\tau`,
  String.raw`y' = 1 - \displaystyle\int^{x}_{0} y\left(t\right) d t.`,
  String.raw`y' + \frac{1}{2}\int_{0}^{x} 2 y(s) \cdot ds = 1`,
  String.raw`y' = 1 - \int_{t=0}^{x} y(t)\,{\rm d}t`,
  String.raw`y' = 1 - \int_0^x y(t)\,\mathrm dt`,
  String.raw`y' = 1 - \int_0^x y(t) \mathop{}\!\mathrm{d}t`,
  String.raw`y' = 1 - \int_0^x y(t) \dd t`,
  String.raw`y' = 1 - \int_0^x e^{x} y(s)\,ds\,e^{-x}`,
  "y' = 1 - ∫₀ˣ y(s) ds",
  "y' = 1 - ∫_0^x y(ξ)dξ",
])('reads %s', (equation) =>
  expect(solve({ equation, domain: [0, 1], left: 0 }).at(1)).toBeCloseTo(sin(1), 9),
);

it.each([
  ["y'' = y(x - y)", 'unsupported', /argument of y that holds an unknown/],
  ["y'' = y(y(x))", 'unsupported', /argument of y that holds an unknown/],
  ["y'' = int(y(s), s, 0, y)", 'unsupported', /limit that holds an unknown/],
  ["y'' = y''(x/2)", 'unsupported', /in the highest derivative/],
  ["y'' = int(y''(s), s, 0, 1)", 'unsupported', /integral of the highest derivative/],
  ["y'' = int(int(y(t), t, 0, s), s, 0, 1)", 'unsupported', /within an integral/],
  ["y'' = int(y(s)*y(x - s), s, 0, x)", 'unsupported', /one other point/],
  ["y'' = (int(y(s), s, 0, x))'", 'unsupported', /cannot be differentiated/],
  ["y'' = int(y, s, 0, 1)", 'syntax', /write y\(s\)/],
  [String.raw`y'' = \int_0^1 y(s)`, 'syntax', /no differential/],
  [String.raw`y'' = \int_0^12y(s)ds`, 'syntax', /limit is ambiguous/],
  ["y'' = y(2*x)", 'invalid-problem', /goes to 2, and so reaches past the right end/],
  ["y'' = int(y(s), s, x - 1, x)", 'invalid-problem', /past the left end/],
  ["y'' = int(y(s), s, 0, inf)", 'invalid-problem', /runs to infinity/],
  ["y'' = y(1/(x - 1/2))", 'invalid-problem', /not finite at x = 0.5/],
  ["y'' + int(y(s)/(x - s), s, 0, 1) = 1", 'not-finite', /does not converge/],
])('refuses %s', (equation, code, cause) => {
  const error = refusalOf(problemOf(equation, "y'(0) = y'(1) + y(1) = 1"));
  expect([error.code, error.reason]).toEqual([code, expect.stringMatching(cause)]);
});

it.each([
  [problemOf("y'' = y(x/2)", ENDS), /argument other than x plus a constant, as in y\(x\/2\)/],
  [problemOf("y'' = int(y(s), s, 0, x)", ENDS), /an integral, as in int\(y\(s\), s, 0, x\)/],
  [problemOf("y'' = y", 'y(0) = y(inf) = 0', on(0, 'inf')), /needs a finite domain/],
])('is refused by a named scheme: %j', (problem, cause) =>
  expect(refusal(() => solve(problem, { scheme: 'central' })).reason).toMatch(cause),
);
