/** The emitted fitting factors, against their published formulas in 400 digits. */
import { expect, it } from 'vitest';
import { kernels } from '../../../../generated/index.js';
import { math } from '../../../../generator/language/expression/mathjs.js';

const Big = (math.bignumber(0).constructor as any).clone({ precision: 400 });

/** Past 700, exp(-z) is below the last of those digits. */
const coths = new Map();
function zCoth(z) {
  if (z.abs().gt(700)) return z.abs();
  const size = z.abs();
  if (!coths.has(`${size}`)) {
    const w = size.mul(-2).exp();
    coths.set(`${size}`, size.mul(w.add(1)).div(w.neg().add(1)));
  }
  return coths.get(`${size}`);
}

const third = (z) => z.pow(2).div(3);
const FORMULAS = {
  ilin: zCoth,
  'mixed-spline': zCoth,
  'fitted-fourth-order': (z) => zCoth(z).sub(third(z).mul(2)).div(third(z).neg().add(1)),
  'uniform-fourth-order': (z) => zCoth(z).sub(1).div(third(z)),
  'van-veldhuizen-fitted': (z) => zCoth(z).sub(third(z)),
  'fitted-pade': (z) => zCoth(z).div(third(z).add(1)),
  'fitted-stable-central': (z) => zCoth(z).div(third(z).mul(2).add(1)),
};

const SIZES = [
  ...[100, 50, 20, 12, 8, 5, 3].flatMap((power) => [10 ** -power, 10 ** power]),
  ...[0.01, 0.031, 0.032, 0.1, 0.5, 1, 1.99, 2.01, 2.6, 4.5, 8, 20, 40, 63.9, 64.1, 300, 720],
];

it.each(Object.keys(FORMULAS))('%s is within 1e-14 for a*h/eps = 0 and 1e-100 to 1e100', (id) => {
  const factor = (a: number) => kernels[id].fittingFactor({ eps: 1, h: 1, a, b: 0 });
  expect(factor(0)).toBe(1);
  for (const a of SIZES.flatMap((size) => [size, -size])) {
    const exact = FORMULAS[id](new Big(a).div(2)).toNumber();
    expect(Math.abs(factor(a) / exact - 1), `at ${a}`).toBeLessThan(1e-14);
  }
});

it('the factor of a reaction layer falls to 0 and never overflows', () => {
  const factor = (z: number) =>
    kernels['fitted-large-delay'].fittingFactor({ eps: 1, h: 2, b: -z * z });
  expect([0, 1e-100, 1e3, 1e100].map(factor)).toEqual([1, 1, 0, 0]);
  for (const z of [2 ** -20, 2 ** -6, 0.5, 1, 1.5, 8, 32, 33, 256]) {
    const exact = zCoth(new Big(z))
      .pow(2)
      .sub(z * z)
      .toNumber();
    expect(Math.abs(factor(z) / exact - 1), `at ${z}`).toBeLessThan(1e-14);
  }
});
