import { expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { refusal } from '../support/input.js';

const waves = (source: string) => ({
  equation: `1e-9*y'' + y = ${source}`,
  domain: [0, 1],
  left: 0,
  right: 0,
});

it('names cancellation where there are too many samples to put right', () => {
  expect(refusal(() => solve(waves('(sin(1e-6*x) - 1e-6*x)*1e18')))).toMatchObject({
    code: 'ill-conditioned',
    reason: expect.stringContaining('cancellation'),
  });
});

it('lets a harmless loss be, at as many samples', () => {
  const [typed, plain] = ['sqrt(1 + exp(-90*x)) - 1', 'exp(-90*x)/(sqrt(1 + exp(-90*x)) + 1)'].map(
    (source) => solve(waves(source)),
  );
  expect(typed.warnings).toEqual([]);
  expect(typed.at(0.5)).toBeCloseTo(plain.at(0.5), 7);
});
