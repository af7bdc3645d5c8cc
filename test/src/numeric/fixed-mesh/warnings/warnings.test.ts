import { describe, expect, it } from 'vitest';
import { deriveScheme } from '../../../../../generator/index.js';
import { PROBLEMS } from '../../../../../reproduce/warnings/problems.js';
import { hasWorked, isWarned } from '../../../../../reproduce/warnings/score.js';
import { sweep } from '../../../../../reproduce/warnings/sweep.js';
import type { SolveOptions } from '../../../../../src/index.js';
import { builtinSchemes } from '../../../../../src/model/builtin-schemes.js';
import { modelFor } from '../../../../support/models.js';

const said = (name: string, scheme: SolveOptions['scheme'], eps: number, rest: SolveOptions = {}) =>
  modelFor(PROBLEMS[name])
    .solve({ scheme, n: 64, set: { eps }, ...rest })
    .warnings.join('\n');

/** The eps at which a*h/(2*eps) is z, for a = 1 and n = 64. */
const epsAt = (z: number) => 1 / (128 * z);
const CONSTANT = 'constant coefficients';

describe('a scheme out of its range names the cause and a remedy', () => {
  it.each<[string, string, number, RegExp]>([
    ['central', 'left layer', 1e-4, /layer at x = 0 .* not resolved/],
    ['stable-fourth-order', 'right layer', 1e-6, /layer at x = 1 .* not resolved/],
    ['trigonometric-spline', CONSTANT, epsAt(1.1), /not resolved/],
    ['van-veldhuizen', CONSTANT, epsAt(1.1), /not resolved/],
    ['compact-seventh-order', CONSTANT, epsAt(6), /not resolved/],
    ['mixed-spline', 'twin layers', 1e-6, /not fitted to it/],
    ['fitted-fourth-order', CONSTANT, epsAt(0.85 * Math.sqrt(3)), /pole/],
    ['fitted-fourth-order', CONSTANT, epsAt(1.15 * Math.sqrt(3)), /pole/],
    ['fitted-fourth-order', 'left layer', epsAt(1), /pole/],
    ['van-veldhuizen-fitted', 'no reaction', 1e-5, /step is too long/],
    ['fitted-stable-central', 'left layer', 1e-4, /h\^2\*b\/eps/],
    ['fitted-pade', CONSTANT, 64 ** -2, /h\^2\*b\/eps/],
    ['pade-fourth-order', 'twin layers', 64 ** -2, /not resolved|too long/],
    ['pade-fourth-order', 'oscillatory', 1e-8, /oscillates too fast/],
    ['fitted-large-delay', 'large delay', 1e-8, /shifted term makes a layer at x = 1/],
    ['ilin', 'fast source', 1e-6, /^Measured against the adaptive solver, the error near/],
  ])('%s on "%s" at eps = %f', (scheme, name, eps, cause) => {
    expect(said(name, scheme, eps)).toMatch(cause);
    expect(said(name, scheme, eps)).toMatch(/Use .*n = \d+/);
  });

  it('terminal-point with the terminal point inside the layer', () => {
    expect(said(CONSTANT, 'terminal-point', 1e-6, { options: { tp: 3 } })).toMatch(
      /the error near/,
    );
  });

  it('names no n for a scheme that does not converge', () => {
    const inconsistent = { n: 8192, options: { alpha: 0.1, beta: 0.3 } };
    for (const text of [
      said('large delay', 'fitted-large-delay-as-printed', 1),
      said('left layer', 'trigonometric-spline', 0.1, inconsistent),
    ]) {
      expect(text).toMatch(/the error near/);
      expect(text).not.toMatch(/Use n =/);
    }
  });

  it.each(builtinSchemes().filter(({ name }) => name.endsWith('-as-printed')))(
    '$name always warns',
    ({ name, defect }) => {
      expect(said(name.includes('delay') ? 'large delay' : CONSTANT, name, 0.1)).toContain(defect);
    },
  );
});

describe('a scheme in its range is silent', () => {
  it.each(builtinSchemes().filter(({ defect }) => !defect))(
    '$name on a resolved layer',
    ({ name, without }) => {
      expect(said(without ? 'twin layers' : 'left layer', name, 0.1, { n: 128 })).toBe('');
    },
  );

  it.each(['ilin', 'mixed-spline', 'uniform-fourth-order', 'terminal-point'])(
    '%s at any eps',
    (scheme) => {
      for (const eps of [1e-2, 1e-3, 1e-6, 1e-10])
        expect(said('small shifts', scheme, eps)).toBe('');
    },
  );

  it('fitted-fourth-order on either side of its pole', () => {
    for (const z of [1, 4]) expect(said(CONSTANT, 'fitted-fourth-order', epsAt(z))).toBe('');
  });

  it('central on a graded mesh, with a large delay', () => {
    expect(
      said('large delay', 'central', 1e-8, { mesh: 'shishkin', shifts: 'exact', n: 128 }),
    ).toBe('');
  });
});

describe('a fault of the problem', () => {
  it('a shift that is too large for Taylor reduction', () => {
    expect(said('large delay', 'central', 0.1)).toMatch(/shift 1 is too large for Taylor/);
    expect(said('fixed shift', 'ilin', 1e-3)).toMatch(/shift 0.125 is too large for Taylor/);
    expect(said('fixed shift', 'ilin', 0.1, { shifts: 'exact' })).toBe('');
  });

  it('resonance at a turning point, which the adaptive solver refuses', () => {
    const problem = {
      equation: "eps*y'' - x*y' + k*y = 0",
      domain: [-1, 1],
      parameters: { eps: 1e-3, k: 2 },
      left: 'y = 1',
      right: 'y = 1',
    };
    const at = (k: number) => modelFor(problem).solve({ scheme: 'ilin', n: 1024, set: { k } });
    // The solution is (x^2 - eps)/(1 - eps).
    expect(at(2).at(0.5)).toBeLessThan(0.01);
    expect(at(2).warnings.join()).toMatch(/turning point at x = 0 has -b\/a' = 2/);
    expect(at(1.5).warnings).toEqual([]);
  });

  it('near resonance, which magnifies the error', () => {
    const problem = {
      equation: "y'' + k*y = 1",
      domain: [0, 1],
      parameters: { k: 9.87 },
      left: 'y = 0',
      right: 'y = 0',
    };
    const at = (k: number) => modelFor(problem).solve({ scheme: 'central', set: { k } });
    expect(at(9.87).warnings.join()).toMatch(/near resonance/);
    expect(at(12).warnings).toEqual([]);
  });
});

describe("a user's own scheme", () => {
  const own = (diffusion: string, reaction = 'b', rest = {}) =>
    deriveScheme({ name: 'own', row: `${diffusion}*D2(y) + a*D1(y) + ${reaction}*y = f`, ...rest });
  const fit = { factor: 's', 'exact-on': 'exp(-a*x/eps)' };

  it('is warned of a layer only if it is not fitted', () => {
    expect(said(CONSTANT, own('(eps + a^2*h^2/(5*eps))'), 1e-4)).toMatch(/not resolved/);
    expect(said(CONSTANT, own('s*eps', 'b', { fit }), 1e-4)).toBe('');
  });

  it('is warned of the pole of its factor', () => {
    const scheme = own('s*(eps - a^2*h^2/(16*eps))', 's*b', { fit });
    expect(said(CONSTANT, scheme, epsAt(2.1))).toMatch(/pole/);
  });
});

it.each([
  ['upwind', CONSTANT, 5e-4],
  ['central', 'right layer', 1e-4],
])('names an n for %s that is too large to try, and works', (scheme, name, eps) => {
  const n = Number(/Use n = (\d+)/.exec(said(name, scheme, eps))![1]);
  expect(n).toBeGreaterThan(8192);
  expect(said(name, scheme, eps)).toContain(`${n} (predicted)`);
  expect(said(name, scheme, eps, { n })).toBe('');
});

describe('against the true error, for every scheme and mesh', () => {
  const grid = { epsilons: [0.05, 2e-3, 1e-7], sizes: [40], mostTried: 3000 };

  it.each(['left layer', 'twin layers', 'interior layer', 'narrow source'])('%s', (name) => {
    const outcomes = sweep(PROBLEMS[name], grid);
    const [bad, good] = [
      outcomes.filter(({ error }) => error > 0.022),
      outcomes.filter(({ error }) => error < 1e-3),
    ];
    const followed = outcomes.flatMap((o) =>
      [o.atAdvisedN ?? [], o.withAdvisedMethod ?? []].flat(),
    );
    expect(Math.min(bad.length, followed.length)).toBeGreaterThan(0);
    expect(bad.filter((outcome) => !isWarned(outcome))).toEqual([]);
    expect(good.filter(({ warnings }) => /the error near/.test(warnings.join()))).toEqual([]);
    expect(followed.filter((trial) => !hasWorked(trial))).toEqual([]);
  });
});
