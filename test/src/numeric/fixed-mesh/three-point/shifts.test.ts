import { describe, expect, it } from 'vitest';
import { solve } from '../../../../../src/index.js';
import { narrowOrder } from '../../../../../src/numeric/fixed-mesh/three-point/cuthill-mckee.js';
import {
  failure,
  largestError,
  manufactured,
  observedOrder,
  VARIABLE,
} from '../../../../support/manufactured.js';

const exact = { shifts: 'exact' } as const;

describe('shifts as written', () => {
  const mixed = `${VARIABLE} + x*y(x - 0.25) - y(x + 0.125)`;

  it.each([
    ['central', 2],
    ['ilin', 2],
    ['mixed-spline', 2],
    ['stable-fourth-order', 4],
    ['van-veldhuizen', 4],
  ])('keep the order of %s on a smooth solution', (scheme, order) => {
    expect(observedOrder(manufactured(mixed), { scheme, ...exact })).toBeGreaterThan(order - 0.2);
  });

  it("are of order 2 in y'", () => {
    const problem = manufactured(`${VARIABLE} + y'(x - 0.25)/2`);
    expect(observedOrder(problem, { scheme: 'central', ...exact })).toBeCloseTo(2, 0);
  });

  it('enter a Robin end', () => {
    const problem = manufactured(`${VARIABLE} + y(x - 0.5)`, 'y', "y + y'");
    expect(observedOrder(problem, { scheme: 'central', ...exact })).toBeCloseTo(2, 0);
  });

  it('may be longer than the domain, or 0', () => {
    const problem = {
      ...manufactured(`${VARIABLE} + y(x - 1.37) - y(x + d)`),
      parameters: { eps: 0.1, d: 0 },
    };
    expect(largestError(solve(problem, { scheme: 'stable-fourth-order', ...exact }))).toBeLessThan(
      1e-6,
    );
  });

  it('are refused between nodes, with an n that would serve', () => {
    expect(() => solve(manufactured(mixed), { scheme: 'central', n: 100, ...exact })).toThrow(
      expect.objectContaining(failure('invalid-option', /multiple of 8, such as n = 104/)),
    );
  });

  it('give a band whose width does not grow with n', () => {
    const reach = (n: number) => {
      const rows = Array.from({ length: n - n / 4 + 1 }, (_, k) => k + n / 4);
      const columns = rows.map((row) => row - n / 4);
      return narrowOrder(n + 1, { rows, columns, weights: [] }).reach;
    };
    expect(reach(8000)).toBe(reach(80));
    expect(reach(80)).toBeLessThanOrEqual(10);
  });

  it.each([
    ['a series of corrections', `${VARIABLE} + y(x - 0.002) - 2*y(x + 0.03)`, 20_000],
    ['elimination, where the series diverges', "eps*y'' + 40*y(x - 0.025) - 30*y", 4000],
  ])('solve a wide band by %s', (_, operator, n) => {
    expect(
      largestError(solve(manufactured(operator), { scheme: 'van-veldhuizen', n, ...exact })),
    ).toBeLessThan(1e-10);
  });

  it('lose no digits on a fine mesh', () => {
    const solution = solve(manufactured(mixed), {
      scheme: 'stable-fourth-order',
      n: 20_000,
      ...exact,
    });
    expect(largestError(solution)).toBeLessThan(1e-12);
  });
});
