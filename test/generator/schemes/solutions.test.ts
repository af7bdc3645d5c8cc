import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import values from '../../data/scheme-values.json' with { type: 'json' };
import { sevenPointsOn } from '../../reference/collocation.js';
import { MESH_SOLVERS, SOLVERS } from '../../reference/index.js';
import { largeDelay } from '../../reference/large-delay.js';
import type { Nodes } from '../../reference/solve.js';
import { CONVECTION, DELAY, draws, plainEquation, problemFor } from './random.js';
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
    const model = modelFor(problemFor(scheme));
    const property = fc.property(draws, fc.constantFrom(8, 16), (draw, n) => {
      const set = splits ? { ...draw, a0: Math.abs(draw.a0) } : draw;
      const reference = SOLVERS[scheme](plainEquation(set, problemFor(scheme)), n, options);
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
      expectSameNodes(ours, largeDelay({ ...plainEquation(draw, DELAY), delay }, 20));
    });
    fc.assert(property, { ...RUNS, numRuns: 3 });
  });

  describe.each(['shishkin', 'bakhvalov'] as const)('on a %s mesh', (mesh) => {
    const thin = draws.map((draw) => ({ ...draw, eps: draw.eps / 100 }));

    it.each(Object.keys(MESH_SOLVERS))('%s', (scheme) => {
      const problem = problemFor(scheme);
      const property = fc.property(thin, (draw) => {
        // A reaction layer is as wide as the root of eps.
        const set = problem === CONVECTION ? draw : { ...draw, eps: draw.eps / 100 };
        const ours = modelFor(problem).solve({ scheme, n: 20, mesh, set });
        const x = [...ours.x];
        const isFine = (i: number) => (set.a0 > 0 ? i < 10 : i > 10);
        const steps = x.slice(1).map((node, i) => node - x[i]);
        expect(Math.max(...steps)).toBeGreaterThan(2 * Math.min(...steps));
        expectSameNodes(ours, {
          x,
          y: MESH_SOLVERS[scheme](plainEquation(set, problem), x, isFine),
        });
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
