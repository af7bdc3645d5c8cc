import { describe, expect, it } from 'vitest';
import { compile } from '../../../../src/index.js';
import { casesOf } from './support.js';

const cases = [...casesOf('cash'), ...casesOf('shifts-and-layers')];

// Values without a closed form are good to this.
const REFERENCE_ERROR = 2e-10;
const MAY_BE_REFUSED = ['cash-09', 'cash-16', 'cash-17'];

describe.each([...new Set(cases.map(({ id }) => id))])('%s', (id) => {
  const own = cases.filter((entry) => entry.id === id);
  const model = compile(own[0].problem);
  const relativeError = ({ set, x, y }: any, tol: number) => {
    const solution = model.solve({ set, tol });
    expect(solution.warnings).toEqual([]);
    const errors = x.map((point: number, i: number) => Math.abs(solution.at(point) - y[i]));
    return Math.max(...errors) / Math.max(...y.map(Math.abs), ...solution.y.map(Math.abs));
  };

  it('is within each tolerance', () => {
    for (const entry of own)
      for (const tol of [1e-4, 1e-6, 1e-8])
        expect(relativeError(entry, tol)).toBeLessThan(tol + (entry.exact ? 0 : REFERENCE_ERROR));
  });

  if (!own[0].exact) return;
  it('is within 1e-11 of its closed form', () => {
    for (const entry of own) {
      let error: number;
      try {
        error = relativeError(entry, 1e-11);
      } catch (refusal: any) {
        expect([MAY_BE_REFUSED.includes(id), refusal.code]).toEqual([true, 'ill-conditioned']);
        continue;
      }
      expect(error).toBeLessThan(1e-11);
    }
  });
});
