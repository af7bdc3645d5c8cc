import { expect, it } from 'vitest';
import { compile, solve } from '../../../../src/index.js';
import { refusal } from '../../../support/input.js';
import { expectSolved, on, solved, type Row } from './kind-support.js';
import { problemOf, refusalOf } from './system-support.js';

const { sin, cos, sinh, sqrt, log, exp } = Math;

function bessel(n: number, x: number) {
  let term = (x / 2) ** n;
  for (let k = 1; k <= n; k++) term /= k;
  let total = term;
  for (let k = 1; k < 60; k++) total += term *= (-x * x) / (4 * k * (k + n));
  return total;
}

const sphere = (x: number) => (x > 0 ? sinh(3 * x) / x : 3) / sinh(3);
const PLATE = "y'''' + 2/x*y''' - y''/x^2 + y'/x^3 = 64";
const COATED = { functions: { 'k(x)': 'piecewise(1, x < 1/2, 10)' } };
const coated = (x: number) => (x < 0.5 ? x * x - 0.325 : (x * x - 1) / 10);

it.each<Row>([
  ["y'' + 2/x*y' = 9*y", 'y(1) = 1', sphere],
  ["y'' - 2/(1 - x)*y' = 9*y", 'y(0) = 1', (x) => sphere(1 - x)],
  ["(x^2*y')'/x^2 = 9*y", "y'(0) = 0; y(1) = 1", sphere],
  ["y' = v; v' + 2*v/x = 9*y", 'v(0) = 0; y(1) = 1', sphere],
  ["x^2*y' = q; q' = 9*x^2*y", 'q(0) = 0; y(1) = 1', sphere],
  ["x^2*y' = q; q' = 9*x^2*y", 'y(1) = 1', sphere],
  ["x^2*y'' + x*y' + (x^2 - 4)*y = 0", 'y(5) = 1', (x) => bessel(2, x) / bessel(2, 5), on(0, 5)],
  [
    "y'' + y'/x + (1 - 400/x^2)*y = 0",
    'y(0) = 0; y(5) = 1',
    (x) => bessel(20, x) / bessel(20, 5),
    on(0, 5),
  ],
  ["y'' + y'/x + (1 - 1/x^2)*y = 0", "y(0) = 0; y'(0) = 1/2", (x) => bessel(1, x), on(0, 8)],
  ["x^2*y'' + x*y' - 0.01*y = 0", 'y(1) = 1', (x) => x ** 0.1],
  ["(sqrt(x)*y')' = 0", 'y(0) = 1; y(1) = 2', (x) => 1 + sqrt(x)],
  ["1e-3*(sqrt(x)*y')' + y' = 0", 'y(0) = 0; y(1) = 1', (x) => 1 - exp(-2e3 * sqrt(x))],
  ["1e-6*x*(1 - x)*y'' + x*(1 - x)*y' = 0", 'y(0) = 0; y(1) = 1', (x) => 1 - exp(-1e6 * x)],
  ["y'' = 1/x", 'y(0) = y(1) = 0', (x) => x && x * log(x)],
  ["y'' = x^-0.8", "y'(0) = 0; y(1) = 1/0.24", (x) => x ** 1.2 / 0.24],
  ["y'' = 1/sqrt(1 - x)", 'y(0) = 4/3; y(1) = 0', (x) => (4 / 3) * (1 - x) ** 1.5],
  ["y'' + 2/x*y' + y = 0", 'y(0) = 1', (x) => (x > 0 ? sin(x) / x : 1), on(0, 10)],
  ["y'' + cot(x)*y' - y = -3*cos(x)", '', cos, on(0, 'pi')],
  [PLATE, "y(1) = y'(1) = 0", (x) => (1 - x * x) ** 2],
  [PLATE, "y'(0) = y'''(0) = y(1) = y'(1) = 0", (x) => (1 - x * x) ** 2],
  ["x*y' + y = cos(x)", '', (x) => (x > 0 ? sin(x) / x : 1)],
  ["x^2*y'' + y' = 2*x^2 + 2*x", 'y(1) = 1', (x) => x * x],
  [
    "1e-10*(y'' + 2/x*y') = y - (7 - 4e10*x^2)*exp(-1e10*x^2)",
    'y(1) = 0',
    (x) => exp(-1e10 * x * x),
  ],
  ["(k*x^2*y')'/x^2 = 6", "y'(0) = y(1) = 0", coated, COATED],
  ["y'' + 2/x*y' = y(x/2) + 6 - x^2/4", 'y(1) = 1', (x) => x * x],
])('solves %s with %s', (...row) => void expectSolved(...row));

it('finds eigenvalues with one singular end, and with two', () => {
  const drum = solved("y'' + y'/x + k^2*y = 0", 'y(0) = 1; y(1) = 0', { find: { k: 2 } });
  expect(drum.parameters.k).toBeCloseTo(2.404825557695773, 9);
  const legendre = solved("((1 - x^2)*y')' + c*y = 0", 'y(1) = 1', on(-1, 1, { find: { c: 11 } }));
  expect([legendre.parameters.c, legendre.at(0.5)]).toEqual(
    [12, -0.4375].map((value) => expect.closeTo(value, 9)),
  );
});

it('keeps the field around a tiny core', () => {
  const equation = "(x^2*piecewise(1, x < 1e-8, 5)*y')' = -6*x^2*piecewise(1e16, x < 1e-8, 0)";
  expect(solve(problemOf(equation, 'y(1) = 0'), { tol: 1e-5 }).at(0)).toBeCloseTo(1.4, 5);
});

it('gives the slope and the curvature at the end itself', () => {
  const fin = solved("x*y'' + y' = 4*y", 'y(1) = 1');
  expect(fin.slopeAt(0) / fin.at(0)).toBeCloseTo(4, 9);
  expect(fin.derivativeAt(0, 2) / fin.at(0)).toBeCloseTo(8, 7);
});

const UNMET = /^no bounded solution meets the condition at 0/;

it.each([
  ["y'' + 2/x*y' = 9*y", 'y(0) = y(1) = 1', /bounded solution has y = 0.2994647/],
  ["y'' + y'/x = 9*y", 'y(0) = y(1) = 1', UNMET],
  ["y'' + 2/x*y' = 9*y^2", 'y(0) = y(1) = 1', UNMET],
  ["y'' + 2/x*y' = 9*y", "y'(0) = y(1) = 1", /bounded solution has y' = 0 /],
  ["x*y'' + y' = 4*y", "y'(0) = 0; y(1) = 1", /bounded solution has y' = 0.3539/],
  ["y'' + y'/x - y/x^2 = 0", 'y(0) = y(1) = 1', UNMET],
  ["y'' + 2/x*y' + y = 0", "y(0) = y'(0) = 1", UNMET],
  ["(piecewise(1, x < 1/2, 10)*x^2*y')' = x^2", "y'(0) = 1; y(1) = 0", UNMET],
  ["(sqrt(x)*y')' = 1", 'y(1) = 2', /needs one more condition/],
  ["y'' + 2/x*y' = y", "y'(0) = 0.1; y(1) = 100", UNMET],
  ["y'' + 0.99*y'/x = 1", 'y(1) = 1', /needs one more condition/],
  ["x*y'' - y'/2 = x", 'y(1) = 2', /needs one more condition/],
  ["y'' + y'/x = 1/x^2", 'y(1) = 0', /unbounded there/],
])('refuses %s with %s', (equation, conditions, cause) => {
  const { code, reason } = refusalOf(problemOf(equation, conditions));
  expect([code, reason]).toEqual(['singular', expect.stringMatching(cause)]);
});

it('knows from the parameters whether an end is singular', () => {
  const model = compile({
    equation: "y'' + 2/x*y' = 9*y",
    domain: ['a', 1],
    parameters: { a: 0 },
    right: 1,
  });
  expect(model.solve().at(0)).toBeCloseTo(sphere(0), 9);
  expect(refusal(() => model.solve({ set: { a: 0.1 } })).reason).toMatch(/needs 2 conditions/);
});

it('still refuses a singular point inside, and a singular end for a named scheme', () => {
  expect(refusalOf(problemOf("y'' + y'/x + y/(x - 0.3) = 1", 'y(1) = 0')).reason).toMatch(
    /not finite at x = 0.3/,
  );
  const pellet = problemOf("y'' + 2/x*y' = y", "y'(0) = 0; y(1) = 1");
  expect(refusal(() => solve(pellet, { scheme: 'central' })).reason).toMatch(/Name no scheme/);
});
