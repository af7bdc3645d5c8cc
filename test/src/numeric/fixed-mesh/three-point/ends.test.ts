import { describe, expect, it } from 'vitest';
import { compile, solve } from '../../../../../src/index.js';
import {
  failure,
  largestError,
  manufactured,
  observedOrder,
  truth,
  truthSlope,
  VARIABLE,
} from '../../../../support/manufactured.js';

const LAYER = {
  equation: "eps*y'' + y' = 0",
  domain: [0, 1],
  parameters: { eps: 1e-9 },
  left: 'y = 1',
  right: 'y = 0',
};

describe('Neumann and Robin ends', () => {
  const ends = [
    ["y'", 'y'],
    ["y - eps*y'", "2*y + y'"],
    ["y'", "y'"],
  ];
  it.each([
    ['upwind', 1],
    ['central', 2],
    ['mixed-spline', 2],
    ['stable-fourth-order', 4],
    ['fitted-fourth-order', 4],
    ['van-veldhuizen', 4],
  ])('keep the order of %s', (scheme, order) => {
    for (const [left, right] of ends)
      expect(
        observedOrder(manufactured(VARIABLE, left, right), { scheme }, order < 4 ? 512 : 64),
      ).toBeGreaterThan(order - 0.2);
  });

  it('see a layer that is far thinner than the end cell', () => {
    const solution = solve({ ...LAYER, left: "y - eps*y' = 2" }, { scheme: 'ilin', n: 16 });
    expect(largestError(solution, (x) => Math.exp(-x / 1e-9))).toBeLessThan(1e-9);
  });

  it('work on a layer-adapted mesh', () => {
    const model = compile({
      ...LAYER,
      equation: "eps*y'' - y = -1",
      left: "sqrt(eps)*y' = -1",
      right: 'y = 1',
    });
    const error = (n) =>
      largestError(
        model.solve({ scheme: 'central', mesh: 'bakhvalov', n }),
        (x) => 1 + Math.exp(-x / Math.sqrt(1e-9)),
      );
    expect(error(128)).toBeLessThan(1e-3);
    expect(error(128) / error(256)).toBeGreaterThan(3.5);
  });
});

describe('at and slopeAt', () => {
  const points = [0, 0.003, 0.25, 0.4142, 0.77, 0.9999, 1];

  it('are as accurate as the nodes', () => {
    const solution = solve(manufactured(VARIABLE), { scheme: 'stable-fourth-order', n: 64 });
    const nodal = largestError(solution);
    for (const x of points) {
      expect(Math.abs(solution.at(x) - truth(x))).toBeLessThan(1.1 * nodal);
      expect(Math.abs(solution.slopeAt(x) - truthSlope(x))).toBeLessThan(40 * nodal);
    }
    solution.x.forEach((x, i) => expect(solution.at(x)).toBe(solution.y[i]));
  });

  it.each([
    ['left', LAYER, (d) => d, 1],
    [
      'right',
      { ...LAYER, equation: "eps*y'' - y' = 0", domain: [-1, 0], left: 'y = 0', right: 'y = 1' },
      (d) => -d,
      -1,
    ],
  ])('follow a %s layer inside one cell', (_, problem, pointAt, direction) => {
    const solution = solve(problem, { scheme: 'ilin', n: 8 });
    for (const depth of [0, 0.5, 2, 7]) {
      const x = pointAt(depth * 1e-9);
      expect(solution.at(x)).toBeCloseTo(Math.exp(-depth), 5);
      expect(1e-9 * direction * solution.slopeAt(x)).toBeCloseTo(-Math.exp(-depth), 4);
    }
  });

  it('make no false layers of the error at the nodes', () => {
    const solution = solve(manufactured(VARIABLE), { scheme: 'ilin', n: 256, set: { eps: 1e-9 } });
    for (const x of [0.25, 0.5, 0.5 + 1e-9, 0.7])
      expect(solution.slopeAt(x)).toBeCloseTo(truthSlope(x), 1);
  });

  it('refuse a point outside the domain', () => {
    expect(() => solve(LAYER, { scheme: 'ilin' }).at(1.5)).toThrow(
      expect.objectContaining(failure('invalid-option', /not in the domain/)),
    );
  });
});
