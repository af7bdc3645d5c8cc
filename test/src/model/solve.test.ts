import { describe, expect, it, vi } from 'vitest';
import { math } from '../../../generator/language/expression/mathjs.js';
import * as calculus from '../../../generator/language/expression/derivative.js';
import { compile, LayerfitError, solve } from '../../../src/index.js';
import { PROBLEM, refusal } from '../../support/input.js';

const LAYER = { ...PROBLEM, equation: "eps*y'' + y' = 0" };
const exact = (x, eps) => Math.expm1(-x / eps) / Math.expm1(-1 / eps);
const DELAY = { ...PROBLEM, equation: "eps*y'' + y' - y(x - 0.25) = 0", left: 'y = 1' };

it('solves to a tolerance when no scheme is named', () => {
  const s = solve(LAYER, { tol: 1e-8, set: { eps: 1e-9 } });
  expect(s.x).toBeInstanceOf(Float64Array);
  expect(s.y).toBeInstanceOf(Float64Array);
  expect([s.x[0], s.x.at(-1), s.y.length]).toEqual([0, 1, s.x.length]);
  expect(s.at(1e-9)).toBeCloseTo(exact(1e-9, 1e-9), 8);
  expect(s.slopeAt(0) / 1e9).toBeCloseTo(1, 6);
  expect(s.errorEstimate).toBeLessThanOrEqual(1e-8);
  expect(s).toMatchObject({ warnings: [], scheme: 'adaptive', parameters: { eps: 1e-9 } });
});

it('solves with a named scheme and its options, and estimates no error', () => {
  const s = solve(LAYER, { scheme: 'mixed-spline', n: 128, options: { alpha: '1/12' } });
  expect(s.x).toHaveLength(129);
  expect(s.y[1]).toBeCloseTo(exact(1 / 128, 0.01), 12);
  expect(s.errorEstimate).toBeUndefined();
});

it('takes shifts as written when adaptive, and by Taylor expansion with a scheme', () => {
  const reduced = "eps*y'' + y' - (y - 1/4*y') = 0";
  expect(solve(DELAY).reducedEquation).toBeUndefined();
  expect(solve(DELAY, { scheme: 'ilin' }).reducedEquation).toBe(reduced);
  for (const shifts of ['exact', 'taylor'] as const) {
    const onMesh = solve(DELAY, { scheme: 'central', n: 4000, shifts });
    expect(onMesh.at(0.5)).toBeCloseTo(solve(DELAY, { shifts }).at(0.5), 5);
  }
  expect(solve(DELAY).at(0.5)).not.toBeCloseTo(solve(DELAY, { shifts: 'taylor' }).at(0.5), 2);
});

describe.each([{}, { scheme: 'fitted-fourth-order', n: 32 }])('a model with %j', (options) => {
  const problem = { ...PROBLEM, equation: "eps*y'' + (1 + x^2)*y' - y = sin(x)" };

  it('repeats no algebra', () => {
    const model = compile(problem);
    const spies = [vi.spyOn(math, 'parse'), vi.spyOn(calculus, 'derivative')];
    model.solve(options);
    expect(spies[1]).toHaveBeenCalled();
    spies.forEach((spy) => spy.mockClear());
    model.solve({ ...options, set: { eps: 1e-4 } });
    const calls = spies.map((spy) => spy.mock.calls.length);
    spies.forEach((spy) => spy.mockRestore());
    expect(calls).toEqual([0, 0]);
  });

  it('carries nothing from one solve to the next', () => {
    const model = compile(problem);
    const first = model.solve(options);
    const kept = [first.x.slice(), first.y.slice(), first.at(0.013)];
    model.solve({ ...options, set: { eps: 1e-6 } });
    expect([first.x, first.y, first.at(0.013)]).toEqual(kept);
    expect(model.solve(options).y).toEqual(first.y);
  });
});

it('picks a solution by a guess: an expression, or an earlier solution', () => {
  const bratu = compile({ ...PROBLEM, equation: "y'' + eps*exp(y) = 0", left: 0, right: 0 });
  const set = { eps: 1 };
  const upper = bratu.solve({ set, guess: '4*sin(pi*x)' });
  expect(bratu.solve({ set }).at(0.5)).toBeCloseTo(0.1405392, 6);
  expect(upper.at(0.5)).toBeCloseTo(4.0914672, 6);
  expect(bratu.solve({ set: { eps: 1.1 }, guess: upper }).at(0.5)).toBeGreaterThan(3.5);
});

it.each([
  [{ tolerance: 1e-6 }, 'did you mean "tol"'],
  [{ tol: 0 }, 'tol must be'],
  [{ tol: '1e-6' }, 'tol must be'],
  [{ n: 64 }, 'name a scheme'],
  [{ scheme: 'ilin', tol: 1e-6 }, 'cannot promise a tolerance'],
  [{ scheme: 'illin' }, 'did you mean "ilin"'],
  [{ scheme: 'constructor' }, 'constructor'],
  [{ scheme: { name: 'mine' } }, 'deriveScheme'],
  [{ scheme: 'ilin', n: 1 }, 'whole number'],
  [{ scheme: 'ilin', n: 2.5 }, 'whole number'],
  [{ scheme: 'ilin', n: NaN }, 'whole number'],
  [{ scheme: 'ilin', n: 1e9 }, 'at most'],
  [{ scheme: 'ilin', mesh: 'graded' }, 'one of uniform'],
  [{ scheme: 'mixed-spline', options: { alpah: 1 } }, 'did you mean "alpha"'],
  [{ shifts: 'none' }, 'one of exact, taylor'],
  [{ set: { epz: 1 } }, 'did you mean "eps"'],
  [{ set: 'eps=1' }, 'names and values'],
  [{ set: new Map([['eps', 1]]) }, 'names and values'],
  [{ guess: [] }, 'guess is'],
  [null, 'an object'],
])('refuses the options %j', (options: any, cause) => {
  const error = refusal(() => solve(PROBLEM, options));
  expect(error.message).toContain(cause);
  expect(error.exitCode).toBe(2);
});

it.each([-0.1, 1.1, NaN, '0.5'])('has no value at %j', (x: any) => {
  expect(refusal(() => solve(PROBLEM).at(x)).reason).toContain('not in the domain');
});

it('throws a LayerfitError where there is no answer', () => {
  const resonant = () => solve({ ...PROBLEM, equation: "y'' + pi^2*y = 1", right: 0 });
  expect(resonant).toThrow(LayerfitError);
  expect(refusal(resonant).exitCode).toBe(3);
});
