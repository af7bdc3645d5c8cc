import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import values from '../../data/scheme-values.json' with { type: 'json' };
import { sevenPointsOn } from '../../reference/collocation.js';
import { SOLVERS, UNEQUAL_ROWS } from '../../reference/index.js';
import { largeDelay } from '../../reference/large-delay.js';
import { given, matrixOf, solveDense, type Nodes } from '../../reference/solve.js';
import { CONVECTION, DELAY, draws, hasDelay, plainEquation } from './random.js';
import { largestGap, largestSize, modelFor } from '../../support/models.js';

const RUNS = { seed: 5, numRuns: 12 };

function expectSameNodes(ours: { x: Float64Array; y: Float64Array }, { x, y }: Nodes) {
  expect(largestGap(ours.x, x)).toBeLessThan(1e-14);
  expect(largestGap(ours.y, y)).toBeLessThan(1e-10 * largestSize(y));
}

describe('nodal values that were computed independently', () => {
  it.each(values.cases)('$scheme at eps = $set.eps', ({ problem, set, scheme, n, x, y }) => {
    const options: Record<string, number> = scheme === 'terminal-point' ? { tp: 30 } : {};
    const solution = modelFor(problem).solve({ scheme, n, set, options });
    expect(largestGap(solution.x, x)).toBeLessThan(1e-14);
    expect(largestGap(solution.y, y)).toBeLessThan(1e-10);
  });
});

describe('solve gives the values of the reference', () => {
  it.each(Object.keys(SOLVERS))('%s', (scheme) => {
    const splits = scheme.startsWith('terminal-point');
    const options: Record<string, number> = splits ? { tp: 9, inner: 5 } : {};
    const model = modelFor(hasDelay(scheme) ? DELAY : CONVECTION);
    const property = fc.property(draws, fc.constantFrom(8, 16), (draw, n) => {
      const set = splits ? { ...draw, a0: Math.abs(draw.a0) } : draw;
      const reference = SOLVERS[scheme](plainEquation(set, hasDelay(scheme)), n, options);
      expectSameNodes(model.solve({ scheme, n, set, options }), reference);
    });
    fc.assert(property, RUNS);
  });

  it.each([1, 3, 7, 10, 19, 25])('fitted-large-delay with a delay of %i steps in 20', (steps) => {
    const model = modelFor({
      ...DELAY,
      equation: DELAY.equation.replace('x - 1', 'x - tau'),
      parameters: { ...DELAY.parameters, tau: 1 },
    });
    const delay = steps / 10;
    const property = fc.property(draws, (draw) => {
      const ours = model.solve({
        scheme: 'fitted-large-delay',
        n: 20,
        set: { ...draw, tau: delay },
      });
      expectSameNodes(ours, largeDelay({ ...plainEquation(draw, true), delay }, 20));
    });
    fc.assert(property, { ...RUNS, numRuns: 3 });
  });

  describe.each(['shishkin', 'bakhvalov'] as const)('on a %s mesh', (mesh) => {
    const thin = draws.map((draw) => ({ ...draw, eps: draw.eps / 100 }));

    it.each(Object.keys(UNEQUAL_ROWS))('%s', (scheme) => {
      const property = fc.property(thin, (set) => {
        const ours = modelFor(CONVECTION).solve({ scheme, n: 20, mesh, set });
        const [x, equation] = [[...ours.x], plainEquation(set)];
        const rows = x
          .slice(1, -1)
          .map((node, i) => UNEQUAL_ROWS[scheme](equation, node, node - x[i], x[i + 2] - node));
        const y = solveDense(matrixOf([given(set.p), ...rows, given(set.q)]));
        expect(x[1] - x[0]).not.toBeCloseTo(x[20] - x[19], 2);
        expectSameNodes(ours, { x, y });
      });
      fc.assert(property, RUNS);
    });

    it('compact-seventh-order', () => {
      const property = fc.property(thin, (set) => {
        const ours = modelFor(CONVECTION).solve({
          scheme: 'compact-seventh-order',
          n: 8,
          mesh,
          set,
        });
        expectSameNodes(ours, sevenPointsOn(plainEquation(set), [...ours.x]));
      });
      fc.assert(property, RUNS);
    });
  });
});
