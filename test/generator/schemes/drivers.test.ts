import { describe, expect, it } from 'vitest';
import type { SolveOptions } from '../../../src/index.js';
import { convection, layeredDelay, reaction, SIDES, type Known } from './problems.js';
import { largestGap, modelFor, nodalError } from '../../support/models.js';

const solveWith = (scheme: string, { problem }: Pick<Known, 'problem'>, request: SolveOptions) =>
  modelFor(problem).solve({ scheme, ...request });

describe('terminal-point', () => {
  const split = solveWith.bind(null, 'terminal-point');
  const left = convection('left');

  it('takes `inner` steps up to tp*eps, but not past the middle', () => {
    const options = { tp: 20, inner: 10 };
    expect(split(left, { n: 50, options, set: { eps: 1e-3 } }).x[10]).toBeCloseTo(0.02, 15);
    expect(split(left, { n: 50, options, set: { eps: 0.1 } }).x[10]).toBe(0.5);
  });

  it.each(['terminal-point', 'terminal-point-as-printed'])('%s mirrors a right layer', (scheme) => {
    const [one, other] = SIDES.map(
      (side) =>
        solveWith(scheme, convection(side), { n: 40, options: { inner: 25 }, set: { eps: 1e-3 } })
          .y,
    );
    expect(largestGap(one, other.reverse())).toBeLessThan(1e-12);
  });

  it.each([1, 1e-2, 1e-4, 1e-7, 1e-10])('finds a good terminal point at eps = %f', (eps) => {
    for (const n of [32, 512]) {
      const error = (options = {}) =>
        nodalError(split(left, { n, options, set: { eps } }), (x) => left.exact(x, eps));
      const best = Math.min(...[5, 10, 15, 20, 30, 45].map((tp) => error({ tp })));
      expect(error()).toBeLessThan(10 * best);
    }
  });

  it('stops earlier at a looser tolerance', () => {
    const [loose, tight] = [1e-2, 1e-9].map(
      (tolerance) => split(left, { n: 512, options: { tolerance }, set: { eps: 3e-3 } }).x[256],
    );
    expect(loose).toBeLessThan(tight);
  });

  it.each([
    [{ inner: 0 }, /inner must be a whole number from 1 to n - 1 = 15/],
    [{ inner: 16 }, /inner/],
    [{ inner: 2.5 }, /inner/],
    [{ tp: -1 }, /tp must be positive/],
    [{ tolerance: 0 }, /tolerance must be positive/],
  ])('refuses the options %j', (options, message) => {
    expect(() => split(left, { n: 16, options })).toThrow(message);
  });

  it('refuses what is not one convection layer', () => {
    expect(() => split(reaction, {})).toThrow(/needs one boundary layer/);
    expect(() => split(layeredDelay, { shifts: 'exact' })).toThrow(/Taylor reduction only/);
    expect(() => split(left, { mesh: 'shishkin' })).toThrow(/own mesh/);
  });
});

describe('fitted-large-delay-as-printed', () => {
  const printed = solveWith.bind(null, 'fitted-large-delay-as-printed');
  const withEquation = (equation: string) => ({ problem: { ...layeredDelay.problem, equation } });

  it('refuses what the paper does not cover', () => {
    expect(() => printed(layeredDelay, { n: 20 })).toThrow(/multiple of 8, such as 24/);
    expect(() => printed(withEquation("eps*y'' - y + y(x - 0.5) = 1"), {})).toThrow(
      /half the domain/,
    );
    expect(() => printed(withEquation("eps*y'' + y' - y + y(x - 1) = 1"), {})).toThrow(
      /no y' term/,
    );
  });
});

describe('collocation on a given mesh', () => {
  const collocated = solveWith.bind(null, 'compact-seventh-order');

  it('is accurate between the nodes, and takes Robin ends', () => {
    const { problem, exact } = convection('left');
    const robin = { problem: { ...problem, left: "y - eps*y' = 2" } };
    const solution = collocated(robin, { n: 64, mesh: 'bakhvalov', set: { eps: 1e-6 } });
    for (const x of [0, 3e-7, 4e-6, 0.123, 0.9])
      expect(solution.at(x)).toBeCloseTo(exact(x, 1e-6), 7);
    expect(solution.slopeAt(0.4)).toBeCloseTo(2 * Math.cos(0.8), 4);
  });

  it('takes a mesh placed at the shock of a nonlinear problem', () => {
    const problem = {
      equation: "1e-4*y'' + y*y' - y = 0",
      domain: [0, 1],
      left: 'y = -7/6',
      right: 'y = 3/2',
    };
    const { layers, at } = collocated({ problem }, { n: 64, mesh: 'bakhvalov' });
    expect(layers.map(({ x }) => x.toFixed(3))).toEqual(['0.333']);
    expect(at(0.32)).toBeCloseTo(0.32 - 7 / 6, 6);
    expect(at(0.35)).toBeCloseTo(0.35 + 1 / 2, 6);
  });

  it('refuses shifts as written', () => {
    expect(() => collocated(layeredDelay, { shifts: 'exact' })).toThrow(/Taylor reduction only/);
  });
});

it('refuses a graded mesh for a row that needs equal steps', () => {
  expect(() => solveWith('mixed-spline', convection('left'), { mesh: 'shishkin' })).toThrow(
    /equal steps/,
  );
});
