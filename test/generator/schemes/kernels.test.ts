import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { kernels } from '../../../generated/index.js';
import { builtinSchemes } from '../../../src/model/builtin-schemes.js';
import { W } from '../../reference/collocation.js';
import type { Row } from '../../reference/equation.js';
import { ROWS, SOLVERS, UNEQUAL_ROWS } from '../../reference/index.js';
import { between, draws, hasDelay, plainEquation } from './random.js';
import { largestGap, largestSize } from '../../support/models.js';

const generated = kernels as Record<string, any>;
const RUNS = { seed: 3, numRuns: 200 };
const points = between(0.2, 0.8);
const steps = between(0.02, 0.2);

/** Rows may differ by a factor, so each is divided by the size of its left side. */
function expectSameRow(values: any, hm: number, hp: number, reference: Row) {
  const E = ((2 * values.diffusion) / hm - values.convection) / (hm + hp);
  const G = ((2 * values.diffusion) / hp + values.convection) / (hm + hp);
  const [ours, theirs] = [[E, values.reaction - E - G, G, values.source], reference].map((row) =>
    row.map((entry) => entry / largestSize(row.slice(0, 3))),
  );
  expect(largestGap(ours, theirs)).toBeLessThan(1e-11 * largestSize(theirs));
}

it('has a reference for every built-in scheme', () => {
  const ids = builtinSchemes().map(({ name }) => name);
  expect(Object.keys(SOLVERS).sort()).toEqual(ids.sort());
  expect(Object.keys(kernels).sort()).toEqual(ids);
});

describe('a generated kernel gives the row of its reference', () => {
  it.each(Object.keys(ROWS))('%s', (id) => {
    const property = fc.property(draws, points, steps, (draw, x, h) => {
      const equation = plainEquation(draw, hasDelay(id));
      expectSameRow(generated[id].rowAt(equation, h)(x), h, h, ROWS[id](equation, x, h));
    });
    fc.assert(property, RUNS);
  });

  it.each(Object.keys(UNEQUAL_ROWS))('%s on unequal steps', (id) => {
    const property = fc.property(draws, points, steps, steps, (draw, x, hm, hp) => {
      const equation = plainEquation(draw);
      const values = generated[id].unequalRowAt(equation)(x, hm, hp);
      expectSameRow(values, hm, hp, UNEQUAL_ROWS[id](equation, x, hm, hp));
    });
    fc.assert(property, RUNS);
  });

  const weights = { alpha: between(0.05, 0.3), beta: between(0.2, 0.9) };
  it.each([
    ['mixed-spline', { ...weights, gamma: between(-2.1, -1.9) }],
    ['trigonometric-spline', { ...weights, omega: between(-3, 3) }],
  ])('%s with any weights', (id, ranges) => {
    const property = fc.property(draws, points, steps, fc.record(ranges), (draw, x, h, options) => {
      const equation = plainEquation(draw);
      const values = generated[id].rowAt(equation, h, options)(x);
      expectSameRow(values, h, h, ROWS[id](equation, x, h, options));
    });
    fc.assert(property, RUNS);
  });
});

it('derives the integration weights of compact-seventh-order', () => {
  const { nodes, stages, weights } = generated['compact-seventh-order'].tableau;
  const inSixths = (values: number[]) => values.map((value) => 6 * value);
  expect(largestGap(inSixths(nodes), [0, 1, 2, 3, 4, 5, 6])).toBeLessThan(1e-15);
  expect(largestGap(inSixths(stages.slice(1).flat()), W.flat())).toBeLessThan(1e-15);
  expect(largestGap(inSixths(weights), W[5])).toBeLessThan(1e-15);
});
