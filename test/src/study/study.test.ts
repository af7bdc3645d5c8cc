import { describe, expect, test } from 'vitest';
import { solve, study } from '../../../src/index.js';
import { refusal } from '../../support/input.js';
import { HOMOGENEOUS, LARGE_DELAY, LAYER, SMALL_SHIFTS } from '../../support/study-problems.js';

const errors = ({ rows }) => rows.map(({ error }) => error);
const expectNear = (actual, expected, share) =>
  expected.forEach((value, i) => expect(Math.abs(actual[i] / value - 1)).toBeLessThan(share));

describe('errors and orders', () => {
  test('the error is the largest at the nodes, against the exact solution', () => {
    const [row] = study(HOMOGENEOUS, { scheme: 'upwind', n: 16, set: { eps: 0.1 } }).rows;
    const { x, y } = solve(HOMOGENEOUS, { scheme: 'upwind', n: 16, set: { eps: 0.1 } });
    const largest = Math.max(
      ...y.map((v, i) => Math.abs(v - Math.expm1(-10 * x[i]) / Math.expm1(-10))),
    );
    expect(row).toMatchObject({ scheme: 'upwind', n: 16, set: { eps: 0.1 }, reference: 'exact' });
    expect(row.error).toBeCloseTo(largest, 14);
  });

  test('the adaptive reference gives the same errors as the exact one', () => {
    const options = {
      scheme: 'upwind,ilin',
      n: [16, 64],
      vary: { eps: [0.1, 1e-9] },
      verdict: false,
    };
    const adaptive = study(LAYER, { ...options, reference: 'adaptive' });
    expect(adaptive.rows.map(({ reference }) => reference)).toEqual(Array(8).fill('adaptive'));
    expectNear(errors(adaptive).slice(0, 2), errors(study(LAYER, options)).slice(0, 2), 1e-8);
    expectNear(errors(adaptive), errors(study(LAYER, options)), 1e-6);
  });

  test('orders allow for meshes that do not double', () => {
    const { rows } = study(LAYER, { scheme: 'central', n: [300, 100, 700], set: { eps: 0.2 } });
    expect(rows.map(({ n }) => n)).toEqual([100, 300, 700]);
    expect(rows.map(({ order }) => order?.toFixed(2))).toEqual(['2.00', '2.00', undefined]);
  });

  test('rounding noise is marked and has no order', () => {
    const { rows } = study(HOMOGENEOUS, { scheme: ['ilin', 'upwind'], n: [16, 1024] });
    expect(rows.map(({ noise }) => noise)).toEqual([true, true, false, false]);
    expect(rows[0].order).toBeNull();
  });

  test('noise grows with an ill-conditioned row, but does not swallow a true error on a fine mesh', () => {
    const rough = study(HOMOGENEOUS, {
      scheme: 'van-veldhuizen-fitted',
      n: '4..64',
      set: { eps: 1e-5 },
    });
    expect(rough.rows.filter(({ noise }) => !noise)).toEqual([]);
    const [fine] = study(LAYER, { scheme: 'central', n: 2 ** 16, set: { eps: 1 } }).rows;
    expect(fine.error).toBeLessThan(1e-11);
    expect(fine.noise).toBe(false);
  });

  test('a nonlinear problem is measured on the branch of its reference', () => {
    const problem = {
      equation: "y'' + exp(y) = 0",
      domain: [0, 1],
      left: 0,
      right: 0,
      guess: '16*x*(1 - x)',
    };
    const { rows } = study(problem, { scheme: 'central', n: [64, 128] });
    expect(rows[0].order).toBeCloseTo(2, 1);
  });

  test('each scheme takes its own options, on each kind of mesh', () => {
    const given = { scheme: 'upwind,mixed-spline', n: 32, mesh: ['uniform', 'shishkin'] as const };
    const [before, after] = [{}, { alpha: '1/6', beta: '2/3' }].map((options) =>
      study(SMALL_SHIFTS, { ...given, options }),
    );
    expect(after.rows.map(({ mesh }) => mesh)).toEqual([
      'uniform',
      'shishkin',
      'uniform',
      'shishkin',
    ]);
    expect(after.rows[0].error).toBe(before.rows[0].error);
    expect(after.rows[2].error).not.toBe(before.rows[2].error);
  });
});

describe('a given exact solution', () => {
  test.each([
    ['x', /does not satisfy the equation/],
    [`${LAYER.exact} + 1e-5`, /left end condition/],
    [`${LAYER.exact} + 1e-5*x*(1 - x)`, /does not satisfy the equation/],
    [LAYER.exact.replace('-x/eps', '-2*x/eps'), /does not satisfy the equation/],
  ])('%s is refused', (exact, reason) => {
    const error = refusal(() => study({ ...LAYER, exact }, { scheme: 'ilin', set: { eps: 1e-8 } }));
    expect(error.message).toMatch(reason);
    expect(error.exitCode).toBe(2);
  });

  test('is checked at every value that is studied', () => {
    const exact = LAYER.exact.replaceAll('eps', '0.01');
    const error = refusal(() =>
      study({ ...LAYER, exact }, { scheme: 'ilin', vary: { eps: [0.01, 0.02] } }),
    );
    expect(error.message).toMatch(/with eps = 0.02/);
  });

  test('gives way to the adaptive solver where it overflows', () => {
    const problem = {
      ...HOMOGENEOUS,
      equation: "eps*y'' - y' = 0",
      exact: '(exp(x/eps) - 1)/(exp(1/eps) - 1)',
    };
    const { rows, warnings } = study(problem, {
      scheme: 'upwind',
      n: 16,
      vary: { eps: [0.1, 1e-4] },
      verdict: false,
    });
    expect(rows.map(({ reference }) => reference)).toEqual(['exact', 'adaptive']);
    expect(warnings.join()).toMatch(/not finite in double precision/);
  });
});

describe('shifts', () => {
  test('errors are against the reduced equation, with the gap beside them', () => {
    const result = study(SMALL_SHIFTS, { scheme: 'fitted-fourth-order', n: '8..32' });
    expectNear(errors(result), [3.30379e-3, 2.201058e-4, 1.296144e-5], 1e-5);
    const [written, reduced] = (['exact', 'taylor'] as const).map((shifts) =>
      solve(SMALL_SHIFTS, { shifts }),
    );
    const gaps = Array.from({ length: 1001 }, (_, i) =>
      Math.abs(written.at(i / 1000) - reduced.at(i / 1000)),
    );
    expectNear([result.rows[0].gap], [Math.max(...gaps)], 0.01);
    expect(result.warnings.join()).toMatch(/against the Taylor-reduced equation/);
  });

  test('the true error of the large-delay method as printed is exposed', () => {
    const options = {
      scheme: 'fitted-large-delay-as-printed',
      n: 512,
      vary: { eps: [1, '2^-8'] },
      verdict: false,
    };
    expectNear(errors(study(LARGE_DELAY, options)), [1.01, 8.2e-3], 0.01);
    const { rows, warnings } = study(LARGE_DELAY, { ...options, reference: 'double-mesh' });
    expect(rows[0].misleading).toBe(true);
    expectNear([rows[0].error, rows[0].trueError], [1.2e-2, 1.01], 0.05);
    expect(rows[0]).not.toHaveProperty('gap');
    expect(warnings.join()).toMatch(/but the true error is 1.0e\+00/);
  });

  test('a sound double-mesh figure is not flagged', () => {
    const [row] = study(LARGE_DELAY, {
      scheme: 'fitted-large-delay',
      n: 512,
      reference: 'double-mesh',
    }).rows;
    expect(row.misleading).toBe(false);
    expectNear([row.error], [0.75 * row.trueError!], 0.02);
  });
});

describe('failure', () => {
  test('one failing cell does not lose the rest', () => {
    const { rows, uniformity } = study(LAYER, {
      scheme: 'upwind',
      n: 16,
      vary: { eps: [0.1, 0, 0.01] },
      verdict: false,
    });
    expect(rows.map(({ error }) => error === null)).toEqual([false, true, false]);
    expect(rows[1].failure?.code).toBe('invalid-problem');
    expect(uniformity[0].maxima[0].partial).toBe(true);
  });

  test('a study in which every cell fails is refused', () => {
    expect(refusal(() => study(LAYER, { scheme: 'upwind', set: { eps: 0 } })).exitCode).toBe(2);
  });

  test.each([
    [{}, /needs named schemes/],
    [{ scheme: 'ilim' }, /did you mean "ilin"/],
    [{ scheme: 'ilin', n: 2.5 }, /whole number/],
    [{ scheme: 'ilin', vary: { epz: 1 } }, /did you mean "eps"/],
    [{ scheme: 'ilin', vary: { eps: 1 }, set: { ε: 1 } }, /both set and varied/],
    [{ scheme: 'ilin', options: { alpha: 1 } }, /no scheme of this study has the option/],
    [{ scheme: 'ilin', mesh: 'fine' }, /mesh is one of/],
    [{ scheme: 'ilin', refrence: 'exact' }, /did you mean "reference"/],
    [{ scheme: 'ilin', n: '2..900:1', vary: { eps: '1..900:1' } }, /at most 50000 cells/],
  ])('%j is refused', (options, reason) => {
    expect(refusal(() => study(LAYER, options as any)).message).toMatch(reason);
  });
});

test('progress rises to its total', () => {
  const shares: number[] = [];
  study(LAYER, {
    scheme: 'ilin',
    n: [8, 16],
    vary: { eps: [0.1, 0.01] },
    onProgress: (done, total) => shares.push(done / total),
  });
  expect(shares).toEqual(shares.toSorted((p, q) => p - q));
  expect(shares.at(-1)).toBeCloseTo(1, 12);
});
