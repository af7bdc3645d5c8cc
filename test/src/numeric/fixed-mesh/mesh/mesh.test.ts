import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { LinearEquation } from '../../../../../src/numeric/equation.js';
import { layMesh } from '../../../../../src/numeric/fixed-mesh/mesh/index.js';
import { layersOf } from '../../../../../src/numeric/fixed-mesh/mesh/layers.js';

const buildMesh = (equation, kind, n: number, order: number) =>
  layMesh([equation], kind, n, order).x;

const end = { value: 1, slope: 0, equals: 0 };
const equation = (parts: Partial<LinearEquation>): LinearEquation => ({
  ...{ eps: 1e-6, a: () => 0, b: () => 0, f: () => 1, shifted: [] },
  ...{ from: 0, to: 1, left: end, right: end },
  ...parts,
});
const shifts = (...list: number[]) =>
  list.map((by) => ({ by, derivative: 0 as const, coefficient: () => 1 }));

const LEFT = equation({ a: (x) => 2 + x });
const RIGHT = equation({ a: (x) => -3 - x });
const TWIN = equation({ b: (x) => -((1 + x) ** 2) });
const TURNING = equation({ a: (x) => 4 * (x - 0.3) });
const DELAY = equation({ b: () => -4, to: 2, shifted: shifts(-1) });
const KINDS = ['shishkin', 'bakhvalov'] as const;

describe('layers are found from the coefficients', () => {
  it.each<[string, LinearEquation, [string, number, number][]]>([
    ['convection to the left', LEFT, [['left', 0, 5e-7]]],
    ['convection to the right', RIGHT, [['right', 1, 2.5e-7]]],
    [
      'reaction',
      TWIN,
      [
        ['left', 0, 1e-3],
        ['right', 1, 5e-4],
      ],
    ],
    [
      'two parameters',
      equation({ a: () => 0.1, b: () => -10 }),
      [
        ['left', 0, 1e-5],
        ['right', 1, 1e-2],
      ],
    ],
    ['a turning point', TURNING, [['interior', 0.3, 5e-4]]],
    [
      'the opposite turning point',
      equation({ a: (x) => 1 - 2 * x }),
      [
        ['left', 0, 1e-6],
        ['right', 1, 1e-6],
      ],
    ],
    [
      'a jump in f',
      equation({ b: () => -1, f: (x) => Math.sign(x - 0.7) }),
      [
        ['left', 0, 1e-3],
        ['interior', 0.7, 1e-3],
        ['right', 1, 1e-3],
      ],
    ],
    [
      'a delay',
      DELAY,
      [
        ['left', 0, 5e-4],
        ['interior', 1, 5e-4],
        ['right', 2, 5e-4],
      ],
    ],
    ['none for a large eps', { ...LEFT, eps: 1 }, []],
    ['none in a wave', equation({ b: () => 1 }), []],
  ])('%s', (_, given, expected) => {
    const layers = layersOf([given]);
    expect(layers.map(({ kind, x }) => [kind, x])).toEqual(expected.map(([kind, x]) => [kind, x]));
    layers.forEach(({ width }, k) => expect(width / expected[k][2]).toBeCloseTo(1, 1));
  });
});

describe('a Shishkin mesh', () => {
  it('has half of its equal steps within order*width*ln(n) of the layer', () => {
    const transition = 2 * 5e-7 * Math.log(64);
    buildMesh(LEFT, 'shishkin', 64, 2).forEach((x, i) => {
      const expected = i <= 32 ? (transition * i) / 32 : 1 - ((1 - transition) * (64 - i)) / 32;
      expect(x).toBeCloseTo(expected, 15);
    });
  });

  it('has six pieces for a delay of half the domain', () => {
    const mesh = buildMesh(DELAY, 'shishkin', 64, 2);
    const w = 2 * 5e-4 * Math.log(64);
    const joints = [0, 8, 24, 32, 40, 56, 64].map((i) => mesh[i]);
    [0, w, 1 - w, 1, 1 + w, 2 - w, 2].forEach((x, k) => expect(joints[k]).toBeCloseTo(x, 12));
  });

  it.each([0.2, 10])('is uniform at eps = %f', (eps) => {
    const mesh = buildMesh({ ...LEFT, eps }, 'shishkin', 32, 2);
    mesh.forEach((x, i) => expect(x).toBeCloseTo(i / 32, 14));
  });
});

it('gives a Bakhvalov mesh equal steps in exp(-x/(order*width))', () => {
  const fine = buildMesh(LEFT, 'bakhvalov', 64, 2).subarray(0, 33);
  fine.forEach((x, i) => expect(Math.exp(-x / 1e-6)).toBeCloseTo(1 - ((63 / 64) * i) / 32, 12));
});

it.each([1e-1, 1e-2, 1e-3])('keeps every Bakhvalov step of the size of 1/n at eps = %f', (eps) => {
  const mesh = buildMesh({ ...LEFT, eps }, 'bakhvalov', 4096, 2);
  expect(Math.max(...mesh.subarray(1).map((x, i) => x - mesh[i]))).toBeLessThan(3 / 4096);
});

describe.each(KINDS)('a %s mesh', (kind) => {
  it('has n increasing steps from end to end', () => {
    const property = fc.property(
      fc.constantFrom(LEFT, RIGHT, TWIN, TURNING),
      fc.integer({ min: 4, max: 300 }),
      fc.integer({ min: -10, max: 1 }),
      fc.constantFrom(1, 2, 8),
      (given, n, power, order) => {
        const mesh = buildMesh({ ...given, eps: 10 ** power }, kind, n, order);
        expect([mesh.length, mesh[0], mesh[n]]).toEqual([n + 1, 0, 1]);
        expect(mesh.every((x, i) => i === 0 || x > mesh[i - 1])).toBe(true);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it.each([[[-1]], [[0.5]], [[-0.7]], [[-0.5, 0.25]], [[-1.3]]])(
    'has a node at each node shifted by %j',
    (list) => {
      const mesh = buildMesh({ ...DELAY, shifted: shifts(...list) }, kind, 96, 2);
      const inside = list
        .flatMap((by) => [...mesh].map((x) => x + by))
        .filter((x) => x > 0 && x < 2);
      expect(inside.length).toBeGreaterThan(20);
      expect(inside.filter((x) => !mesh.some((node) => Math.abs(node - x) < 1e-14))).toEqual([]);
    },
  );

  it('names an n that it can share among its pieces', () => {
    expect(() => buildMesh(DELAY, kind, 33, 2)).toThrow('Use n = 34');
    expect(() => buildMesh(TWIN, kind, 2, 2)).toThrow('Use n = 3');
  });

  it('refuses shifts with no common step', () => {
    const given = { ...DELAY, shifted: shifts(-1, Math.SQRT1_2) };
    expect(() => buildMesh(given, kind, 64, 2)).toThrow(/not multiples of one length/);
  });

  it('refuses a layer that doubles cannot resolve, except at x = 0', () => {
    expect(() => buildMesh({ ...RIGHT, eps: 1e-17 }, kind, 64, 2)).toThrow(/double precision/);
    expect(buildMesh({ ...LEFT, eps: 1e-100 }, kind, 64, 2)[32] / 1e-100).toBeCloseTo(
      Math.log(64),
      6,
    );
  });
});
