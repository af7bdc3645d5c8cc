import { describe, expect, it, vi } from 'vitest';
import { MathjsBridge } from '../../../generator/language/expression/mathjs-bridge.js';
import { compile, solve, type GeneralProblem } from '../../../src/index.js';
import { PROBLEM, refusal } from '../../support/input.js';
import { BEAM, BRATU_PAIR, PAIR, STRING } from '../../support/systems.js';

const pair = compile(PAIR);
const near = (value: number, digits = 7) => expect.closeTo(value, digits);

describe.each([
  [{}, 7],
  [{ scheme: 'central', n: 8000 }, 3],
])('the solution of a system, with %j', (options, digits) => {
  it('has each unknown under its name', () => {
    const s = pair.solve(options);
    const { x, y, at, slopeAt, derivativeAt, layers } = s.of('theta');
    const layer = Math.exp(-2) / 2;
    expect(s.unknowns).toEqual(['u', 'theta']);
    expect(x).toBe(s.x);
    expect([...y]).toEqual([...x].map((point) => near(at(point), 12)));
    expect(at(0.02)).toBeCloseTo(0.0004 + layer, digits);
    expect(slopeAt(0.02) / 100).toBeCloseTo(0.0004 - layer, digits);
    expect(derivativeAt(0.02, 2) / 1e4).toBeCloseTo(0.0002 + layer, digits);
    expect([0, 1].map((order) => derivativeAt(0.3, order))).toEqual([at(0.3), slopeAt(0.3)]);
    expect(layers[0].kind).toBe('left');
  });

  it('is its first unknown, and has an error for each', () => {
    const s = pair.solve(options);
    const { y, errorEstimate, measuredError, layers } = s.of('u');
    expect(s).toMatchObject({ y, errorEstimate, measuredError, layers });
    expect([0, 0.01].map(s.at)).toEqual([near(1), near(Math.exp(-1), digits)]);
    for (const one of s.unknowns.map(s.of))
      expect(one.errorEstimate ?? one.measuredError).toBeLessThan(10 ** -digits);
  });
});

it('states its equations and conditions', () => {
  expect(solve(BRATU_PAIR)).toMatchObject({
    equations: ["y' = v", "v' = -k*exp(y)"],
    equation: "y' = v; v' = -k*exp(y)",
    conditions: ['y(0) = 0', 'y(1) = 0'],
  });
  expect(solve(BEAM)).toMatchObject({ left: "y = 0; y' = 0", right: "y = 0; y' = 0" });
  const scalar = solve(PROBLEM as GeneralProblem);
  expect(scalar).toMatchObject({ unknowns: ['y'], conditions: ['y = 0', 'y = 1'], left: 'y = 0' });
  expect(scalar.of('y').y).toBe(scalar.y);
});

it('takes any spelling of a Greek name', () => {
  const s = pair.solve();
  for (const name of ['θ', '\\theta', 'vartheta']) expect(s.of(name)).toBe(s.of('theta'));
});

it("gives derivatives up to an unknown's order, and at least the second", () => {
  const { derivativeAt } = solve(BEAM);
  expect([0, 1, 2, 3, 4].map((order) => derivativeAt(0, order))).toEqual(
    [0, 0, 2, -12, 24].map((value) => near(value, 5)),
  );
  const s = solve(BRATU_PAIR);
  expect(s.derivativeAt(0.5, 2)).toBeCloseTo(-Math.exp(s.at(0.5)), 5);
});

it.each<[string, (s: any) => unknown, string]>([
  ['a near miss', (s) => s.of('thta'), 'did you mean "theta"'],
  ['another name', (s) => s.of('constructor'), 'the unknowns are u, theta'],
  ['an index', (s) => s.of(1), '1 is not an unknown'],
  ['a point outside', (s) => s.of('theta').at(2), 'not in the domain'],
  ['a derivative outside', (s) => s.of('theta').derivativeAt(-1, 1), 'not in the domain'],
  ...[3, -1, 0.5, '1', undefined].map((order): any => [
    `the order ${order}`,
    (s) => s.derivativeAt(0, order),
    'a whole number from 0 to 2',
  ]),
])('refuses %s', (_, read, cause) => {
  const error = refusal(() => read(pair.solve()));
  expect([error.exitCode, error.reason]).toEqual([2, expect.stringContaining(cause)]);
});

describe('set', () => {
  it('replaces a function for one solve, and keeps its kernel', () => {
    const set = { 'f(x)': '2*x^2 + 2' };
    expect(pair.solve({ set }).of('theta').at(0.5)).toBeCloseTo(1.25, 7);
    expect(pair.solve().of('theta').at(0.5)).toBeCloseTo(0.25, 7);
    const algebra = vi.spyOn(MathjsBridge.prototype, 'toNode');
    const { parameters } = pair.solve({ set: { ...set, ε: 1e-4 } });
    const calls = algebra.mock.calls.length;
    algebra.mockRestore();
    expect([calls, parameters]).toEqual([0, { eps: 1e-4 }]);
  });

  it.each([
    [{ 'g(x)': 'x' }, '"g'],
    [{ 'f(x)': 'x + k' }, 'unknown name "k"'],
    [{ 'f(x)': NaN }, 'set.f'],
    [{ u: 1 }, 'cannot set "u"'],
  ])('refuses %j', (set, cause) => {
    expect(refusal(() => pair.solve({ set })).message).toContain(cause);
  });
});

describe('a constant to find', () => {
  const model = compile(STRING);

  it('is among the parameters, and is no unknown function', () => {
    const s = model.solve();
    expect(s).toMatchObject({ unknowns: ['y'], parameters: { lambda: near(1) } });
    expect(refusal(() => s.of('λ')).reason).toContain('parameters.lambda');
  });

  it('starts where set, a guess or an earlier solution says', () => {
    const third = model.solve({ set: { λ: '3^2 + 1/2' }, guess: 'sin(3*x)/3' });
    const others = [{ y: 'sin(3*x)/3', lambda: 9.5 }, third].map((guess) => model.solve({ guess }));
    for (const s of [third, ...others]) expect(s.parameters.lambda).toBeCloseTo(9, 6);
  });

  it('is suggested for a near miss in set', () => {
    expect(refusal(() => model.solve({ set: { lamda: 1 } })).reason).toContain('mean "lambda"');
  });

  it('starts where it is set, even beside an earlier solution', () => {
    const roots = compile({
      ...BEAM,
      equation: "y'''' = 24*c^2",
      find: { c: 2 },
      conditions: ["y''(0) = 2"],
    });
    const guess = roots.solve({ set: { c: -2 } });
    expect(roots.solve({ guess }).parameters.c).toBeCloseTo(-1, 7);
    expect(roots.solve({ guess, set: { c: 2 } }).parameters.c).toBeCloseTo(1, 7);
  });
});

describe('a guess', () => {
  const bratu = compile(BRATU_PAIR);
  const UPPER = { y: '4*sin(pi*x)', v: '4*pi*cos(pi*x)' };

  it('may name each unknown', () => {
    expect(bratu.solve().at(0.5)).toBeCloseTo(0.1405392, 6);
    expect(bratu.solve({ guess: UPPER }).at(0.5)).toBeCloseTo(4.0914672, 6);
  });

  it('that is an earlier solution is matched by name, and not by place', () => {
    const guess = solve(
      { ...BRATU_PAIR, equations: ["v' = -k*exp(y)", "y' = v"] },
      { guess: UPPER },
    );
    expect(guess.unknowns).toEqual(['v', 'y']);
    expect(bratu.solve({ guess }).at(0.5)).toBeCloseTo(4.0914672, 6);
    const scalar = { equation: "w'' + exp(w) = 0", domain: [0, 1], left: 0, right: 0 };
    const upper = solve(scalar, { guess: guess.of('y') });
    expect(upper.at(0.5)).toBeCloseTo(4.0914672, 6);
    expect(
      solve({ ...scalar, equation: "z'' + exp(z) = 0" }, { guess: upper }).at(0.5),
    ).toBeCloseTo(4.0914672, 6);
  });

  it.each<[() => any, string]>([
    [() => ({ w: 'x' }), 'w is not an unknown'],
    [() => ({ y: [] }), 'guess is'],
    [() => pair.solve(), 'a solution for u, theta, but the unknowns here are y, v'],
  ])('is refused if it fits nothing: %#', (guess, cause) => {
    expect(refusal(() => bratu.solve({ guess: guess() })).message).toContain(cause);
  });
});
