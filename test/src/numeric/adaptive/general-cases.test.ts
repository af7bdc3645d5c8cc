import { describe, expect, it } from 'vitest';
import { compile } from '../../../../src/index.js';
import { casesOf } from './support.js';

const byId = (cases: any[]) =>
  [...new Set(cases.map(({ id }) => id))].map(
    (id) => [id, cases.filter((c) => c.id === id)] as const,
  );

it.each(byId(casesOf('general')))('%s is within each tolerance', (_, own) => {
  const model = compile(own[0].problem as { equations: string[]; domain: number[] });
  for (const { set, x, values, found = {}, slopes = {}, scale, accuracy } of own)
    for (const tol of [1e-5, 1e-8]) {
      const solution = model.solve({ set, tol });
      expect(solution.warnings).toEqual([]);
      expect(solution.unknowns.toSorted()).toEqual(Object.keys(values).sort());
      for (const name of solution.unknowns) {
        const errors = x.map((point, i) => Math.abs(solution.of(name).at(point) - values[name][i]));
        expect(Math.max(...errors) / scale[name], name).toBeLessThan(tol + accuracy);
      }
      if (slopes["f''(0)"])
        expect(Math.abs(solution.derivativeAt(0, 2) / slopes["f''(0)"] - 1)).toBeLessThan(tol);
      for (const name in found)
        expect(Math.abs(solution.parameters[name] / found[name] - 1), name).toBeLessThan(tol);
    }
});

describe('as a first-order system', () => {
  const tol = 1e-8;

  it.each(byId(casesOf('cash')))('%s gives the same answer', (id, own) => {
    const { equation, domain, parameters, left, right } = own[0].problem;
    const second = equation.replaceAll("y'", 'v');
    const system = compile({ equations: ["y' = v", second], domain, parameters, left, right });
    const scalar = compile(own[0].problem);
    for (const { set, x, y } of own) {
      const [solution, other] = [system.solve({ set, tol }), scalar.solve({ set, tol })];
      const size = Math.max(...y.map(Math.abs), ...other.y.map(Math.abs));
      x.forEach((point, i) => expect(Math.abs(solution.at(point) - y[i])).toBeLessThan(tol * size));
      for (const point of other.x)
        expect(Math.abs(solution.at(point) - other.at(point))).toBeLessThan(2 * tol * size);
      // Here y has no layer, but one rounding of its data would give y' a layer of height 1e-16/eps.
      const isSlopeLost = id === 'cash-03' && set.eps <= 1e-8;
      expect(solution.warnings).toEqual(
        isSlopeLost ? [expect.stringMatching(/^v misses the tolerance/)] : [],
      );
    }
  });
});
