import { expect, it } from 'vitest';
import { compile } from '../../../../src/index.js';
import { errorOf, manufactured } from './manufactured.js';

// The problems' own constants, and the test's evaluation of narrow shapes, round at about this.
const ROUNDING_LEVEL = 1e-11;

it.each([
  ['linear', 70, false],
  ['nonlinear', 20, true],
])('keeps its promise on random %s problems', (_, count, isNonlinear) => {
  for (let seed = 0; seed < count; seed++) {
    const { problem, exact, features } = manufactured(seed, isNonlinear);
    const model = compile(problem);
    for (const tol of [1e-4, 1e-7, 1e-9]) {
      const solution = model.solve({ tol });
      const { error, height } = errorOf(solution, exact, features);
      const where = `seed ${seed}, tol ${tol}`;
      expect(error, where).toBeLessThanOrEqual(tol * height);
      expect(error, where).toBeLessThanOrEqual(
        Math.max(3 * solution.errorEstimate!, ROUNDING_LEVEL * height),
      );
    }
  }
});
