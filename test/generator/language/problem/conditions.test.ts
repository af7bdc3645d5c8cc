import katex from 'katex';
import { expect, it } from 'vitest';
import { evaluate } from '../../../../generator/language/expression/evaluate.js';
import { symbolsOf } from '../../../../generator/language/expression/traverse.js';
import { printCondition } from '../../../../generator/language/problem/print.js';
import { readingSymbol, X } from '../../../../generator/language/problem/problem.js';
import { read, refused, shownConditions } from './support.js';

const BASE = { equation: "y'' = y", parameters: { k: 2 }, functions: { 'a(x)': 'k*x' } };
const second = (text) => ({ ...BASE, conditions: ["y'(0) = 0", text] });

it.each([
  ['y(0) = y(1)', 'y(0) = y(1)', true],
  ["y(1/k)y'(1) = a(1)", "y(1/k)*y'(1) = k", false],
  ['y(1) = int(sy(s), s, 0, 1)', 'y(1) = int(s*y(s), s, 0, 1)', true],
  ["int(a*y'', x, 0, 1/2) = 1", "int(k*x*y''(x), x, 0, 1/2) = 1", true],
  ['int(r(1 - r)y(r)^2, r, 1, 0) = 1', 'int(r*(1 - r)*y(r)^2, r, 1, 0) = 1', false],
  ['int(a(k)*y(k), k, 0, 1/k) = k', 'int(k*x*y(x), x, 0, 1/k) = k', true],
  ["int((x*y)', x, 0, 1) = 1", "int(x*y'(x) + y(x), x, 0, 1) = 1", true],
  ['piecewise(y(1), k < 1, y(0)) = 1', 'piecewise(y(1), k < 1, y(0)) = 1', true],
])('reads %s, and reads back what it shows', (typed, expected, linear) => {
  const problem = read(second(typed));
  expect([shownConditions(second(typed))[1], problem.linear]).toEqual([expected, linear]);
  expect(shownConditions(second(expected))[1]).toBe(expected);
  expect(() =>
    katex.renderToString(printCondition(problem, problem.conditions[1], 'latex')),
  ).not.toThrow();
});

it.each([
  ['y(0) = y(1) = 3', ['y(0) = 3', 'y(1) = 3']],
  ['3 = y(0) = y(1)', ['y(0) = 3', 'y(1) = 3']],
  ["y(0) = y'(0) = y(1)", ['y(0) = y(1)', "y'(0) = y(1)"]],
])('opens the chain %s', (conditions, expected) => {
  expect(shownConditions({ ...BASE, conditions })).toEqual(expected);
});

it('takes equal readings as one, and finds the end that they lie at', () => {
  const [, condition] = read(second("y(1) + y(2/2)^2 = y'(1)")).conditions;
  expect([condition.readings.length, condition.end]).toEqual([2, 1]);
  expect(read(second('y(1/2) = 0')).conditions[1].end).toBeUndefined();
});

it('puts the end in place of the variable, but not within an integral', () => {
  const given = { ...BASE, domain: [0, 3], left: 0, right: 'x*y = a + int(x*y, x, 0, 1)' };
  const { residual, readings } = read(given).conditions[1];
  const value = readingSymbol(readings.findIndex(({ kind }) => kind === 'value'));
  expect(evaluate(residual, (name) => (name === value ? 10 : name === 'k' ? 2 : 1))).toBe(23);
  const [integrand] = readings.flatMap((reading) =>
    reading.kind === 'integral' ? [reading.integrand] : [],
  );
  expect([symbolsOf(residual).has(X), symbolsOf(integrand).has(X)]).toEqual([false, true]);
});

it.each([
  ['y = 0', /^syntax at conditions.1:0: .* y needs its point, as in y\(0\) = 1/],
  ['y(1) = x', /^syntax at conditions.1:7: x has no value/],
  ['y(1) = a', /^syntax at conditions.1:7: a needs x/],
  ['y(1)', /needs "="/],
  ["y(1)' = 0", /put the prime on the name/],
  ['y(y(1)) = 0', /expected a point/],
  ['y(1) = 0 = 1', /^syntax .* two sides of this chain/],
  ['k = 1', /does not mention y/],
  ['int(s, s, 0, 1) = 1', /does not mention y/],
  ["y''(1) = 0", /^unsupported at conditions.1:0: y is of order 2/],
  ['y(1.5) = 0', /^invalid-problem at conditions.1: .* stated at 1.5, outside the domain/],
  ['(k - 2)*y(1) = 1', /says nothing/],
  ['y(1) = 1/(k - 2)', /not finite/],
  ["0 = y'(0)", /repeats that of conditions.0/],
  ['int(y, s, 0, 1) = 1', /:4: the integral is over s, so write y\(s\)/],
  ['int(x*y(s), s, 0, 1) = 1', /:4: x has no value here/],
  ['int(k(s)*y(s), s, 0, 1) = 1', /k\(s\) is ambiguous/],
  ['int(y(s), s, 0, 1) = s', /^unknown-name at conditions.1:21/],
  ['int(y(s), 0, 1) = 1', /:0: an integral is written int\(integrand, s, from, to\)/],
  [String.raw`\int y dx = 1`, /an integral is written/],
  ['int(y, y, 0, 1) = 1', /y is in use/],
  ['int(y(s), s, 0, y(1)) = 1', /limits .* must be constants/],
  ['int(y(s), s, 0, 2) = 1', /limit at 2, outside/],
  ['int(y(s), s, 1, 1) = 1', /says nothing/],
  ['int(y(s)/s, s, 0, 1) = 1', /integrand is not finite at s = 0/],
  ['int(y(1 - s), s, 0, 1) = 1', /^unsupported .* at any other point/],
  ["int(y'''(s), s, 0, 1) = 1", /^unsupported .* no higher derivative/],
  ['int(int(y(s), s, 0, 1), t, 0, 1) = 1', /^unsupported .* within an integral/],
])('refuses %s', (text, expected) => expect(refused(second(text))).toMatch(expected));

it.each([
  [
    { conditions: ['y(0) = 0'] },
    /at conditions: .* needs 2 conditions \(2 for y, which is of order 2\), but has 1/,
  ],
  [{ conditions: ['y(0) = y(1) = 0', "y'(0) = 1"] }, /at conditions.1: .* but has 3; .* "find"/],
  [
    { equation: "y'' = c*y", find: { c: 1 }, left: 0, right: 0 },
    /needs 3 conditions .* 1 to find c/,
  ],
  [{ left: [0, 1] }, /at left.1: a value alone/],
  [{ left: 0, right: 'y(0) = y(1)' }, /at right: .* goes under "conditions"/],
  [
    { conditions: ['y(0) = 0', 'int(y(s)', 's', 0, '1) = 1'] },
    /at conditions.1: inside \[ \] a comma/,
  ],
])('refuses %j', (changes, expected) => expect(refused({ ...BASE, ...changes })).toMatch(expected));

it('takes a point that misses the domain by rounding alone', () => {
  const given = { ...second('y(sqrt(2)^2) = 0'), domain: [0, 2] };
  expect(read(given).conditions).toHaveLength(2);
});
