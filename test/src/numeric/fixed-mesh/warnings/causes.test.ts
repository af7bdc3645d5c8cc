import { describe, expect, it } from 'vitest';
import { deriveScheme } from '../../../../../generator/index.js';
import { PROBLEMS } from '../../../../../reproduce/warnings/problems.js';
import { modelFor } from '../../../../support/models.js';

const stated = (equation: string, left: string | number = 0) => ({
  equation,
  domain: [0, 1],
  parameters: { eps: 1 },
  left,
  right: 1,
});
const said = (problem: object, scheme, eps: number, n = 64, rest = {}) =>
  modelFor(problem)
    .solve({ scheme, n, set: { eps }, ...rest })
    .warnings.join('\n');

describe('a cause is named only when it is the cause', () => {
  it("Samarskii's row is not fitted, and b has no part in that", () => {
    const samarskii = deriveScheme({
      name: 'samarskii',
      row: '(eps/(1 + abs(a)*h/(2*eps)) + abs(a)*h/2)*D2(y) + a*D1(y) + b*y = f',
    });
    for (const eps of [1e-2, 3e-3, 1e-3]) {
      const text = said(stated("eps*y'' + y' = 0"), samarskii, eps);
      expect(text).toMatch(/not fitted to it/);
      expect(text).not.toMatch(/b\/eps/);
    }
  });

  it("a fitted Numerov row is spoiled by b's variation", () => {
    const numerov = deriveScheme({
      name: 'fitted-numerov',
      row: 's*eps*D2(y) + (b[-1]*y[-1] + 10*b*y + b[1]*y[1])/12 = (f[-1] + 10*f + f[1])/12',
      without: ['a'],
      fit: { factor: 's', 'exact-on': 'exp(-sqrt(-b/eps)*x)' },
    });
    const texts = [1e-3, 1e-4, 1e-7].flatMap((eps) =>
      [4, 16].map((n) => said(PROBLEMS['twin layers'], numerov, eps, n)),
    );
    expect(texts.join()).toMatch(/coefficients vary too much/);
    expect(texts.join()).not.toMatch(/not fitted|b\/eps/);
  });

  it('corrections to the source are not put down to b', () => {
    const text = said(PROBLEMS['no reaction'], 'van-veldhuizen-fitted', 1e-5);
    expect(text).toMatch(/corrections grow like 1\/eps/);
    expect(text).not.toMatch(/b\/eps/);
  });

  it.each([
    ['a layer that does no harm', 'upwind', 1e-9],
    ['a pole that does little', 'fitted-fourth-order', 1 / (128 * 0.85 * Math.sqrt(3))],
  ])('a missed spike is not blamed on %s', (_, scheme, eps) => {
    const spike = stated("eps*y'' + y' = 1e4*exp(-((x - 0.3137)/1e-4)^2)");
    expect(said(spike, scheme, eps)).toMatch(/^Measured against/);
  });

  it('a layer that the solution does not have is not blamed', () => {
    const smooth = {
      ...stated(
        "eps*y'' + y' - 2*y + y(x - 0.25) = 3*cos(3*x) - (2 + 9*eps)*sin(3*x) + sin(3*x - 0.75)",
        'y = sin(3*x)',
      ),
      right: 'y = sin(3)',
    };
    expect(said(smooth, 'ilin', 0.1, 8, { shifts: 'exact' })).toMatch(/^Measured against/);
  });

  it('complex roots about a peak are no wave', () => {
    const text = said(PROBLEMS['varying diffusion'], 'central', 1e-4);
    expect(text).toMatch(/the error near/);
    expect(text).not.toMatch(/oscillates/);
  });

  it('a jump that the mesh misplaces', () => {
    expect(said(PROBLEMS['jump in the source'], 'central', 1e-4, 50)).toMatch(/misplaces the jump/);
  });
});

describe('a layer between two nodes', () => {
  const problem = stated("eps*y'' + y' = 0");

  it('is let be where the solution follows it', () => {
    expect(
      modelFor(problem)
        .solve({ scheme: 'upwind', set: { eps: 1e-9 } })
        .at(1e-9),
    ).toBeCloseTo(1 - 1 / Math.E, 5);
    expect(said(problem, 'upwind', 1e-9)).toBe('');
  });

  it('is warned of where it does not', () => {
    expect(said(PROBLEMS['interior layer'], 'upwind', 1e-9)).toMatch(/between the nodes there/);
  });
});

describe('Taylor reduction', () => {
  it('is warned of if it and the scheme together pass 2%', () => {
    const problem = stated("eps*y'' + y' - 2*y(x - 0.07) = 0", 1);
    const [coarse, fine] = [80, 1024].map((n) =>
      modelFor(problem).solve({ scheme: 'upwind', n, set: { eps: 0.1 } }),
    );
    expect(coarse.measuredError).toBeLessThan(0.02);
    expect(coarse.warnings.join()).toMatch(/that of Taylor reduction add up to/);
    expect(fine.warnings).toEqual([]);
  });

  it('needs no history for a short shift', () => {
    const neumann = (shift: string) => stated(`eps*y'' + y' - y(x - ${shift}) = 0`, "y' = 0");
    expect(said(neumann('eps/2'), 'ilin', 0.01)).toBe('');
    expect(said(neumann('0.5'), 'ilin', 0.01)).toMatch(/effect of Taylor reduction is unknown/);
  });
});
