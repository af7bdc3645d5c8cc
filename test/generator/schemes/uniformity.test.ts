import { describe, expect, it } from 'vitest';
import type { SolveOptions } from '../../../src/index.js';
import { builtinSchemes } from '../../../src/model/builtin-schemes.js';
import { convection, layeredDelay, reaction, SIDES, type Known } from './problems.js';
import { modelFor, nodalError } from '../../support/models.js';

/** From 1 to 1e-10, three to a decade: powers of ten alone can step over the worst case. */
const EPSILONS = Array.from({ length: 31 }, (_, k) => 10 ** (-k / 3));

const worstError = ({ problem, exact }: Known, request: SolveOptions, epsilons = EPSILONS) =>
  Math.max(
    ...epsilons.map((eps) =>
      nodalError(modelFor(problem).solve({ ...request, set: { eps } }), (x) => exact(x, eps)),
    ),
  );

/** The worst error falls from n to 4n at this order at least, counted in n/ln(n) on a Shishkin mesh. */
function expectUniform(
  known: Known,
  request: SolveOptions,
  order: number,
  n = 128,
  epsilons = EPSILONS,
) {
  const [coarse, fine] = [n, 4 * n].map((size) =>
    worstError(known, { ...request, n: size }, epsilons),
  );
  const gain = request.mesh === 'shishkin' ? (4 * Math.log(n)) / Math.log(4 * n) : 4;
  expect(Math.log(coarse / fine) / Math.log(gain)).toBeGreaterThan(0.9 * order);
  expect(fine).toBeLessThan(0.01);
}

const declared = builtinSchemes().filter(({ uniformOrder }) => uniformOrder !== undefined);

it('declares these schemes eps-uniform', () => {
  const orders = Object.fromEntries(declared.map(({ name, uniformOrder }) => [name, uniformOrder]));
  expect(Object.keys(orders)).toEqual(
    expect.arrayContaining(['ilin', 'mixed-spline', 'uniform-fourth-order']),
  );
  expect(orders).toMatchObject({
    'el-mistikawy-werle': 1,
    'scharfetter-gummel': 1,
    'fitted-two-roots': 1,
    'b-spline': 1,
    'streamline-diffusion': 1,
    'ilin-richardson': 1,
  });
});

describe.each(SIDES)('for eps from 1 to 1e-10, with the layer on the %s', (side) => {
  it.each(declared)('$name has order $uniformOrder', ({ name, uniformOrder }) => {
    expectUniform(convection(side), { scheme: name }, uniformOrder!);
  });

  it('el-mistikawy-werle has order 2 where b vanishes at the layer', () => {
    expectUniform(convection(side, 1), { scheme: 'el-mistikawy-werle' }, 2);
  });

  // The mean of b*y at a cell's ends misses the layer by O(b*h) when h is near eps.
  it('el-mistikawy-werle falls to order 1 unless b vanishes at the layer', () => {
    const [coarse, fine] = [128, 512].map((n) =>
      worstError(convection(side), { scheme: 'el-mistikawy-werle', n }),
    );
    expect(Math.log2(coarse / fine) / 2).toBeCloseTo(1, 1);
  });

  it.each([
    ['upwind', 'shishkin', 1],
    ['upwind', 'bakhvalov', 1],
    ['central', 'shishkin', 2],
    ['central', 'bakhvalov', 2],
    ['ilin', 'shishkin', 1],
    ['ilin', 'bakhvalov', 1],
    ['hybrid', 'shishkin', 1],
    ['hybrid', 'bakhvalov', 1],
    ['galerkin', 'shishkin', 2],
    ['galerkin', 'bakhvalov', 2],
    ['upwind-richardson', 'shishkin', 2],
  ] as const)('%s on a %s mesh has order %i', (scheme, mesh, order) => {
    expectUniform(convection(side), { scheme, mesh }, order);
  });

  it('hybrid on a shishkin mesh has order 2 while eps <= 1/n', () => {
    const small = EPSILONS.filter((eps) => eps <= 1 / 512);
    expectUniform(convection(side), { scheme: 'hybrid', mesh: 'shishkin' }, 2, 128, small);
  });

  it.each(['shishkin', 'bakhvalov'] as const)('collocation on a %s mesh has order 6', (mesh) => {
    expectUniform(convection(side), { scheme: 'compact-seventh-order', mesh }, 6, 16);
  });
});

describe.each(['shishkin', 'bakhvalov'] as const)('central on a %s mesh has order 2', (mesh) => {
  it('for twin layers', () => expectUniform(reaction, { scheme: 'central', mesh }, 2));

  it('for the layers of a large delay', () =>
    expectUniform(layeredDelay, { scheme: 'central', mesh, shifts: 'exact' }, 2));
});

it.each(['shishkin', 'bakhvalov'] as const)('numerov on a %s mesh has order 4', (mesh) => {
  expectUniform(reaction, { scheme: 'numerov', mesh }, 4);
});

describe('the same measure shows what is not eps-uniform', () => {
  it.each([
    'upwind',
    'stable-fourth-order',
    'fitted-stable-central',
    'pade-fourth-order',
    'cubic-spline',
    'hodie',
    'sixth-order-compact',
  ])('%s', (scheme) => {
    expect(worstError(convection('left'), { scheme, n: 256 })).toBeGreaterThan(0.1);
  });

  it('fitted-large-delay, which misses the copied layer by c*J/(4*b)', () => {
    expect(worstError(layeredDelay, { scheme: 'fitted-large-delay', n: 512 })).toBeCloseTo(0.03, 3);
  });
});
