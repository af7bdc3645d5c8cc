import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { kernels } from '../../../generated/index.js';
import { builtinSchemes } from '../../../src/model/builtin-schemes.js';
import { W } from '../../reference/collocation.js';
import type { Row } from '../../reference/equation.js';
import { ROWS, SOLVERS, UNEQUAL_ROWS } from '../../reference/index.js';
import { between, draws, plainEquation, problemFor } from './random.js';
import { largestGap, largestSize } from '../../support/models.js';

const generated = kernels as Record<string, any>;
const RUNS = { seed: 3, numRuns: 200 };
const points = between(0.2, 0.8);
const steps = between(0.02, 0.2);

/** Their weights come from an elimination, whose determinant takes either sign. */
const OF_EITHER_SIGN = ['hodie', 'sixth-order-compact'];

/** Rows may differ by a factor, so each is divided by the size of its left side. */
function expectSameRow(id: string, values: any, hm: number, hp: number, reference: Row) {
  const E = ((2 * values.diffusion) / hm - values.convection) / (hm + hp);
  const G = ((2 * values.diffusion) / hp + values.convection) / (hm + hp);
  const [ours, theirs] = [[E, values.reaction - E - G, G, values.source], reference].map((row) =>
    row.map((entry) => entry / largestSize(row.slice(0, 3))),
  );
  const signs = OF_EITHER_SIGN.includes(id) ? [1, -1] : [1];
  const gaps = signs.map((sign) =>
    largestGap(
      ours,
      theirs.map((entry) => sign * entry),
    ),
  );
  expect(Math.min(...gaps)).toBeLessThan(1e-11 * largestSize(theirs));
}

it('has a reference for every built-in scheme', () => {
  const ids = builtinSchemes().map(({ name }) => name);
  expect(Object.keys(SOLVERS).sort()).toEqual(ids.sort());
  expect(Object.keys(kernels).sort()).toEqual(ids);
});

it('has a reference for every row on unequal steps', () => {
  const ids = Object.keys(kernels).filter((id) => generated[id].unequalRowAt);
  expect(Object.keys(UNEQUAL_ROWS).sort()).toEqual(ids.sort());
});

describe('a generated kernel gives the row of its reference', () => {
  it.each(Object.keys(ROWS))('%s', (id) => {
    const property = fc.property(draws, points, steps, (draw, x, h) => {
      const equation = plainEquation(draw, problemFor(id));
      expectSameRow(id, generated[id].rowAt(equation, h)(x), h, h, ROWS[id](equation, x, h));
    });
    fc.assert(property, RUNS);
  });

  it.each(Object.keys(UNEQUAL_ROWS))('%s on unequal steps', (id) => {
    const property = fc.property(
      draws,
      points,
      steps,
      steps,
      fc.nat(1),
      (draw, x, hm, hp, fine) => {
        const equation = plainEquation(draw, problemFor(id));
        const values = generated[id].unequalRowAt(equation)(x, hm, hp, fine);
        expectSameRow(id, values, hm, hp, UNEQUAL_ROWS[id](equation, x, hm, hp, fine));
      },
    );
    fc.assert(property, RUNS);
  });

  it('fitted-two-roots where b > 0, with real and complex roots', () => {
    const id = 'fitted-two-roots';
    const property = fc.property(draws, points, steps, (draw, x, h) => {
      const equation = plainEquation({ ...draw, b0: -draw.b0 });
      expectSameRow(id, generated[id].rowAt(equation, h)(x), h, h, ROWS[id](equation, x, h));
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
      expectSameRow(id, values, h, h, ROWS[id](equation, x, h, options));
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
