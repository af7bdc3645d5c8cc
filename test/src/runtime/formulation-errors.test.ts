import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../generator/language/expression/evaluate.js';
import { FUNCTIONS } from '../../../generator/language/expression/functions.js';
import { parseExpression } from '../../../generator/language/reading/parse.js';
import { preciseEvaluator } from '../../../generator/language/expression/precise.js';
import { solve } from '../../../src/index.js';
import { PROBLEM, refusal } from '../../support/input.js';

const TINY = { ...PROBLEM, parameters: { eps: 1e-12 } };

describe('a parameter keeps its digits', () => {
  it.each([
    ['(-1 + sqrt(1 + 4*eps))/(2*eps)', 1 - 1e-12],
    ['(root - 1)/(2*eps)', 1 - 1e-12],
    ['(1 - cos(eps))/eps^2', 0.5],
    ['log(1 + eps)/eps', 1 - 5e-13],
    ['(1 + eps)^(1/eps)', Math.E * (1 - 5e-13)],
    ['eps/(exp(eps^2) - 1)', 1e12],
    ['(1 - erf(6))*1e17', 2.151973671249891],
    ['cosh(1/eps)/exp(1/eps)', 0.5],
    ['sin(pi) + 1e-30', 1e-30],
  ])('%s', (m, value) => {
    const { parameters } = solve({
      ...TINY,
      parameters: { m, eps: 1e-12, root: 'sqrt(1 + 4*eps)' },
    });
    expect(parameters.m / value).toBeCloseTo(1, 14);
  });
});

it('has every function in 100 digits as in doubles', () => {
  const names = [...FUNCTIONS].filter(([, build]) => build.length === 1).map(([name]) => name);
  for (const text of names.flatMap((name) =>
    [0.4, -1.4, 30, 1e-300, -1e-70, 1e300].map((u) => `${name}(${u})`),
  )) {
    const e = parseExpression(text, { names: new Set() });
    const [rough, precise] = [evaluate(e, Number), preciseEvaluator(Number)(e)];
    if (Number.isNaN(rough)) expect(precise, text).toBeNaN();
    else if (precise !== rough)
      expect(Math.abs(precise - rough), text).toBeLessThanOrEqual(1e-14 * Math.abs(rough));
  }
});

describe('cancellation', () => {
  it.each([
    ['equation', "eps*y'' + y'*(sqrt(1 + 4*eps) - 1)/eps = 1"],
    ['equation', "y'' + y^2 = (1 - sqrt(1 - eps))/eps"],
    ['left', 'y = (sqrt(1 + eps) - 1)/eps'],
    ['domain', [0, '(exp(eps) - 1)/eps']],
  ])('in the %s %j warns with a scheme', (key, text) => {
    const problem = { ...TINY, right: 0.5, [key]: text };
    expect(solve(problem, { scheme: 'ilin' }).warnings.join()).toContain('cancellation');
  });

  it('in a place fails a tolerance', () => {
    expect(refusal(() => solve({ ...TINY, domain: [0, '(exp(eps) - 1)/eps'] }))).toMatchObject({
      exitCode: 3,
      reason: expect.stringContaining('cancellation'),
      place: { path: ['domain'] },
    });
  });

  it.each([
    "y'' + y' = sin(x)^2 + cos(x)^2 - 1",
    "y'' + (1 + x)*y' + (1 - cos(eps*x))*y = sqrt(1 + eps) - 1",
    "eps*y'' + y' = exp(-x/eps)/eps - exp(-x/eps)*(1 + eps)/eps + 1",
  ])('that does not matter to y is let be: %s', (equation) => {
    const set = { eps: 1e-9 };
    expect(solve({ ...TINY, equation }, { set, tol: 1e-6 }).warnings).toEqual([]);
  });
});

it('warns when Taylor reduction moves the adaptive solution', () => {
  const delay = {
    ...PROBLEM,
    equation: "eps*y'' + y' - y(x - d) = 0",
    parameters: { eps: 0.01, d: 0 },
  };
  const warnings = (d, left = 'y = 1') =>
    solve({ ...delay, left }, { shifts: 'taylor', set: { d } }).warnings.join();
  expect(warnings(0.005)).toBe('');
  expect(warnings(0.5)).toContain('too large for Taylor reduction');
  expect(warnings(0.5, "y' = 0")).toContain('effect of Taylor reduction is unknown');
});
