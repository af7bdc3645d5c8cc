import { expect, it } from 'vitest';
import { LIMITS } from '../../../../generator/limits.js';
import { solve, study } from '../../../../src/index.js';
import { solveWithKernel, upwind } from '../../../../src/kernels.js';
import { builtinScheme } from '../../../../src/model/builtin-schemes.js';
import { PROBLEM as STRAIGHT, refusal } from '../../../support/input.js';

const PROBLEM = { ...STRAIGHT, right: 0 };
const extrapolating = (id: string, order: number) => {
  const scheme = builtinScheme(id);
  return { ...scheme, name: 'richardson', extrapolate: scheme.order, order };
};
const RICHARDSON = extrapolating('upwind', 2);
const problemOf = (equation: string) => ({ equation, domain: [0, 1], left: 0, right: 1 });
const LINEAR = "0.2*y'' + (1 + x)*y' - y = exp(x)";
const SQUARES = { name: 'squares', map: '(t + t^2)/2' };

it.each<[string, string, number, object]>([
  [LINEAR, 'upwind', 2, {}],
  [LINEAR, 'upwind', 2, { mesh: SQUARES }],
  [LINEAR, 'central', 4, {}],
  [LINEAR, 'compact-seventh-order', 9, { n: 2 }],
  ["0.2*y'' + y' - y^3 = 1", 'central', 4, { mesh: SQUARES }],
  ["0.2*y'' + y' - y + y(x - 0.5)/2 = 1", 'upwind', 2, { mesh: 'shishkin', shifts: 'exact' }],
])('%s with %s gains order %i, given %j', (equation, id, order, options: any) => {
  const scheme = extrapolating(id, order);
  const { n = 32 } = options;
  const [coarse, fine] = [n, 2 * n].map((n) =>
    solve(problemOf(equation), { scheme, ...options, n }),
  );
  expect(coarse.x).toHaveLength(n + 1);
  expect(Math.log2(coarse.measuredError! / fine.measuredError!)).toBeGreaterThan(0.88 * order);
  coarse.x.forEach((x, i) => expect(coarse.at(x)).toBeCloseTo(coarse.y[i], 14));
});

it('combines the solves on given nodes and on their halves, in a kernel too', () => {
  const [mesh, halves] = [
    [0, 0.02, 1],
    [0, 0.01, 0.02, 0.51, 1],
  ];
  const [first, second] = [mesh, halves].map(
    (mesh) => solve(PROBLEM, { scheme: 'upwind', mesh }).y,
  );
  const kernel = { ...upwind, info: { ...upwind.info, extrapolate: 1 } };
  const plain = {
    eps: 0.01,
    a: () => 1,
    b: () => 0,
    f: () => 1,
    from: 0,
    to: 1,
    left: 0,
    right: 0,
  };
  const results = [
    solve(PROBLEM, { scheme: RICHARDSON, mesh }),
    solveWithKernel(kernel, plain, { mesh }),
  ];
  for (const { y } of results) expect(y[1]).toBeCloseTo(2 * second[2] - first[1], 14);
});

it('is what a study measures', () => {
  const { rows } = study(problemOf(LINEAR), { scheme: ['upwind', RICHARDSON], n: [128, 256] });
  expect([rows[0].order, rows[2].order].map((order) => Math.round(order!))).toEqual([1, 2]);
});

it('counts the halved mesh against the limit on n', () => {
  const error = refusal(() => solve(PROBLEM, { scheme: RICHARDSON, n: LIMITS.intervals / 2 + 1 }));
  expect(error).toMatchObject({ code: 'limit', reason: expect.stringContaining('twice as many') });
});

it("passes on a scheme's own warnings", () => {
  const scheme = { ...RICHARDSON, warnings: ['k has no effect.'] };
  expect(solve(problemOf(LINEAR), { scheme }).warnings).toEqual(['richardson: k has no effect.']);
});
