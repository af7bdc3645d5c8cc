import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../../generator/language/expression/evaluate.js';
import { coefficientOf, sourceOf } from '../../../../generator/language/problem/linear-form.js';
import { parameterValues } from '../../../../generator/language/problem/parameters.js';
import { withFunctions, withGuess } from '../../../../generator/language/problem/parse.js';
import { printEquation, printInProblem } from '../../../../generator/language/problem/print.js';
import { unknownSymbol } from '../../../../generator/language/problem/problem.js';
import { ENDS, read, refused, shown, shownConditions } from './support.js';

const functions = {
  'b(x)': "a'(x) + c",
  'a(x)': 'x^3',
  'k(y)': '1 + y^2',
  'f(x, u)': 'x*u',
  'g(c)': 'c*h(1)',
  'h(s)': 'c + s',
  'w(u)': 'u + x',
  'step(x)': 'piecewise(1, x < 1/2, 2)',
};
const BASE = { ...ENDS, parameters: { c: 2 }, functions };
const source = (text, changes = {}) => ({ ...BASE, equation: `y'' = ${text}`, ...changes });

it.each([
  ['a(x) + a + ay', 'x^3 + x^3 + x^3*y'],
  ['a(x - c) + a(1 + x)', '(x - c)^3 + (1 + x)^3'],
  ["a'(x) + a'' + a'(2)", '3*x^2 + 6*x + 12'],
  ['b', '3*x^2 + c'],
  ["k(y(x - 1)) + k'(y)", '1 + y(x - 1)^2 + 2*y'],
  ["(k(y))' + (y + a)'", "2*y*y' + (y' + 3*x^2)"],
  ['f(1, x) + f(y, x)', 'x + y*x'],
  ['g(x)', 'x*(c + 1)'],
  ['w(y)', 'y + x'],
  ['c(1 + x)', 'c*(1 + x)'],
])('puts the functions into %s, so that it reads back', (typed, expected) => {
  expect(shown(source(typed))).toBe(`y'' = ${expected}`);
  expect(shown(source(expected, { functions: {} }))).toBe(`y'' = ${expected}`);
});

it('takes a function under parameters, and the variable from its argument', () => {
  expect(shown({ ...ENDS, equation: "u'' = p*u", parameters: { 'p(r)': '1 + r' } })).toBe(
    "u'' = (1 + r)*u",
  );
});

it('takes functions in every other text', () => {
  const problem = read(
    source('1', {
      parameters: { c: 'a(2)' },
      domain: [0, 'h(0)'],
      left: 'y = a',
      exact: 'b',
      guess: 'k(x)',
      history: 'a(-x)',
    }),
  );
  const [{ exact, guess, givenHistory }] = problem.unknowns;
  const texts = [problem.domain[1], exact, guess, givenHistory].map((e) =>
    printInProblem(problem, e!),
  );
  expect(texts).toEqual(['c', '3*x^2 + c', '1 + x^2', '(-x)^3']);
  expect([...parameterValues(problem)]).toEqual([8]);
  expect([...parameterValues(problem, { c: 'k(3)' })]).toEqual([10]);
  expect(shownConditions(source('1', { left: 'y = a' }))[0]).toBe('y = x^3');
});

describe('set', () => {
  const problem = read(source('b'));

  it.each([{ 'a(x)': 'x^2' }, { a: 'x^2' }, { ' a(s) ': 's^2' }])(
    '%j reaches every caller',
    (set) => {
      const [changed, others] = withFunctions(problem, { ...set, c: 3 });
      expect([printEquation(changed), others]).toEqual(["y'' = 2*x + c", { c: 3 }]);
    },
  );

  it('leaves the problem as it is if it names no function', () => {
    expect(withFunctions(problem, { c: 3 })[0]).toBe(problem);
  });

  it('keeps a guess that was given before it', () => {
    const [changed] = withFunctions(withGuess(problem, 'a'), { a: 4 });
    expect(printInProblem(changed, changed.unknowns[0].guess!)).toBe('4');
  });

  it.each([
    [{ 'stpe(x)': 1 }, /^unknown-name .* no such function; did you mean "step"/],
    [{ 'c(x)': 'x' }, /c is a constant/],
    [{ 'a(x, y)': 1 }, /keep that many arguments/],
    [{ a: 1, 'a(x)': 2 }, /set twice/],
    [{ a: NaN }, /finite number/],
    [{ a: 'b' }, /circular/],
    [{ a: 'c(x)' }, /^syntax at set.a:0: c\(x\) is ambiguous/],
    [{ a: '1 + z' }, /^unknown-name at set.a:4/],
  ])('%j is refused', (set, expected) => {
    expect(refused(() => withFunctions(problem, set))).toMatch(expected);
  });
});

describe('piecewise', () => {
  it.each([
    ['piecewise(0, x < 0.5, log(x - 0.4))', true],
    ['piecewise(sqrt(1/2 - x), x < 1/2, sqrt(x - 1/2))', true],
    ['piecewise(1/(x - 0.2), 0.3 < x <= 0.6, 0)*y', true],
    ['piecewise(1/(c - 2), c > 3, 0)', true],
    ['piecewise(y, x < 1/2, 2*y)', true],
    ['piecewise(y, x < 1/2, y^2)', false],
    ['piecewise(1, y < 1/2, 2)', false],
    ['piecewise(1, x < 1/2, 2, y < 1, 3)', false],
    ["(piecewise(x, c < 1, 1)*y)'", true],
  ])('%s is finite where it is chosen', (text, linear) => {
    expect(read(source(text)).linear).toBe(linear);
  });

  it('splits into coefficient and source piece by piece', () => {
    const [{ residual }] = read(source('piecewise(3*y + x + x, x < 1/2, 7 - x*y)')).equations;
    const parts = [coefficientOf(residual, unknownSymbol(0)), sourceOf(residual)];
    const values = [0.25, 1].map((x) => parts.map((e) => evaluate(e, () => x)));
    expect(values).toEqual([
      [-3, 0.5],
      [1, 7],
    ]);
  });

  it('is worked out in more digits in a parameter', () => {
    const parameters = { c: 1e-9, d: 'piecewise(log(-c), c < 0, (1 - cos(c))/c^2)' };
    expect(parameterValues(read(source('d', { parameters })))[1]).toBe(0.5);
  });
});

const defining = (added) => source('1', { functions: { ...functions, ...added } });

it.each([
  [source('k'), /^syntax at equation:6: k needs its arguments, as in k\(y\)/],
  [source('f(x)'), /f\(x, u\) takes 2 arguments, not 1/],
  [source("f'(x, y)"), /a prime on it is ambiguous/],
  [source("w'(y)"), /a prime on it is ambiguous/],
  [source("step'"), /^unsupported .* may jump/],
  [source('q(x)'), /^unknown-name .* define q\(x\) under "functions"/],
  [source('piecewise(log(x - 0.3), x < 1/2, 1)'), /not finite at x = 0.[0-3]/],
  [source('piecewise(1/(x - 1/2), x > 1/2, 0)'), /not finite at x = 0.5/],
  [source('piecewise(1, log(x - 1/2) < 1, 2)'), /not finite/],
  [source('y, 0 < x < 1'), /^syntax at equation:11: a range cannot stand here/],
  [source('1', { equation: "piecewise(y'', x < 1/2, y) = 1" }), /y'', .* vanishes/],
  [source('1', { parameters: { c: 'a' } }), /parameters.c:0: .* cannot depend on x/],
  [source('1', { parameters: { c: 'h(0)' } }), /parameters are circular/],
  [source('1', { parameters: { c: 1, a: 1 } }), /a is a parameter, so it cannot be a function/],
  [defining({ 'p(x)': 'q', 'q(x)': 'p(2x)' }), /functions.p\(x\): .* circular: p -> q -> p/],
  [defining({ 'p(x)': 'x*y' }), /functions.p\(x\):2: .* make y one of them/],
  [defining({ 'p(u)': "u'" }), /u is an argument/],
  [defining({ 'p(x, u)': "(x*u)'" }), /no other argument/],
  [defining({ 'p(u)': 'c(u)' }), /c\(u\) is ambiguous/],
  [defining({ 'p(u, u)': 1 }), /named twice/],
  [defining({ 'p(1)': 1 }), /arguments of a function are names/],
  [defining({ p: 'x' }), /as in p\(x\)/],
  [defining({ 'a(s)': 1 }), /given twice/],
  [defining({ 'sin(x)': 1 }), /built in/],
  [defining({ 'y(x)': 1 }), /y is the unknown, so it cannot be a function/],
])('refuses case %#', (given, expected) => expect(refused(given)).toMatch(expected));
