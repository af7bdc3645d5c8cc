import { describe, expect, it } from 'vitest';
import { rule as checking } from '../../../../generated/adaptive/checking.js';
import { rule as working } from '../../../../generated/adaptive/working.js';
import { linearEquation } from '../../../../src/numeric/adaptive/problem/equation.js';
import { boundProblem } from '../../../../src/numeric/adaptive/plain-functions.js';
import { seedOf } from '../../../../src/numeric/adaptive/mesh/initial-mesh.js';
import { System } from '../../../../src/numeric/adaptive/elements/system.js';

/** y'' + a*y' + b*y = f on [0, 1], with the ends of `exact`. */
function solved(
  rule: typeof working,
  mesh: number[],
  [a, b]: number[],
  f: (x: number) => number,
  exact: (x: number) => number,
) {
  const [left, right] = [0, 1].map((x) => ({ value: 1, slope: 0, equals: exact(x) }));
  const terms = { eps: 1, a: () => a, b: () => b, f, shifted: [] };
  const problem = boundProblem({ ...terms, from: 0, to: 1, left, right });
  const [curve] = new System(linearEquation(problem), rule, mesh).solve();
  return (x: number) => Math.abs(curve.at(x, 0, 0) - exact(x));
}

describe.each([working, checking])('the rule of $points nodes', (rule) => {
  const { points, nodes, weights } = rule;

  it('integrates exactly up to twice its degree, and no further', () => {
    const miss = (power: number) =>
      Math.abs(nodes.reduce((total, t, i) => total + weights[i] * t ** power, 0) - 2 / (power + 1));
    expect(miss(2 * points - 2)).toBeLessThan(1e-15);
    expect(miss(2 * points)).toBeGreaterThan(1e-10);
  });

  it.each([
    [0, 0],
    [3, -2],
    [1e9, 1],
    [-1e9, -1],
    [0, -1e12],
  ])('is exact on polynomials, for a = %d and b = %d', (a, b) => {
    const n = points - 1;
    const f = (x: number) => n * (n - 1) * x ** (n - 2) + a * n * x ** (n - 1) + b * x ** n;
    const error = solved(rule, [0, 0.3, 1], [a, b], f, (x) => x ** n);
    for (const x of [0.1, 0.3, 0.77]) expect(error(x)).toBeLessThan(1e-13);
  });

  it('keeps a layer that it cannot resolve in its own element', () => {
    const error = solved(
      rule,
      [0, 0.5, 1],
      [1e9, 0],
      () => 0,
      (x) => Math.exp(-1e9 * x),
    );
    expect(error(0.01)).toBeGreaterThan(0.01);
    for (const x of [0.5, 0.6, 0.99]) expect(error(x)).toBeLessThan(1e-6);
  });
});

it('refuses by itself a shift with no history, since a standalone solver has no other check', () => {
  const shift = { unknown: 0, by: 0.2, order: 0 };
  const problem = {
    from: 0,
    to: 1,
    names: ['y'],
    terms: [shift],
    local: 0,
    shifts: [shift],
    remote: [],
    before: [[Math.sin]],
    after: [[]],
  };
  expect(() => seedOf(problem as any, [], new Float64Array())).toThrow(/past the right end/);
});
