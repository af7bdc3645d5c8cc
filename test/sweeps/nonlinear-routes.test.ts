/** Nonlinear problems that need the longer routes, in the kinds that users bring. */
import { expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { attempt, failed } from '../../src/numeric/attempt.js';
import { expectSolved, on, solved, type Row } from '../src/numeric/adaptive/kind-support.js';
import {
  deadCore,
  kirchhoff,
  PELLET,
  rampOf,
  wallSlopeOf,
} from '../src/numeric/adaptive/route-support.js';
import { problemOf, refusalOf } from '../src/numeric/adaptive/system-support.js';

const { asinh, exp, log, sqrt } = Math;
const HALF = deadCore(100, 0.5);
const ENDS = 'y(0) = 0; y(1) = 1';

it.each<Row>([
  ...[0.02, 0.1, 0.5, 0.75].flatMap((p) =>
    [100, 1e8].map((k): Row => [`y'' = ${k}*y^${p}`, PELLET, deadCore(k, p)]),
  ),
  ...['sqrt(abs(y))', 'sqrt(max(y, 0))'].map((f): Row => [`y'' = 100*${f}`, PELLET, HALF]),
  ...['sign(y)', 'tanh(y/1e-12)', 'y/(1e-13 + y)'].map((f): Row => [
    `y'' = 50*${f}`,
    PELLET,
    deadCore(50, 0),
  ]),
  [
    "y'' = 400*sign(y)*sqrt(abs(y))",
    'y(0) = -1; y(1) = 1',
    (x) => deadCore(400, 0.5)(x) - deadCore(400, 0.5)(1 - x),
  ],
  ["y'' = 0.1*sqrt(y)", "y'(0) = 0; y(1) = 1e-6", (x) => 1e-6 * HALF(x)],
  ["y' = v; v' = 100*sqrt(y)", 'v(0) = 0; y(1) = 1', HALF],
  ["u'' = 100*(u*v)^0.25; v'' = 100*(u*v)^0.25", "u'(0) = v'(0) = 0; u(1) = v(1) = 1", HALF],
  ["y'' = 100*sqrt(y)", 'y(0) = 1; y(inf) = 0', (x) => HALF(1 - x), on(0, 'inf')],
  ["y'' + 2/x*y' = 12*heaviside(y)", PELLET, (x) => (x < 0.5 ? 0 : 2 * x * x - 1.5 + 0.5 / x)],
  ["((1 + heaviside(x - 0.2))*y')' = 200*sqrt(y)", PELLET, HALF],
  ["y'' = 100*sqrt(y) + y(x - 0.5)", 'y(1) = 1', HALF, { left: 'y = 0' }],
  [
    "(piecewise(1, y < 1, 20, y < 2, 1)*y')' = -200",
    'y(0) = y(1) = 0',
    kirchhoff((y) => y + 19 * Math.min(Math.max(y - 1, 0), 1), 0, 0, 200),
  ],
  ["y'' = 6*sqrt(y'/3)", ENDS, (x) => x ** 3],
  [
    "((3 + tanh((y - 0.3)/1e-5) + tanh((y - 0.7)/1e-5))*y')' = 0",
    ENDS,
    kirchhoff((y) => 3 * y + rampOf(y, 0.3, 1e-5) + rampOf(y, 0.7, 1e-5), 0, 1),
  ],
  [
    "((1 + 2/(1 + exp(-2e5*(y - 0.5))))*y')' = -12",
    'y(0) = y(1) = 0',
    kirchhoff((y) => 2 * y + rampOf(y, 0.5, 1e-5), 0, 0, 12),
  ],
  [
    "((2 + tanh(1000*(y - 273.15)))*y')' = 0",
    'y(0) = 263; y(1) = 300',
    kirchhoff((y) => 2 * y + rampOf(y, 273.15, 1e-3), 263, 300),
  ],
  [
    "(2 + tanh(1e4*(y - 0.5)))*y'' + 1e4*sech(1e4*(y - 0.5))^2*y'^2 = 0",
    ENDS,
    kirchhoff((y) => 2 * y + rampOf(y, 0.5, 1e-4), 0, 1),
  ],
])('solves %s with %s', (...row) => void expectSolved(...row));

it.each([
  [1, 20, 0.8],
  [1, 40, 0.8],
  [0.2, 60, 0.6],
  [100, 40, 0.4],
])('ignites the pellet at %s, %s, %s, as one equation and as two', (k, g, b) => {
  const slope = wallSlopeOf((y) => k * y * exp((g * b * (1 - y)) / (1 + b * (1 - y))));
  const rate = `${k}*y*exp(${g}*(1 - 1/T))`;
  for (const solution of [
    solved(`y'' = ${rate.replace('T', `(1 + ${b}*(1 - y))`)}`, PELLET),
    solved(`y'' = ${rate}; T'' = -${b}*${rate}`, `${PELLET}; T'(0) = 0; T(1) = 1`),
  ]) {
    expect(solution.slopeAt(1) / slope).toBeCloseTo(1, 6);
    expect(solution.warnings).toEqual([]);
  }
});

it('is not held by a step past which it only creeps', () => {
  const problem = problemOf("y' = piecewise(4e-6, 1.5 < y < 1.500001, 1)", 'y(0) = 1');
  const result = attempt(() => solve(problem as never));
  if (failed(result)) expect(result.exitCode).toBe(3);
  else expect(result.at(0.9)).toBeCloseTo(1.650001, 7);
});

it('follows the front of Langmuir-Hinshelwood kinetics', () => {
  const { slopeAt } = solved("y'' = 1e6*y/(1 + 1000*y)^2", PELLET);
  expect(slopeAt(1)).toBeCloseTo(sqrt(2 * (log(1001) - 1000 / 1001)), 6);
});

it.each([1e3, 1e6, 1e9, -1e5])("finds Grahame's potential for the wall charge %s", (charge) => {
  const { at } = solved("y'' = sinh(y)", `y'(0) = ${-charge}; y'(50) = 0`, on(0, 50));
  expect(at(0) / (2 * asinh(charge / 2))).toBeCloseTo(1, 8);
});

it('solves an autocatalytic reactor as a system, as it does with the sum taken out', () => {
  const pair = solved(
    "1e-3*a'' - a' = 20*a*b; 1e-3*b'' - b' = -20*a*b",
    "a(0) = 0.999; b(0) = 0.001; a'(1) = b'(1) = 0",
  );
  // From SciPy's solve_bvp on the single equation.
  expect(pair.of('b').at(0.35)).toBeCloseTo(0.5510861659627855, 7);
});

it.each([
  ["y'' + 100*exp(y) = 0", 'y(0) = y(1) = 0'],
  ["y'' = 5/(1 + y)^2", 'y(0) = y(1) = 0'],
  ["y'' = 5*(1 + y'^2)^1.5", 'y(0) = y(1) = 0'],
  ["y'' + sin(y) = 2", "y'(0) = y'(1) = 0"],
  ["y'' = 50*sqrt(y) + 3", PELLET],
  ["y'''' = 1000*exp(y)", "y(0) = y(1) = y'(0) = y'(1) = 0"],
])('finds no solution of %s, which has none', (equations, conditions) => {
  expect(refusalOf(problemOf(equations, conditions)).code).toBe('no-convergence');
});

it.each([1e-9, 1e-12, 1e-20])('never loses a spike of width %s that is typed out', (w) => {
  const equation = "(2 + tanh(y/w))*y'' + sech(y/w)^2/w*y'^2 = 0";
  const problem = problemOf(equation, 'y(0) = -1; y(1) = 1', { parameters: { w } });
  const result = attempt(() => solve(problem as never, { tol: 1e-3 }));
  if (failed(result)) expect(result.exitCode).toBe(3);
  else expect(result.at(0.5)).toBeCloseTo(1 / 3, 3);
});
