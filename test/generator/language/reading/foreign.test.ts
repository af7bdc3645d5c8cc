/** Text pasted from other systems gives the problem that plain notation gives. */
import { describe, expect, it } from 'vitest';
import { FUNCTIONS } from '../../../../generator/language/expression/functions.js';
import { parseProblem } from '../../../../generator/language/problem/parse.js';
import { printCondition, printEquation } from '../../../../generator/language/problem/print.js';
import { LIMITS } from '../../../../generator/limits.js';
import { refusal } from '../../../support/input.js';

const BASE = { equation: "y'' = 1", domain: [0, 1], left: 0, right: 1 };
const raw = String.raw;

function understood(changes: object) {
  const problem = parseProblem({ ...BASE, ...changes });
  expect(problem.doubts).toEqual([]);
  const conditions = problem.conditions.map((condition) => printCondition(problem, condition));
  return [printEquation(problem), ...conditions].join('; ');
}
const source = (text: string, more = {}) => understood({ equation: `y'' = ${text}`, ...more });
const rows = (table: Record<string, string[]>) =>
  Object.entries(table).flatMap(([plain, texts]) => texts.map((text) => [text, plain]));

it.each(
  rows({
    "w''(r) = r*w": [
      "w''[r] == r w[r]",
      'D[w[r], {r, 2}] == r w[r]',
      'D[D[w, r], r] == r w',
      'Derivative[2][w][r] == r w[r]',
      raw`(w^\[Prime]\[Prime])[r] == r w[r]`,
      'diff(w(r), r$2) = r*w(r)',
      '((D@@2)(w))(r) = r*w(r)',
      'D(D(w))(r) = r*w(r)',
      'D[1,1](w)(r) = r*w(r)',
      'diff(w, r, 2) == r.*w',
      'Eq(Derivative(w(r), (r, 2)), r*w(r))',
      'w(r).diff(r).diff(r) = r*w(r)',
      '(∂^2 w)/(∂r^2 ) = r w',
    ],
    "(x*y')' = y": ["D[x y'[x], x] == y[x]", 'diff(x.*diff(y)) = y', '(x*y.diff(x)).diff(x) = y'],
    "y''*(2 - x) = 1": ['D[y, {x, 2}] (2 - x) == 1'],
    "y'' + 2/x*y' = y(x + 1)": ["y''[x] + 2/x y'[x] == y[1 + x]"],
    "theta''(eta) = eta": [
      raw`\frac{d^2\theta}{d\eta^2} = \eta`,
      raw`\[Theta]''[\[Eta]] == \[Eta]`,
    ],
  }),
)('reads the equation %s', (equation, plain) =>
  expect(understood({ equation })).toBe(understood({ equation: plain })),
);

it.each(
  rows({
    'exp(x + 1)': ['eˣ⁺¹', 'e⁽ˣ⁺¹⁾', 'E^(x + 1)', 'np.e**(x + 1)', 'ⅇ^〖x+1〗', '𝑒𝑥𝑝(𝑥＋1)'],
    'exp(-x^2)': ['e⁻ˣ²'],
    'x^(1/2)': ['x¹ᐟ²', 'x⁰·⁵', 'Math.pow(x, .5)', 'np.power(x, 0.5)', 'x.^Rational(1, 2)'],
    '0.05': ['5e–2', '5E—2', '5*^-2', '0.05`', '0·05'],
    x: ['x, (12)', 'x ..... (2.1)', 'x --- (3)', 'x (A.1)', 'x   (3a)', 'x#(3)'],
    'log(x)/log(2)': ['Log[2, x]', 'math.log(x, 2)', 'log[2](x)'],
    'atan(pi*x)': ['ArcTan[Pi x]', 'np.arctan(np.pi*x)', 'Math.atan(Math.PI*x)'],
    'sqrt(2)*max(max(x, 1), 2)': ['Math.SQRT2*Math.max(x, 1, 2)', 'Sqrt[2] Max[x, 1, 2]'],
    'heaviside(x)': ['Heaviside(x)', 'HeavisideTheta[x]', 'np.heaviside(x, 0.5)'],
    'piecewise(1, 0 <= x, 0)': ['UnitStep[x]', 'Boole[x >= 0]', 'piecewise(x >= 0, 1)'],
    'piecewise(x, 0 < x < 1, 2)': [
      'If[x > 0 && x < 1, x, 2]',
      'np.where((x < 1) & (x > 0), x, 2)',
      'Piecewise[{{x, 0 < x < 1}}, 2]',
      'Piecewise((x, 0 < x < 1), (2, True))',
      'piecewise(0 < x and x < 1, x, 2)',
    ],
    'int(y(s), s, 0, x)': [
      'Integrate[y[s], {s, 0, x}]',
      'int(y(s), s = 0..x)',
      'sp.integrate(y(s), (s, 0, x))',
    ],
  }),
)('reads the term %s', (text, plain) => expect(source(text)).toBe(source(plain)));

it.each([
  "y'(x=0) = 0, y(x=1) = e",
  "{y'[0] == 0, y[1] == E}",
  'Derivative[1][y][0] == 0 && y[1] == Exp[1]',
  '(D(y))(0) = 0; y(1) = exp(1)',
  'y(x).diff(x).subs(x, 0) = 0 and y(1) = sp.E',
  'eval(diff(y(x), x), x = 0) = 0, feval(y, 1) = e',
  raw`\left.\frac{dy}{dx}\right|_{x=0} &= 0 \\ y(x \to 1) &= e`,
])('reads the conditions %s', (conditions) =>
  expect(understood({ left: null, right: null, conditions })).toBe(
    "y'' = 1; y'(0) = 0; y(1) = exp(1)",
  ),
);

it('knows each function of the language by its foreign names', () => {
  const names = [...FUNCTIONS].filter(([name, { length }]) => length === 1 && !name.includes('_'));
  const sum = (spell: (name: string) => string) =>
    source(names.map(([name]) => spell(name)).join(' + '));
  const plain = sum((name) => `${name}(x)`);
  expect(sum((name) => `np.${name}(x)`)).toBe(plain);
  expect(sum((name) => `${name[0].toUpperCase()}${name.slice(1)}[x]`)).toBe(plain);
});

describe("a user's name keeps its meaning", () => {
  it.each([
    ['E^x + Pi*D(1 + x)', { parameters: { E: 2, Pi: 3, D: 4 } }, 'E^x + Pi*D*(1 + x)'],
    ['diff(y) + Sin[x]', { functions: { 'diff(u)': '2*u', 'Sin[s_]': '3 s' } }, '2*y + 3*x'],
    ['np.e*e + Math.PI*pi', { parameters: { e: 2 } }, 'exp(1)*e + pi*pi'],
    ['dT / dx', { parameters: { dT: 2, dx: 3 } }, 'dT/dx'],
  ])('in %s', (text, more, plain) => expect(source(text, more)).toContain(`y'' = ${plain};`));

  it('where it is an unknown', () =>
    expect(understood({ equation: "D'' = D(x)(1 + x)" })).toContain("D'' = D*(1 + x)"));
});

it.each([
  ["E*y'' = 1", 'define E'],
  ["E y''[x] == Sin[x]", 'define E'],
  ["y'' = E^2", "e for Euler's number"],
  ["y'' = log(x, 2)", 'which of two is the base'],
  ["y'' = ArcTan[x, 1]", 'order of two'],
  ["y'' = np.max(x, 0)", 'max(a, b)'],
  ["y'' = np.sinc(x)", 'not among the functions'],
  ["(D(y)*y')' = 1", 'define D under "functions"'],
  ['D2y = y', 'with primes'],
  ['diff(y(x), x, t) = 1', 'mixed derivative'],
  ['diff(y(x), t$2) = 1', 'differentiated by t'],
  ['diff(y, x, 1.5) = 1', 'whole number'],
  ['diff(y(x), x$2 = 1', 'never closed'],
  ["y'' = (1 = 2)", 'inside a bracket'],
  ["y'' = x*y(t=0)", 'no value of t'],
])('refuses %s', (equation, cause) =>
  expect(refusal(() => parseProblem({ ...BASE, equation })).reason).toContain(cause),
);

it('takes an E beside a parameter in a condition for a forgotten one', () => {
  const traction = { equation: "y''[x] == 1", right: "y'[1] == P/E", parameters: { P: 1 } };
  expect(refusal(() => parseProblem({ ...BASE, ...traction })).code).toBe('unknown-name');
});

it.each([
  ['nested calls', { equation: `${'diff('.repeat(100)}y${')'.repeat(100)} = 1` }, 'limit'],
  ['an order', { equation: 'diff(y, x$999999999999) = 1' }, 'unsupported'],
  ['an operator', { equation: '(D@@999999999999)(y)(x) = 1' }, 'unsupported'],
  ['methods', { equation: `y'' = (2*x)${'.diff()'.repeat(100)}` }, 'limit'],
  ['nested functions', { equation: `y'' = ${'Sin['.repeat(100)}x${']'.repeat(100)}` }, 'limit'],
  ['growth', { equation: `y'' = Max[${'x, '.repeat(900)}1]` }, 'limit'],
  ['an exponent', { equation: `y'' = e${'ˣ⁺'.repeat(9000)}` }, 'limit'],
  ['digits', { equation: `y'' = 1*^${LIMITS.numberDigits}` }, 'limit'],
  ['statements', { conditions: Array(400).fill('y(0) = 1, '.repeat(1900)) }, 'limit'],
])('stops at oversized %s', (_, changes, code) =>
  expect(refusal(() => parseProblem({ ...BASE, ...changes })).code).toBe(code),
);
