import { describe, expect, it } from 'vitest';
import { compile } from '../../../../src/index.js';
import { followed } from '../../../../src/numeric/adaptive/nonlinear/routes/arclength.js';
import { easedPath } from '../../../../src/numeric/adaptive/nonlinear/routes/continuation.js';
import { movedFrom } from '../../../../src/numeric/adaptive/nonlinear/routes/pseudo-transient.js';
import { adaptiveSource } from '../../../../generator/emit/specialise/adaptive/kernel.js';
import { compileBounds } from '../../../../generator/language/digits/bounds.js';
import { parseProblem } from '../../../../generator/language/problem/parse.js';
import { instantiate } from '../../../../generator/optimise/source.js';
import { Family } from '../../../../src/numeric/adaptive/instance.js';
import { plainStart } from '../../../../src/numeric/adaptive/nonlinear/initial-guess.js';
import { attempt, failed } from '../../../../src/numeric/attempt.js';
import { expectSolved, on, solved, type Row } from './kind-support.js';
import { deadCore, kirchhoff, PELLET, rampOf, wallSlopeOf } from './route-support.js';
import { problemOf, refusalOf } from './system-support.js';

const { exp, max } = Math;
const IGNITION = "y'' = y*exp(16*(1 - y)/(1 + 0.4*(1 - y)))";

describe('each route by itself reaches the ignited pellet', () => {
  const slope = wallSlopeOf((y) => y * exp((16 * (1 - y)) / (1 + 0.4 * (1 - y))));
  const kernel = () => instantiate(adaptiveSource(parseProblem(problemOf(IGNITION, PELLET))));

  it.each([
    ['round two folds', (task, start) => followed(task, easedPath(task, start)!)],
    ['in pseudo-time', (task, start) => movedFrom(task, start)?.curves],
  ])('%s', (_, route) => {
    const [family, none] = [new Family(kernel() as never, compileBounds), new Float64Array()];
    const { problem, seed } = family.instanceOf(family.bind(none), none);
    const curves = route(
      { problem, seed, shunsPoles: true, budget: 1e5 },
      plainStart(problem, seed.mesh),
    );
    expect(curves![0].at(1, 0, 1) / slope).toBeCloseTo(1, 3);
  });
});

describe('a threshold in an unknown', () => {
  it.each<Row>([
    ["y'' = 1e4*y^0.25", PELLET, deadCore(1e4, 0.25)],
    ["y'' = 50*heaviside(y)", PELLET, deadCore(50, 0)],
    ["y'' = -100*sqrt(1 - y)", "y'(0) = 0; y(1) = 0", (x) => 1 - deadCore(100, 0.5)(x)],
    ["y' = -4*sqrt(y)", 'y(0) = 1', (x) => max(0, 1 - 2 * x) ** 2],
    [
      "((2 + tanh((y - 0.3)/1e-7))*y')' = -8",
      'y(0) = 0; y(1) = 1',
      kirchhoff((y) => 2 * y + rampOf(y, 0.3, 1e-7), 0, 1, 8),
    ],
  ])('is no bar to %s', (...row) => void expectSolved(...row));

  it('is not passed where the equation has no meaning', () => {
    expect(refusalOf(problemOf("y'' = sqrt(y) + 100", PELLET))).toMatchObject({
      code: 'no-convergence',
      message: expect.stringMatching(/range where the equation is defined.*fall below 0$/),
    });
  });

  it('does not hold back a solution that passes through a step', () => {
    // Below 0 only the constant is left, so y = 5*x^2 + c there.
    const { at } = solved("y'' = 10 + 50*heaviside(y)", PELLET);
    expect(at(0.5) - at(0)).toBeCloseTo(1.25, 7);
    expect(at(0)).toBeLessThan(-1);
  });

  it('leaves a wide step written out, and so on the branch that it had', () => {
    const equation = "0.001*((2 + tanh(w*(y - 0.5)))*y')' + y*(1 - y) = 0";
    const [named, typed] = [equation, equation.replace('w', '5')].map((text) =>
      solved(text, "y'(0) = 0; y(1) = 0.3", { parameters: { w: 5 } }),
    );
    expect(named.at(0.3)).toBeCloseTo(typed.at(0.3), 7);
  });

  it('is written out in a steep bracket that makes no flux', () => {
    const equation = "(y*y')' + y'*((2 + tanh(y/w))*y')' = 1";
    const { at } = solved(equation, 'y(0) = 1; y(1) = 2', { parameters: { w: 1e-3 } });
    expect(at(0.3)).toBeCloseTo(1.3, 8);
  });
});

describe('a solution found with no guess', () => {
  const isWarned = ({ warnings }) =>
    warnings.some((text) => /unstable.*other solutions.*guess/.test(text));

  it.each([
    ["1e-4*y'' + y*(1 - y) = 0", 'y(0) = y(1) = 0'],
    ["y'' + 10*y - y^3 = 0", 'y(0) = y(1) = 0'],
    ["y' = v; 0.01*v' + y*(1 - y) = 0", 'y(0) = 0; y(1) = 1'],
    [
      "0.01*u'' + u*(1 - u - v/2) = 0; 0.01*v'' + v*(1 - v - u/2) = 0",
      'u(0) = u(1) = v(0) = v(1) = 0',
    ],
    ["y'''' + 41*y'' + y^3 = 0", "y(0) = y(1) = y'(0) = y'(1) = 0"],
    ["y'' + 2/x*y' + 10*sin(y) = 0", 'y(1) = 0'],
  ])('is warned of if it is unstable: %s', (equations, conditions) => {
    expect(isWarned(solved(equations, conditions))).toBe(true);
  });

  it.each<[string, string, object?]>([
    ["y'' + 9.7*y - y^3 = 0", 'y(0) = y(1) = 0'],
    ["y'' + 3.5*exp(y) = 0", 'y(0) = y(1) = 0'],
    ["y'''' + 39*y'' + y^3 = 0", "y(0) = y(1) = y'(0) = y'(1) = 0"],
    ["y'' + 2/x*y' + 9.7*sin(y) = 0", 'y(1) = 0'],
    [
      "1e-3*a'' - a' = 10*a*b; 1e-3*b'' - b' = -10*a*b",
      "a(0) = 0.999; b(0) = 0.001; a'(1) = b'(1) = 0",
    ],
    ["y'' + sin(y) = 0", "y(0) = 1; y'(0) = 0", on(0, 10)],
  ])('is not if it is stable, or the only one: %s', (equations, conditions, more) => {
    expect(solved(equations, conditions, more).warnings).toEqual([]);
  });

  it('is not if a guess has chosen it', () => {
    const model = compile(problemOf("y'' + exp(y) = 0", 'y(0) = y(1) = 0') as never);
    const upper = model.solve({ guess: '16*x*(1 - x)' });
    expect(upper.at(0.5)).toBeCloseTo(4.0914672, 6);
    expect([upper, model.solve({ guess: upper })].some(isWarned)).toBe(false);
  });
});

it.each([0.05, 0.035, 0.03])(
  'advises only a tolerance that can be met, for a shock at %s',
  (eps) => {
    const model = compile(
      problemOf(`${eps}*y'' + y*y' = 0`, 'y(-1) = -1; y(1) = 1', on(-1, 1)) as never,
    );
    const { message } = attempt(() => model.solve({ tol: 1e-11 })) as Error;
    const advised = Number(/tolerance of (\S+)$/.exec(message)?.[1] ?? 0.1);
    expect(message.includes('Try a')).toBe(!failed(attempt(() => model.solve({ tol: advised }))));
  },
);
