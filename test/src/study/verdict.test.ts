import { expect, test } from 'vitest';
import { study } from '../../../src/index.js';
import { HOMOGENEOUS, LAYER, SMALL_SHIFTS, VARIABLE } from '../../support/study-problems.js';

const uniformity = (problem, options) =>
  study(problem, { vary: { eps: '1..1e-8' }, n: '16..128', ...options }).uniformity;

test('the mixed spline is uniform, and the trigonometric spline is not', () => {
  const [mixed, trigonometric] = uniformity(VARIABLE, {
    scheme: 'mixed-spline,trigonometric-spline',
  });
  expect(mixed.maxima.map(({ error }) => error?.toPrecision(2))).toEqual([
    '0.056',
    '0.028',
    '0.014',
    '0.0072',
  ]);
  expect(mixed.verdict?.uniform).toBe(true);
  expect(mixed.verdict?.order).toBeCloseTo(1, 1);
  expect(mixed.verdict?.text).toMatch(/^mixed-spline looks eps-uniform/);
  expect(trigonometric.verdict?.uniform).toBe(false);
  expect(trigonometric.verdict?.text).toMatch(/^trigonometric-spline is not eps-uniform/);
});

test.each([SMALL_SHIFTS, VARIABLE])(
  'a pole between the values of the table is found (%#)',
  (problem) => {
    const [{ maxima, verdict }] = uniformity(problem, {
      scheme: 'fitted-fourth-order',
      vary: { eps: [1e-6, 1e-8] },
    });
    expect(maxima[0].order).toBeGreaterThan(0.8);
    expect(verdict?.uniform).toBe(false);
  },
);

test('values of eps that flatter a scheme do not decide, but its mesh does', () => {
  const found = uniformity(LAYER, {
    scheme: 'upwind',
    mesh: ['uniform', 'shishkin'],
    vary: { eps: [1, 0.5] },
  });
  expect(found[0].maxima[2].order).toBeCloseTo(1, 1);
  expect(found.map(({ verdict }) => verdict?.uniform)).toEqual([false, true]);
});

test('a scheme that is exact is uniform, with no order', () => {
  expect(uniformity(HOMOGENEOUS, { scheme: 'ilin' })[0].verdict).toMatchObject({
    uniform: true,
    order: null,
  });
});

test.each([
  ["mu^2*y'' + k*y' = x", 'mu'],
  ["y'' + mu*y' = mu*k*x", 'mu'],
])('the parameter of %s is found by what it does', (equation, parameter) => {
  const problem = { equation, domain: [0, 1], parameters: { k: 1, mu: 1 }, left: 0, right: 1 };
  const found = uniformity(problem, { scheme: 'ilin', vary: { mu: [0.1, 10] }, verdict: false });
  expect(found.map((entry) => entry.parameter)).toEqual([parameter]);
});

test('a shift gets no maxima and no verdict, but splits those over eps', () => {
  const delta = [0, '0.5*eps'];
  expect(uniformity(SMALL_SHIFTS, { scheme: 'ilin', vary: { delta } })).toEqual([]);
  const found = uniformity(SMALL_SHIFTS, {
    scheme: 'ilin',
    vary: { delta, eps: [0.1, 0.01] },
    verdict: false,
  });
  expect(found.map(({ at }) => at)).toEqual([{ delta: '0' }, { delta: '0.5*eps' }]);
});
