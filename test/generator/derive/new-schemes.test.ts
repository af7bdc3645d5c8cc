/** Schemes that are not built in solve problems, with the properties that they were declared for. */
import { expect, it } from 'vitest';
import { solve } from '../../../src/index.js';
import { CENTRAL, declared } from '../../support/derivation.js';

const FIT = (layer: string) => `\nfit: {factor: sigma, exact-on: "${layer}"}`;
const ENDS = { domain: [0, 1], left: 'y = 1', right: 'y = 0' };

function errorOf(scheme, equation: string, eps: number, n: number, exact) {
  const { x, y } = solve({ equation, parameters: { eps }, ...ENDS } as any, { scheme, n });
  return Math.max(...Array.from(x, (point, i) => Math.abs(y[i] - exact(point))));
}

const convection = (eps) => (x) =>
  (Math.expm1((1 - x) / -eps) / Math.expm1(-1 / eps)) * Math.exp(-x / eps);
const reaction = (eps) => (x) => {
  const rate = 1 / Math.sqrt(eps);
  return (Math.exp(-rate * x) * Math.expm1(-2 * rate * (1 - x))) / Math.expm1(-2 * rate);
};

it.each([
  `row: sigma*eps*D2(y) + a*D1(y, 0, 1) + b*y = f${FIT('exp(-a*x/eps)')}`,
  `row: eps*D2(y) + a*(sigma*D1(y, 0, 1) + (1 - sigma)*D1(y, -1, 0)) + b*y = f${FIT('1 - exp(a*(1 - x)/eps)')}`,
  `row: sigma*${CENTRAL}${FIT('exp(-x*(a + sqrt(a^2 - 4*eps*b))/(2*eps))')}`,
  'row: a*h/2*coth(a*h/(2*eps))*D2(y) + a*D1(y) + b*y = f',
  `row: (a[1/2]/(1 - exp(-a[1/2]*h/eps))*D1(y, 0, 1) - a[-1/2]/(exp(a[-1/2]*h/eps) - 1)*D1(y, -1, 0)) + b*y = f`,
])('is exact on a convection layer of any width: %s', (text) => {
  const { scheme } = declared(text);
  for (const eps of [1e6, 1, 0.02, 1e-9])
    expect(errorOf(scheme, "eps*y'' + y' = 0", eps, 16, convection(eps))).toBeLessThan(1e-13);
  expect(errorOf(scheme, "eps*y'' = 0", 1, 16, (x) => 1 - x)).toBeLessThan(1e-13);
});

it('fits the weights of b*y and f to a reaction layer', () => {
  const { scheme } = declared(
    `row: ${CENTRAL} + sigma*h^2*(D2(f) - b*D2(y))${FIT('sinh(x*sqrt(-b/eps))')}`,
  );
  for (const eps of [1e6, 1e-2, 1e-12])
    expect(errorOf(scheme, "eps*y'' - y = 0", eps, 16, reaction(eps))).toBeLessThan(1e-13);
});

it('fits a wave, and knows its poles', () => {
  const { scheme } = declared(`row: sigma*${CENTRAL}${FIT('cos(x*sqrt(b/eps))')}`);
  const wave = (x) => Math.sin(20 * (1 - x)) / Math.sin(20);
  expect(errorOf(scheme, "eps*y'' + y = 0", 1 / 400, 16, wave)).toBeLessThan(1e-12);
  expect(scheme.poles[0].at).toBeCloseTo(2 * Math.PI, 6);
});

it('keeps the parameter of a tension spline as an option', () => {
  const { scheme } = declared(`row: spline(y) = spline(M)
spline: {basis: [1, x, sinh(k*x), cosh(k*x)]}
options: {k: 1/sqrt(eps)}
local: {"M[j]": "eps*M[j] + a[j]*D1(y[j]) + b[j]*y[j] = f[j]"}`);
  for (const eps of [1e8, 1e-2, 1e-8])
    expect(errorOf(scheme, "eps*y'' - y = 0", eps, 16, reaction(eps))).toBeLessThan(1e-12);
});

it("gives Numerov's row order 4 without a, and keeps it from other equations", () => {
  const row = 'row: eps*D2(y) + b*y + h^2/12*D2(b*y) = f + h^2/12*D2(f)';
  expect(declared(row).scheme.defect).toContain('declare "without: [a]"');
  const { scheme } = declared(`${row}\nwithout: [a]\nclaims: {order: 4}`);
  const [coarse, fine] = [32, 64].map((n) =>
    errorOf(scheme, "eps*y'' - y = 0", 0.01, n, reaction(0.01)),
  );
  expect(Math.log2(coarse / fine)).toBeCloseTo(4, 1);
  expect(() => errorOf(scheme, "eps*y'' + x*y' = 0", 1, 16, Math.sin)).toThrow("no term in y'");
});
