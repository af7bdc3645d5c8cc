import { expect, it } from 'vitest';
import { solve } from '../../../../src/index.js';
import { refusal } from '../../../support/input.js';
import { expectSolved, on, type Row } from './kind-support.js';
import { problemOf, refusalOf } from './system-support.js';

const { abs, exp, log, max, sign, sin, sqrt, PI } = Math;
const ENDS = 'y(0) = 0; y(1) = 1';
const K = { functions: { 'k(x)': 'piecewise(1, x < 1/2, 10)' } };
const wall = (x: number) => (x < 0.5 ? x : 0.45 + x / 10) / 0.55;

it.each([
  'piecewise(1, x < 1/2, 10)',
  'piecewise(1, x < 1/2, 10, x < 1, 100)',
  '1 + 9*heaviside(x - 1/2)',
  '5.5 + 4.5*sign(x - 1/2)',
  '5.5 + 4.5*abs(x - 1/2)/(x - 1/2)',
  '5.5 + 4.5*(x - 1/2)/sqrt((x - 1/2)^2)',
  '5.5 + 4.5*(x - 1/2)*((x - 1/2)^2)^(-1/2)',
  '5.5 + 4.5*tanh((x - 1/2)/1e-13)',
])(
  'keeps the flux continuous where %s jumps',
  (k) => void expectSolved(`((${k})*y')' = 0`, ENDS, wall),
);

it('does so where a bounded function hides the jump', () => {
  const k = '5.5 + 9/pi*(atan(1/(x - 1/2)) + atan(x - 1/2))';
  expect(solve(problemOf(`((${k})*y')' = 0`, ENDS)).at(0.5)).toBeCloseTo(wall(0.5), 9);
});

const kinked = (x: number) => 0.5 + (sign(x - 0.5) * log(1 + abs(x - 0.5))) / (2 * log(1.5));
const bent = (x: number) => (x * x) / 2 - x ** 3 / 6;

it.each<Row>([
  ["((1 + abs(x - 1/2))*y')' = 0", ENDS, kinked],
  ["((1 + sqrt((x - 1/2)^2))*y')' = 0", ENDS, kinked],
  ["(k*y')' = 0", "y'(0) = 1/0.55 + y(0); y'(1) + y(1) = 1 + 1/5.5", wall, K],
  ["((1 + heaviside(x) + 18*heaviside(x - 1/2))*y')' = 0", "y'(0) = 1/0.55; y(1) = 1", wall],
  ["((k - 1)*y')' + y'' = 0", ENDS, wall, K],
  ["y'' = (heaviside(x - 0.3))'", 'y(0) = y(1) = 0', (x) => max(0, x - 0.3) - 0.7 * x],
  ["y'' = (piecewise(1, x < 1/2, 2)*y)'", "y(0) = y'(0) = 1", (x) => exp(max(x, 2 * x - 0.5))],
  [
    "(abs(y')*y')' = 1",
    'y(-0.3) = 2/3*0.3^1.5; y(1) = 2/3',
    (x) => (2 / 3) * abs(x) ** 1.5,
    on(-0.3, 1),
  ],
  ["y'' = (y(x - 1/2))'", 'y(0) = 1; y(1) = 1.5', (x) => 1 + max(0, x - 0.5), { history: 0 }],
  ["(abs(y')*y')' = 1", "y'(0) = y(1) = 0", (x) => (2 / 3) * (x ** 1.5 - 1)],
  [
    "(piecewise(y', y' < 1, 3*y' - 2))' = 2",
    "y(0) = y'(0) = 0",
    (x) => (x < 0.5 ? x * x : (x * x + 2 * x - 0.5) / 3),
  ],
  [
    "((1 + abs(y - 1/2))*y')' = 0",
    ENDS,
    (x) => 0.5 + sign(x - 0.5) * (sqrt(1 + 2.5 * abs(x - 0.5)) - 1),
  ],
  [
    "(k*y'')'' = 0",
    "y(0) = y'(0) = y''(1) = 0; y'''(1) = -0.1",
    (x) => (x < 0.5 ? bent(x) : 0.9 * (bent(0.5) + 0.375 * (x - 0.5)) + bent(x) / 10),
    K,
  ],
  ["(k*y')' = v - 1; (v'/k)' = 0", `${ENDS}; v(0) = 1; v'(1) = 0`, wall, K],
  [
    "(k*y')' + c*k*y = 0",
    "y(0) = y(1) = 0; y'(0) = pi",
    (x) => sin(PI * x),
    { ...K, find: { c: 9 } },
  ],
  ["k*y'' + k'(x)*y' = 0", ENDS, kinked, { functions: { 'k(x)': '1 + abs(x - 1/2)' } }],
])('solves %s with %s', (...row) => void expectSolved(...row));

// Kirchhoff's transform, the integral of k by y, makes each of these linear.
const fromKirchhoff = (u: number, ratio: number) => (u < 0.5 ? u : 0.5 + (u - 0.5) / ratio);

it.each<Row>([
  ["(piecewise(1, y < 1/2, 1000)*y')' = 0", ENDS, (x) => fromKirchhoff(500.5 * x, 1000)],
  ["((2 + sign(y - 1/2))*y')' = 0", ENDS, (x) => fromKirchhoff(2 * x, 3)],
  ["((2 + (y - 1/2)/sqrt((y - 1/2)^2))*y')' = 0", ENDS, (x) => fromKirchhoff(2 * x, 3)],
  [
    "(piecewise(1, y < 1/2, 0.1)*y')' = -8",
    'y(0) = y(1) = 0',
    (x) => fromKirchhoff(4 * x * (1 - x), 0.1),
  ],
  ["(piecewise(1, y < 1/2, 10)*y')' = -2", "y'(0) = y(1) = 0", (x) => fromKirchhoff(1 - x * x, 10)],
  ["(k*(1 + 3*heaviside(y - 1/2))*y')' = 0", ENDS, (x) => fromKirchhoff(2.5 * wall(x), 4), K],
])('finds where the step in y lies in %s with %s', (...row) => void expectSolved(...row));

it('gives the slope on each side, and shows the bracket as typed', () => {
  const solution = expectSolved("(k*y')' = 0", ENDS, wall, K);
  expect(solution.slopeAt(0.5 - 1e-9) / solution.slopeAt(0.5 + 1e-9)).toBeCloseTo(10, 8);
  expect(solution.equation).toBe("(piecewise(1, x < 1/2, 10)*y')' = 0");
});

it.each([
  ["k*y'' + k'(x)*y' = 0", ENDS, K, /impulse/],
  [
    "k*y'' + k'(x)*y' = 0",
    ENDS,
    { functions: { 'k(x)': '2 + (x - 1/2)/sqrt((x - 1/2)^2)' } },
    /impulse/,
  ],
  ["y'' = k''(x)", ENDS, { functions: { 'k(x)': 'abs(x - 1/2)' } }, /impulse/],
  ["y'' = f", ENDS, { functions: { 'f(x)': "(sign(x - 1/2))'" } }, /impulse/],
  ["k*y'' + (k*y)' = 0", ENDS, K, /put them in one bracket/],
  ["(k*y)' = 0", 'y(0) = 1', K, /y itself would jump/],
  ["(k*y')' = 0", "y(0) = 0; int(y'', x, 0, 1) = 1", K, /y'' holds an impulse/],
])('drops no impulse from %s with %s', (equation, conditions, more, cause) => {
  const { code, reason } = refusalOf(problemOf(equation, conditions, more));
  expect([code, reason]).toEqual(['unsupported', expect.stringMatching(cause)]);
});

it('leaves a named scheme no jump to miss', () => {
  const withScheme = (k) =>
    solve(problemOf(`((${k})*y')' = 0`, ENDS), { scheme: 'central', n: 51 });
  expect(refusal(() => withScheme('2 + sign(x - 1/2)')).reason).toMatch(/derivative of a jump/);
  expect(withScheme('2 + (x - 1/2)/sqrt((x - 1/2)^2)').measuredError).toBeGreaterThan(0.1);
});
