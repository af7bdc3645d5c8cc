import { expect, test } from 'vitest';
import { deriveScheme } from '../../../generator/index.js';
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

const lowLayer = (left: number) => ({
  equation: "eps*y'' + y' = cos(10*x)",
  domain: [0, 1],
  parameters: { eps: 0.1 },
  left,
  right: 'y = sin(10)/10',
});

/** The two errors and meshes, and the order, that end a verdict's text. */
const groundsOf = (text: string) =>
  /from (\S+) at n = (\d+) to (\S+) at n = (\d+), an order of ([-\d.]*\d)/
    .exec(text)!
    .slice(1)
    .map(Number);

test.each([0.02, 0.002])('a layer of height %f, which the coarse meshes hide, is found', (left) => {
  const [upwind, ilin] = uniformity(lowLayer(left), { scheme: 'upwind,ilin' });
  expect(upwind.maxima[2].order).toBeCloseTo(1, 1);
  expect([upwind.verdict?.uniform, ilin.verdict?.uniform]).toEqual([false, true]);
  // At a step of two widths, upwinding keeps 1/3 of the layer where exp(-2) is left.
  const [, , plateau, n] = groundsOf(upwind.verdict!.text);
  expect(n).toBeGreaterThanOrEqual(16_384);
  expect(plateau / left).toBeCloseTo(1 / 3 - Math.exp(-2), 1);
});

test("a driver's tolerance is not taken for an error that stalls", () => {
  expect(uniformity(VARIABLE, { scheme: 'terminal-point' })[0].verdict?.uniform).toBe(true);
});

test('a row that overflows is undecided, with the cause', () => {
  // Il'in's row, multiplied through by exp(a*h/eps) - 1.
  const scheme = deriveScheme({
    name: 'unscaled',
    row: '(exp(a*h/eps)*(y[1] - y[0]) - (y[0] - y[-1]))*a/h + (exp(a*h/eps) - 1)*b*y = (exp(a*h/eps) - 1)*f',
  });
  const [{ verdict }] = uniformity(VARIABLE, { scheme });
  expect(verdict?.uniform).toBeNull();
  expect(verdict?.text).toMatch(/no answer at eps = .* row at x = .* is not finite/);
});

test('a verdict of "too slow to tell" quotes the meshes on which it is slow', () => {
  const [{ verdict }] = uniformity(lowLayer(0.04), { scheme: 'upwind' });
  expect(verdict?.uniform).toBeNull();
  expect(verdict?.text).toMatch(/too slow to tell/);
  const [coarse, n, fine, finer, order] = groundsOf(verdict!.text);
  const { scan } = verdict!;
  const largest = (k: number) => Math.max(...scan.points.map(({ errors }) => errors[k]!));
  expect([n, finer]).toEqual(scan.n.slice(2));
  expect([coarse, fine]).toEqual([2, 3].map((k) => Number(largest(k).toPrecision(2))));
  expect(order).toBeCloseTo(Math.log2(largest(2) / largest(3)), 1);
  expect(order).toBeLessThan(0.4);
});
