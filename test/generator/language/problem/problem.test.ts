import { describe, expect, it } from 'vitest';
import { fingerprint } from '../../../../generator/language/expression/modular.js';
import { parameterValues } from '../../../../generator/language/problem/parameters.js';
import { parseProblem } from '../../../../generator/language/problem/parse.js';
import { printCondition, printEquation } from '../../../../generator/language/problem/print.js';
import { taylorReduced } from '../../../../generator/language/problem/taylor.js';
import { PROBLEM, refusal } from '../../../support/input.js';

const parameters = { eps: 0.01, delta: '0.5*eps' };
const read = (changes) => parseProblem({ ...PROBLEM, parameters, left: 0, right: 1, ...changes });
const meaning = (equation) => {
  const { equations, shifts } = read({ equation });
  return [equations[0].residual, ...shifts].map((e) => fingerprint(e).value);
};

describe('an equation means the same as its clean form', () => {
  const clean = "eps*y'' + (1/2)*y' - exp(-x)*y(x - delta) = cos(pi*x)";
  it.each([
    "eps y''(x) + .5 y'(x) - e^-x y(x-delta) = cos(pi x)",
    'εy″ + ½y′ − e^(−x)·y(x − δ) = cos(πx)',
    'epsilon y’’ + 0.5y’ – exp(-x) y(x – δ) = cos πx',
    'ε y” + y‘/2 - exp(-x)×y(x - δ) == cos(π x)',
    "eps*u''(t) + u'(t)/2 - exp(-t)*u(t - delta) = cos(pi*t)",
    "eps*θ''(s) + θ'/2 - exp(-s)*θ(-delta + s) = cos(pi*s)",
    "eps*x'' + x'/2 - exp(-t)*x(t - delta) - cos(pi*t) = 0",
    String.raw`\varepsilon y''(x) + \frac{1}{2} y'(x) - e^{-x} y(x-\delta) = \cos(\pi x)`,
    String.raw`\begin{equation} \varepsilon {y}''(x) + {y'}(x)/2 - {\rm e}^{-x}{y}(x-\delta) = \cos(\pi x). \tag{1} \end{equation}`,
    String.raw`\varepsilon\ddot{y} + \frac12\dot y - e^{-t} y(t-\delta) = \cos\pi t`,
    String.raw`\varepsilon u_\varepsilon'' + u_{\varepsilon}'/2 - e^{-x} u_\varepsilon(x-\delta) = \cos\pi x`,
    String.raw`\epsilon \frac{d^{2}}{d x^{2}} y{\left(x \right)} + \frac{\frac{d}{d x} y{\left(x \right)}}{2} - e^{- x} y{\left(x - \delta \right)} = \cos{\left(\pi x \right)}`,
    "eps.*d2y/dx2 + y(x)'/2 - exp(-x).*y(x - delta) = cos(pi*x)",
    "(eps y ' + y/2)' - exp(-x)y(x - delta) = cos(pi*x)",
    String.raw`$$\epsilon\frac{d^2y}{dx^2} + \tfrac12 y^{\prime} - e^{-x}y\left(x-\delta\right) &= \cos\pi x,$$`,
  ])('%s', (equation) => expect(meaning(equation)).toEqual(meaning(clean)));

  it.each([
    ["y'' + x(1-x)y + (1+x)y' = 2y", "y'' + x*(1 - x)*y + (1 + x)*y' = 2*y"],
    ["y'' + xy' + yy' = y²", "y'' + x*y' + y*y' = y^2"],
    ["-(e^x y')' + (y^2)' = y(x - 1)'", "-exp(x)*(y'' + y') + 2*y*y' = y'(x - 1)"],
    [String.raw`\frac{d}{dx}\left(x\frac{dy}{dx}\right) = \sin2x`, "x*y'' + y' = sin(2*x)"],
    ["y'' + e^{y}(x + 1) = 0", "y'' + exp(y)*(x + 1) = 0"],
    ["y'' + sin x y = eps(1 + x)", "y'' + sin(x)*y = eps*(1 + x)"],
  ])('%s', (typed, plain) => expect(meaning(typed)).toEqual(meaning(plain)));
});

it("shows the equation as it was understood, in the user's names", () => {
  const problem = read({ equation: 'εu″ + 2t u′ = u(t−δ)', right: "u(1) + 2u'(1) = 0" });
  expect(printEquation(problem)).toBe("eps*u'' + 2*t*u' = u(t - delta)");
  expect(printEquation(taylorReduced(problem))).toBe("eps*u'' + 2*t*u' = u - delta*u'");
  expect(printCondition(problem, problem.conditions[0])).toBe('u = 0');
  expect(printCondition(problem, problem.conditions[1])).toBe("u + 2*u' = 0");
});

it.each([
  ["y'' + sin(x)*y(x - 1) = 1", 'y = 1', true],
  ["y'' + y*y' = 1", 'y = 1', false],
  ["y'' + 1/y = 1", 'y = 1', false],
  ["y'' = 1", "y' = y^2", false],
])('tells whether %s with %s is linear', (equation, left, linear) => {
  expect(read({ equation, left }).linear).toBe(linear);
});

it('takes a domain as text', () => {
  expect(read({ domain: '(-1, π)' }).domain).toEqual(read({ domain: [-1, 'pi'] }).domain);
});

describe('parameters', () => {
  const problem = read({ parameters: { delta: 'ε/2', epsilon: '2^-2', e: 3, k: 'e + delta' } });

  it('refer to each other in any order, and may hide a constant', () => {
    expect([...parameterValues(problem)]).toEqual([0.125, 0.25, 3, 3.125]);
  });

  it('follow an override in any spelling', () => {
    expect([...parameterValues(problem, { ε: 1 })]).toEqual([0.5, 1, 3, 3.5]);
    expect([...parameterValues(problem, { delta: 4, eps: '2δ' })]).toEqual([4, 8, 3, 7]);
  });

  it.each([
    [{ epz: 1 }, 'did you mean "eps"'],
    [{ eps: 'delta' }, 'circular: delta -> eps -> delta'],
    [{ eps: NaN }, 'finite number'],
    [{ eps: '1/0' }, 'not finite'],
    [{ eps: '0,01' }, 'write 0.01'],
    [{ eps: 1, ε: 2 }, 'twice'],
  ])('refuse the override %j', (set, cause) => {
    expect(refusal(() => parameterValues(problem, set)).reason).toContain(cause);
  });
});

it.each([
  [{ equation: "eps*y' + y = 0" }, 'equation', 'needs 1 condition'],
  [{ equation: "y''' + y'' = 0" }, 'equation', 'needs 3 conditions'],
  [{ equation: "y'' + y" }, 'equation', 'no "="'],
  [{ equation: "esp*y'' = 1" }, 'equation', 'did you mean "eps"'],
  [{ equation: "y'' + k*y = 1" }, 'equation', 'give k a value'],
  [{ equation: "y'' + y(2*y) = 1" }, 'equation', 'holds an unknown'],
  [{ equation: "y''(x - 1) + y'' = 1" }, 'equation', "not in y''"],
  [{ equation: "y'' + delta(x)*y = 1" }, 'equation', 'delta(x) is ambiguous'],
  [{ equation: "y'' + y^{(1)} = 1" }, 'equation', 'ambiguous'],
  [{ equation: "y'' + y^2(x) = 1" }, 'equation', 'ambiguous'],
  [{ equation: "(2*y'')' = 1" }, 'equation', 'y, which is of order 3'],
  [{ equation: "d/dx (1 + x) y' = y''" }, 'equation', 'ambiguous'],
  [{ equation: "y'' + y'(1 + x) = 1" }, 'equation', "y'(x + 1) for a shift, or y'*(1 + x)"],
  [{ equation: "y'' + y^(1) = 1" }, 'equation', 'ambiguous'],
  [{ equation: "y'' = \\sin{\\pi}x" }, 'equation', 'ambiguous'],
  [{ right: '1,000' }, 'right', 'write 1.000 or 1000'],
  [{ equation: "y'' = e^2y" }, 'equation', 'ambiguous'],
  [{ equation: "epsy'' = 1" }, 'equation', 'did you mean "eps*y"'],
  [{ equation: 'y_xx = 1' }, 'equation', 'with primes'],
  [{ equation: "y'' = dy/dx", parameters: { dy: 1, dx: 2 } }, 'equation', 'dx is a parameter'],
  [{ equation: 'd^2y/dx^2 + dy/dt = x' }, 'equation', 'by t'],
  [{ left: "y'' = 0" }, 'left', 'no higher derivative'],
  [{ left: 'x = 0' }, 'left', 'does not mention y'],
  [{ right: undefined }, '', 'add the rest under "right"'],
  [{ domain: [0, 1, 5] }, 'domain', 'two ends'],
  [{ domain: [0, 'inf - 1'] }, 'domain.1', 'must be finite'],
  [{ domain: [0, 'x'] }, 'domain.1', 'cannot depend on x'],
  [{ paramters: {} }, 'paramters', 'did you mean "parameters"'],
  [{ parameters: { eps: 'k', k: '2*eps' } }, 'parameters.eps', 'circular: eps -> k -> eps'],
  [{ parameters: { eps: 1, y: 2 } }, 'parameters.y', 'y is the unknown'],
  [{ parameters: { eps: 1, 'a b': 2 } }, 'parameters.a b', 'cannot be a name'],
  [{ parameters: { eps: true } }, 'parameters.eps', 'a finite number or an expression'],
  [{ exact: 'y + 1' }, 'exact', 'y cannot appear'],
])('refuses %j', (changes, path, cause) => {
  const error = refusal(() => read(changes));
  expect(error.reason).toContain(cause);
  expect(error.place.path?.join('.')).toBe(path);
  expect(error.exitCode).toBe(2);
});
