import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../../generator/language/expression/evaluate.js';
import { printText } from '../../../../generator/language/expression/print-text.js';
import { lossFinder } from '../../../../generator/language/problem/cancellation.js';
import { unreadHistories } from '../../../../generator/language/problem/checks/histories.js';
import { parameterValues } from '../../../../generator/language/problem/parameters.js';
import { withGuess } from '../../../../generator/language/problem/parse.js';
import { printEquation, printInProblem } from '../../../../generator/language/problem/print.js';
import { termOf, unknownSymbol } from '../../../../generator/language/problem/problem.js';
import { differentialSystem } from '../../../../generator/emit/specialise/adaptive/system.js';
import { taylorReduced } from '../../../../generator/language/problem/taylor.js';
import { ENDS, read, refused, shown } from './support.js';

const PAIR = { equations: ["u' = v", "v' = -u"], conditions: ['u(0) = 0', 'v(1) = 1'] };
const BEAM = { left: "y = y' = 0", right: ['y = 0', "y'' = 0"] };

it('takes a symbol apart as it was put together', () => {
  expect(termOf(unknownSymbol(3, 10, 12))).toEqual({ unknown: 12, order: 3, shift: 10 });
  expect(termOf(unknownSymbol(0))).toEqual({ unknown: 0, order: 0 });
});

describe('the unknowns', () => {
  it.each([
    [["p'' = n - q", "q' = p", "n' = 1"], "p = p' = q = n = 0", 'p2 n1 q1 in x'],
    [["x' = y", "y' = t - x"], 'x = y = 0', 'x1 y1 in t'],
    [["xu'' + u'' = uv'", "v' = u"], "u = u' = v = 0", 'u2 v1 in x'],
    [["cA' = -c*cB", "cB' = cA"], 'cA = cB = 1', 'cA1 cB1 in x'],
    [["c1' = -c*c2", "c2' = c1"], 'c1 = c2 = 1', 'c11 c21 in x'],
    [["S' = -cSI", "I' = cSI - I"], 'S = I = 1', 'S1 I1 in x'],
    [['u^(3)(r) = θ', "θ' = r^(4)"], "u = u' = u'' = θ = 0", 'u3 theta1 in r'],
  ])('of %j', (equations, left, expected) => {
    const variable = expected.endsWith('r') ? 'r' : undefined;
    const problem = read({ equations, left, parameters: { c: 2 }, variable });
    const names = problem.unknowns.map(({ name, order }) => name + order);
    expect(`${names.join(' ')} in ${problem.variable}`).toBe(expected);
  });

  it.each([
    [
      ["u' + v' = 1", "u' - v' = 1"],
      [0, 1],
    ],
    [
      ["u' + v' = 1", "u' = v"],
      [1, 0],
    ],
    [
      ["u = v'", "u' = v"],
      [1, 0],
    ],
  ])('are matched to the equations %j', (equations, matched) => {
    expect(read({ ...PAIR, equations }).equations.map(({ unknown }) => unknown)).toEqual(matched);
  });
});

it.each([
  "y'''' + y''' = x^3",
  'y^(4) + y^(3) = x^(3)',
  "y^{(4)}(x) + y''' = x^3",
  'y^{(iv)} + y^{iii} = x^3',
  'y⁗ + y‴ = x³',
  'y⁽⁴⁾ + y⁽³⁾ = x^3',
  'd^4y/dx^4 + d³y/dx³ = x^3',
  'd^4 y/dx^4 + d^3/dx^3 (y) = x^3',
  String.raw`\frac{d^4 y}{dx^4} + \frac{d^{3}}{d x^{3}} y = x^3`,
  "(y'')'' + (y)''' = x^3",
])('reads the orders in %s', (equation) => {
  expect(shown({ ...BEAM, equation })).toBe("y'''' + y''' = x^3");
});

it.each(["u''(r) = r + cr", 'd^2u/dr^2 = r + cr'])(
  'does not take the variable of %s for an unknown',
  (equation) => {
    const ends = { left: '0', right: 'r(u - 1) = 0' };
    expect(shown({ ...ends, equation, parameters: { c: 2 } })).toBe("u'' = r + c*r");
  },
);

it('keeps as powers what were powers', () => {
  const equation = "y'' = y⁴ + y^(iv) + y^(v) + y^(10) + c^(4)";
  const parameters = { i: 1, v: 2, c: 3 };
  expect(shown({ ...ENDS, equation, parameters })).toBe("y'' = y^4 + y^(i*v) + y^v + y^10 + c^4");
});

it("gives way to a user's names", () => {
  const parameters = { int: 1, inf: 2, piecewise: 3 };
  const equation = "y'' = int(1 + x) + piecewise(1 - x)";
  const problem = read({ equation, parameters, domain: [0, 'inf'], left: 'int(2)', right: 1 });
  expect(printEquation(problem)).toBe("y'' = int*(1 + x) + piecewise*(1 - x)");
  expect(printText(problem.domain[1])).toBe('inf');
});

it('expands shifts in any unknown and derivative', () => {
  const equations = ["u''' = v(x - d) + u''(x + d)", "v' = u(x - d)"];
  const problem = read({
    equations,
    parameters: { d: 0.1 },
    left: "u = u' = v = 0",
    right: 'u = 0',
  });
  expect(problem.shifts).toHaveLength(2);
  expect(printEquation(taylorReduced(problem))).toBe(
    "u''' = v - d*v' + (u'' + d*u'''); v' = u - d*u'",
  );
});

describe('the history', () => {
  const delayed = (changes) => read({ equation: "y'' = y(x - 1/2)", right: 0, ...changes });

  it.each([
    [{ left: 'y = 1 + x', history: 'x^2' }, '1 + x', 1],
    [{ left: 'y(0) = 1', history: 'x^2' }, 'x^2', 0],
    [{ left: "y' = 1", history: { y: 'x^2' } }, 'x^2', 0],
    [{ left: 'y(0) = 3' }, '3', 0],
    [{ conditions: '2*y(0) = 6' }, '3', 0],
  ])('of %j is %s', (changes, expected, warnings) => {
    const problem = delayed(changes);
    expect(printInProblem(problem, problem.unknowns[0].history[0]!)).toBe(expected);
    expect(unreadHistories(problem, parameterValues(problem))).toHaveLength(warnings);
  });

  it('is needed only of the unknowns that are shifted', () => {
    const given = { equations: ["u' = v(x - 1)", "v' = u"], conditions: ['u(1) = v(1) = 0'] };
    expect(refused(given)).toMatch(/equations.0: v\(x - 1\) reaches past the left end/);
    expect(read({ ...given, history: { v: 1 } }).unknowns[0].history[0]).toBeUndefined();
    expect(refused({ ...given, history: { v: '1/(2x + 1)' } })).toMatch(/history: .* x = -0.5/);
  });
});

describe('a found constant', () => {
  const given = { equation: "(c*y')' = 1", find: { c: 2 }, ...ENDS, conditions: 'y(1/2) = c' };

  it('has no derivative, and makes a product nonlinear', () => {
    expect([shown(given), read(given).linear]).toEqual(["c*y'' = 1", false]);
    expect(read({ ...given, equation: "y'' = c*x" }).linear).toBe(true);
  });

  it('stands at its start in a guess, and a guess may move that', () => {
    const problem = withGuess(read({ ...given, guess: 'c*x' }), { c: 5 });
    expect(printInProblem(problem, problem.unknowns[0].guess!)).toBe('5*x');
    expect(evaluate(problem.found[0].start, () => NaN)).toBe(5);
  });

  it('cannot be set', () => {
    expect(refused(() => parameterValues(read(given), { c: 1 }))).toContain(
      'a guess gives its start',
    );
  });
});

it('keeps the guesses that a new one does not name', () => {
  const problem = withGuess(read({ ...PAIR, guess: { u: 1, v: 'v = 2' } }), 'x');
  expect(problem.unknowns.map(({ guess }) => printInProblem(problem, guess!))).toEqual(['x', '2']);
});

it.each([
  [{ ...ENDS }, true],
  [{ conditions: ["y'(2/2) = 0", 'y(0) = 1'] }, true],
  [{ conditions: ['y(0) = y(1)', "y'(1) = 0"] }, false],
  [{ left: ['y = 0', "y' = 1"] }, false],
  [{ left: 0, right: 'y = int(y, x, 0, 1)' }, false],
])('tells whether %j takes the scalar element', (ends, expected) => {
  expect(differentialSystem(read({ equation: "y'' = y", ...ends })).isScalar).toBe(expected);
});

it('weighs lost digits against the size of the unknown that they multiply', () => {
  const equations = ["u' = u + (sqrt(1 + 1e-18*x) - 1)*1e18*v", "v' = v"];
  const problem = read({ ...PAIR, equations });
  const lossAt = (sizes) => lossFinder(problem)(parameterValues(problem), [0, 1], sizes, 1e-8);
  expect(lossAt([1, 1])).toMatchObject({ path: ['equations', 0] });
  expect(lossAt([1, 1e-12])).toBeUndefined();
});

it('lets one of several highest derivatives lose its coefficient', () => {
  expect(read({ ...PAIR, equations: ["x*u' + v' = 1", "u' = v"] }).linear).toBe(true);
});

it('reads the largest system', () => {
  const indices = Array.from({ length: 64 }, (_, i) => i);
  const equations = indices.map((i) => `u${i}'' = u${(i + 1) % 64} + x`);
  const conditions = indices.map((i) => `u${i}(0) = u${i}(1) = 0`);
  expect(read({ equations, conditions }).conditions).toHaveLength(128);
});

const found = (changes) => ({
  equation: "y'' = c",
  find: { c: 1 },
  ...ENDS,
  conditions: "y'(0) = 0",
  ...changes,
});

it.each([
  [
    { ...PAIR, equations: ["u' = k*v", '0 = u - v'] },
    /^unsupported at equations.0:7: v has no derivative/,
  ],
  [{ ...PAIR, equations: ["u' = v"] }, /^unsupported at equations.0:5: v has no derivative/],
  [{ equation: "u' = v", left: 0, guess: { v: 1 } }, /^unsupported .* v has no derivative/],
  [
    { ...PAIR, equations: ["u' + v' = 1", 'u = v'] },
    /^unsupported at equations.1:0: .* none of the highest/,
  ],
  [
    { equations: ["u' + v' + w' = 1", "u' = v", "u' = w"] },
    /^unsupported .* 2, 3 hold no highest derivative but u'/,
  ],
  [{ ...PAIR, equations: ["u' = v'"] }, /^invalid-problem .* 1 equation for 2 unknowns \(u, v\)/],
  [{ equations: ["u' = 1", "u' = 2"] }, /^invalid-problem .* 2 equations for 1 unknown \(u\)/],
  [
    { ...PAIR, equations: ["u' = a'(x)", "v' = u"] },
    /^unknown-name at equations.0:5: .* "functions"/,
  ],
  [
    { ...PAIR, equations: ["u' = k", "v' = u"] },
    /^unknown-name at equations.0:5: .* give k a value/,
  ],
  [{ ...PAIR, equation: "u' = 1" }, /^invalid-problem at equations: .* one key/],
  [{ equations: [] }, /list of equations is empty/],
  [{ ...PAIR, equations: ["u' = 1", 2] }, /^invalid-problem at equations.1: expected an equation/],
  [{ equation: 'y = 1' }, /^invalid-problem .* no derivative of y/],
  [{ equation: "y''''''' = 1" }, /^unsupported at equation:0: .* above 6/],
  [{ equation: "(y'''')''' = 1" }, /^unsupported .* above 6/],
  [{ equation: 'y^(7) = 1' }, /^unsupported .* above 6/],
  [{ ...BEAM, equation: "y'''' = y^(3)" }, /^syntax .* as y''', and a power as y\^3/],
  [{ ...ENDS, equation: "y'' = y^(3)" }, /^syntax at equation:6: .* for a power write y\^3/],
  [{ equation: 'd^4y/dx^3 = 1' }, /orders above and below/],
  [
    { ...PAIR, equations: ["u' = v'(x - 1)", "v' = u"] },
    /^unsupported at equations.0:5: .* not in v'/,
  ],
  [
    { equation: 'u_t = u_xx', domain: { x: [0, 1], t: [0, 1] }, initial: 0 },
    /^unsupported .* in time/,
  ],
  [
    { ...PAIR, equations: ["u' = v", "x*v' = u"] },
    /equations.1: .* v', x, vanishes at x = 0; .* first order/,
  ],
  [
    { ...PAIR, equations: ["u' = v/x", "v' = u"] },
    /equations.0: the coefficient of v, .* not finite/,
  ],
  [{ ...PAIR, history: 'x' }, /history: with several unknowns/],
  [{ ...PAIR, guess: { w: 1 } }, /^unknown-name at guess.w: .* expected u, v/],
  [found({ equation: "y'' = 1" }), /^invalid-problem at find.c: c appears in no/],
  [found({ domain: [0, 'c'] }), /^unsupported at domain.1:0: .* rescale x/],
  [found({ equation: "y'' = y(x - c)" }), /^unsupported .* a shift or an argument of y cannot/],
  [found({ conditions: 'y(c) = 1' }), /^unsupported .* a point or a limit cannot/],
  [found({ parameters: { k: '2c' } }), /^unsupported at parameters.k:1: .* a parameter cannot/],
  [found({ parameters: { k: 'a(0)', 'a(x)': 'c' } }), /^unsupported .* c, which a uses,/],
  [found({ history: 'c' }), /^unsupported at history:0/],
  [found({ parameters: { c: 1 } }), /find.c: c is a parameter, so it cannot be a found constant/],
  [found({ find: { c: '1/0' } }), /find.c: the start of c is not finite/],
  [found({ equation: "y'' = c(x)" }), /c\(x\) is ambiguous/],
])('refuses %j', (given, expected) => expect(refused(given)).toMatch(expected));

it('reads d^3y/dx^3 as a quotient where d and dx are parameters', () => {
  const parameters = { d: 2, dx: 3 };
  const problem = read({ equation: "y'' = d^3y/dx^3 + d^2 y/dx^2", parameters, ...ENDS });
  expect(printInProblem(problem, problem.equations[0].sides[1])).toBe('d^3*y/dx^3 + d^2*y/dx^2');
});
