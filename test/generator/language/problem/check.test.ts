import fc from 'fast-check';
import { expect, it } from 'vitest';
import { problemCheck } from '../../../../generator/language/problem/checks/check.js';
import { parameterValues } from '../../../../generator/language/problem/parameters.js';
import { parseProblem } from '../../../../generator/language/problem/parse.js';
import { PROBLEM, refusal } from '../../../support/input.js';

function check(changes) {
  const problem = parseProblem({ ...PROBLEM, ...changes });
  return problemCheck(problem)(parameterValues(problem));
}

it.each([
  [{ domain: [1, 0] }, 'reversed'],
  [{ domain: [1, 1] }, 'empty'],
  [{ domain: [0, 'exp(1000)'] }, 'not finite'],
  [{ left: 'y(0.5) = 1' }, 'stated at 0.5, but the left end is at 0'],
  [{ right: 'y(0) = y(1)' }, 'stated at 0, but the right end is at 1'],
  [{ left: 'y = log(x)' }, 'not finite at the left end'],
  [{ left: "x*y' = 1" }, 'says nothing'],
  [{ equation: "y'' = y(x - 0.5)", left: "y' = 0" }, 'y(x - 1/2) reaches past the left end'],
  [{ equation: "y'' = y'(x + eps)", right: "y + y' = 0" }, 'no history'],
  [{ equation: "y'' = y(x - 0.5)", left: 'y = 1/(x + 0.2)' }, 'history is not finite at x = -0.2'],
  [{ parameters: { eps: 0 } }, "the coefficient of y'', eps, vanishes"],
  [{ equation: "y'' + y' = y''" }, "y'' vanishes"],
  [{ equation: "x*y'' = 1" }, 'vanishes at x = 0'],
  [{ equation: "(x - 0.3137)^2*y'' + y^2 = 1" }, 'vanishes at x = 0.3137'],
  [{ equation: "sign(x - 0.3137)*y'' = 1" }, 'vanishes at x = 0.3137'],
  [{ equation: "cos(pi*x/2)*y'' = 1" }, 'vanishes at x = 1'],
  [{ equation: "y'' + y/(x - 0.3137) = 1" }, 'of y, 1/(x - 0.3137), is not finite at x = 0.3137'],
  [{ equation: "y'' + y^2/(x - 0.3137) = 1" }, 'not finite at x = 0.3137'],
  [{ equation: "y'' + y'/x = 1" }, 'not finite at x = 0'],
  [{ equation: "y'' = 1/(x^2 - 0.6*x + 0.09)" }, 'not finite at x = 0.'],
  [{ equation: "y'' = 1 + 1e-9/(3*x - 1)" }, 'not finite at x = 0.3333'],
  [{ equation: "y'' = log(abs(x - 0.7))" }, 'not finite at x = 0.7'],
  [{ equation: "y'' = log(x)" }, 'not finite at x = 0'],
  [{ equation: "y'' = x^-0.5" }, 'not finite at x = 0'],
  [{ equation: "y'' = tan(2*x)" }, 'not finite at x = 0.785398'],
  [{ equation: "y'' = sqrt(abs(x - 0.4) - 1e-6)" }, 'not finite at x = 0.'],
  [{ equation: "y'' = exp(1000*x)" }, 'not finite'],
  [{ equation: "y'' = 1/(eps - 0.01)" }, 'not finite'],
])('refuses %j', (changes, cause) => {
  const error = refusal(() => check(changes));
  expect(error.reason).toContain(cause);
  expect(error.exitCode).toBe(2);
});

it.each([
  { equation: "(1e-30 + (x - 0.3)^2)*y'' = 1/(x^2 - x + 0.2500001)" },
  { equation: "(x*x - x + 1)*y'' = sqrt(1 - x^2) + asin(x)" },
  { equation: "y'' = sin(x)/x + (exp(x) - 1)/x + sin(pi*x)/(x - 1)" },
  { equation: "y'' = x*log(x) + exp(-1/x) + abs(x - 0.3)/(x - 0.3)" },
  { equation: "y'' = 1/cosh(1e9*(x - 0.3))^2 + sin(1e12*x)/(x + 1e-12)" },
  { equation: "y*y'' + y'/y = 1" },
  { equation: "y'' = y(x + eps) + y(x - 0*eps)", left: "y'(0) = 0" },
])('accepts %j', (changes) => expect(check(changes)).toEqual([0, 1]));

it('takes an end point that differs by rounding alone', () => {
  expect(check({ domain: [0, 'sqrt(2)^2'], right: 'y(2) = 1' })[1]).not.toBe(2);
});

it('finds a pole wherever it lies', () => {
  const shapes = fc.constantFrom('1/(x - c)', 'exp(x)/(x - c)^2', 'x + cot(x - c)', 'log(|c - x|)');
  const property = fc.property(shapes, fc.integer({ min: -9999, max: 9999 }), (shape, k) => {
    const changes = { equation: `y'' + (${shape})*y = 1`, domain: [-1, 1] };
    const { reason } = refusal(() => check({ ...changes, parameters: { c: k / 1e4 } }));
    expect(Number(reason.split('at x = ')[1])).toBeCloseTo(k / 1e4, 8);
  });
  fc.assert(property, { seed: 8, numRuns: 60 });
});
