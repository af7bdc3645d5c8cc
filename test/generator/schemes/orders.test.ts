import { describe, expect, it } from 'vitest';
import type { SolveOptions } from '../../../src/index.js';
import { builtinScheme, builtinSchemes } from '../../../src/model/builtin-schemes.js';
import { convection, reaction, SIDES, smoothDelay, type Known } from './problems.js';
import { modelFor, nodalError } from '../../support/models.js';

/** From the papers and their errata, not from the generator. 0: the error does not fall. */
const ORDERS: Record<string, number> = {
  central: 2,
  upwind: 1,
  ilin: 2,
  'el-mistikawy-werle': 2,
  'scharfetter-gummel': 2,
  hybrid: 1,
  numerov: 4,
  'fitted-two-roots': 2,
  'b-spline': 2,
  'cubic-spline': 2,
  hodie: 4,
  galerkin: 2,
  'streamline-diffusion': 2,
  'sixth-order-compact': 6,
  'upwind-richardson': 2,
  'ilin-richardson': 2,
  'stable-fourth-order': 4,
  'fitted-fourth-order': 4,
  'uniform-fourth-order': 4,
  'mixed-spline': 2,
  'trigonometric-spline': 4,
  'van-veldhuizen': 4,
  'van-veldhuizen-fitted': 4,
  'pade-fourth-order': 4,
  'pade-fourth-order-as-printed': 4,
  'fitted-pade': 4,
  'fitted-pade-as-printed': 2,
  'fitted-stable-central': 2,
  'fitted-stable-central-as-printed': 0,
  'compact-seventh-order': 8,
  'terminal-point': 2,
  'terminal-point-as-printed': 0,
  'fitted-large-delay': 2,
  'fitted-large-delay-as-printed': 0,
};

/** Fewer intervals for the highest orders, whose errors would sink into the rounding. */
const INTERVALS = { 'compact-seventh-order': 16, 'sixth-order-compact': 32 };

function measuredOrder({ problem, exact }: Known, request: SolveOptions, eps = 0.1) {
  const { n = INTERVALS[request.scheme as string] ?? 256 } = request;
  const [coarse, fine] = [n, 2 * n].map((intervals) =>
    nodalError(modelFor(problem).solve({ ...request, n: intervals, set: { eps } }), (x) =>
      exact(x, eps),
    ),
  );
  return Math.log2(coarse / fine);
}

const expectOrder = (measured: number, order: number) =>
  expect(Math.abs(measured - order), `measured ${measured}`).toBeLessThan(0.15);

const ids = Object.keys(ORDERS);
const delayed = ids.filter((id) => id.includes('large-delay'));
const split = ids.filter((id) => id.startsWith('terminal-point'));
const plain = ids.filter((id) => ![...delayed, ...split].includes(id));

it('states for each built-in scheme the order that is measured here', () => {
  const stated = builtinSchemes().map(({ name, order }) => [name, order]);
  expect(Object.fromEntries(stated)).toEqual(ORDERS);
});

describe.each(SIDES)('with variable coefficients and the layer on the %s', (side) => {
  it.each([...plain.filter((id) => id !== 'numerov'), 'fitted-large-delay'])(
    '%s has its order',
    (scheme) => {
      expectOrder(measuredOrder(convection(side), { scheme }), ORDERS[scheme]);
    },
  );

  it.each(split)('%s has its order', (scheme) => {
    const request = { scheme, n: 2048, options: { tp: 2 } };
    expectOrder(measuredOrder(convection(side), request), ORDERS[scheme]);
  });

  it('trigonometric-spline owes two orders to its corrected slope', () => {
    const request = { scheme: 'trigonometric-spline', options: { omega: 0 } };
    expectOrder(measuredOrder(convection(side), request), 2);
  });
});

describe("with no y' term, where the fitting factors are 0/0", () => {
  it.each(plain.filter((id) => !builtinScheme(id).defect))('%s converges', (scheme) => {
    const order = { upwind: 2, 'mixed-spline': 4 }[scheme] ?? ORDERS[scheme];
    const n = { 8: 8, 6: 32 }[order] ?? 128;
    expectOrder(measuredOrder(reaction, { scheme, n }, 0.04), order);
  });
});

describe('with a large delay', () => {
  it.each(delayed)('%s has its order', (scheme) => {
    expectOrder(measuredOrder(smoothDelay, { scheme }), ORDERS[scheme]);
  });
});
