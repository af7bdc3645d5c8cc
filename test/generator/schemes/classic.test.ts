/** Textbook schemes, against values that were computed from their premises in 40 digits. */
import { describe, expect, it } from 'vitest';
import data from '../../data/classic-schemes.json' with { type: 'json' };
import { derivative } from '../../../generator/language/expression/derivative.js';
import { evaluate } from '../../../generator/language/expression/evaluate.js';
import { parseExpression } from '../../../generator/language/reading/parse.js';
import type { DelayEquation } from '../../reference/large-delay.js';
import { MESH_SOLVERS, ROWS, SOLVERS } from '../../reference/index.js';
import { onEqualSteps } from '../../reference/solve.js';
import { largestGap, modelFor } from '../../support/models.js';

const cases = data.cases.map((one: any) => ({
  ...one,
  scheme: one.extrapolate ? `${one.scheme}-richardson` : one.scheme,
}));

/** The coefficients of a case, and their derivatives, as plain functions. */
function plainEquation({ equation, domain: [from, to], left, right }, eps: number) {
  const [, a = '0', b, f] = /^eps\*y''(?: \+ (.*)\*y')? (.*)\*y = (.*)$/.exec(equation)!;
  const functions = Object.entries({ a, b, f }).flatMap(([name, text]) => {
    const trees = [parseExpression(text, { names: new Set(['x']) })];
    return ['', 'd', 'd2', 'd3', 'd4'].map((prefix, k) => {
      trees[k] ??= derivative(trees[k - 1], 'x');
      return [prefix + name, (x: number) => evaluate(trees[k], () => x)];
    });
  });
  return { eps, from, to, left, right, ...Object.fromEntries(functions) } as DelayEquation;
}

describe.each(cases)('$id at eps = $set.eps', ({ scheme, mesh, problem, set, n, x, y }) => {
  it('is matched by solve', () => {
    const solution = modelFor(problem).solve({ scheme, mesh, n, set });
    expect(largestGap(solution.x, x)).toBeLessThan(1e-10);
    expect(largestGap(solution.y, y)).toBeLessThan(1e-10);
  });

  it('is matched by the reference, and so is its mirror image', () => {
    const equation = plainEquation(problem, set.eps);
    const solve = (stated: DelayEquation, nodes: number[], isFine: (i: number) => boolean) =>
      mesh === 'uniform'
        ? SOLVERS[scheme](stated, n).y
        : MESH_SOLVERS[scheme](stated, nodes, isFine);
    expect(
      largestGap(
        solve(equation, x, (i) => i < n / 2),
        y,
      ),
    ).toBeLessThan(1e-10);
    const image = solve(mirrored(equation), x.map((node) => -node).reverse(), (i) => i > n / 2);
    expect(largestGap(image.reverse(), y)).toBeLessThan(1e-10);
  });
});

/** The equation of y(-x). Each derivative changes the sign, and a changes it once more. */
function mirrored(equation: DelayEquation): DelayEquation {
  const { eps, from, to, left, right } = equation;
  const functions = ['a', 'b', 'f'].flatMap((name) =>
    ['', 'd', 'd2', 'd3', 'd4'].map((prefix, k) => {
      const sign = (-1) ** (name === 'a' ? k + 1 : k);
      return [prefix + name, (x: number) => sign * equation[prefix + name](-x)];
    }),
  );
  return { eps, from: -to, to: -from, left: right, right: left, ...Object.fromEntries(functions) };
}

it.each(cases.filter(({ scheme }) => scheme === 'b-spline'))(
  'the reference row of b-spline gives the values of its n + 3 coefficients at eps = $set.eps',
  ({ problem, set, n, y }) => {
    const solution = onEqualSteps(ROWS['b-spline'])(plainEquation(problem, set.eps), n);
    expect(largestGap(solution.y, y)).toBeLessThan(1e-10);
  },
);
