import { describe, expect, it } from 'vitest';
import { solve } from '../../../src/index.js';
import {
  central,
  ilin,
  kernels,
  mixedSpline,
  solveAdaptive,
  solveTridiagonal,
  solveWithKernel,
  stableFourthOrder,
} from '../../../src/kernels.js';
import { importClosure } from '../../../src/standalone/runtime.js';
import { failure } from '../../support/manufactured.js';

const TYPED = {
  equation: "0.05*y'' + (1 + x^2)*y' - 2*y = sin(x)",
  domain: [0, 1],
  left: 'y = 1 + x',
  right: "y + y' = 2",
};
const PLAIN = {
  eps: 0.05,
  a: (x) => 1 + x * x,
  da: (x) => 2 * x,
  d2a: 2,
  d3a: 0,
  d4a: 0,
  b: -2,
  f: Math.sin,
  df: Math.cos,
  d2f: (x) => -Math.sin(x),
  d3f: (x) => -Math.cos(x),
  d4f: Math.sin,
  from: 0,
  to: 1,
  left: (x) => 1 + x,
  right: { value: 1, slope: 1, equals: 2 },
};
const DELAYED = [
  { ...TYPED, equation: `x*y(x - 0.25) + ${TYPED.equation}` },
  { ...PLAIN, shifted: [{ by: -0.25, coefficient: (x) => x }] },
] as const;

const expectSame = (own: ArrayLike<number>, expected: Float64Array, digits = 11) => {
  expect(own.length).toBe(expected.length);
  expected.forEach((value, i) => expect(own[i]).toBeCloseTo(value, digits));
};

it('layerfit/kernels imports no package at all', () => {
  // The closure throws at the first import from outside.
  expect([...importClosure(['src/kernels.ts']).keys()]).toContain('generated/ilin.ts');
  expect(() => importClosure(['src/index.ts'])).toThrow(/cannot stand alone/);
});

it("does a kernel's hoisted work once for each step, not at each node", () => {
  let calls = 0;
  const counted = { ...ilin, rowAt: (c, h) => (calls++, ilin.rowAt(c, h)) };
  solveWithKernel(counted, { eps: 0.1, a: 1, from: 0, to: 1, left: 0, right: 1 }, { n: 10_001 });
  expect(calls).toBeGreaterThan(0);
  expect(calls).toBeLessThan(100);
});

describe('solveWithKernel', () => {
  it.each(Object.keys(kernels).filter((id) => id !== 'fitted-large-delay-as-printed'))(
    'agrees with solve: %s',
    (id) => {
      const [typed, plain] = kernels[id].info.without
        ? [
            { ...TYPED, equation: "0.05*y'' - 2*y = sin(x)" },
            { ...PLAIN, a: 0 },
          ]
        : [TYPED, PLAIN];
      expectSame(
        solveWithKernel(kernels[id], plain, { n: 32 }).y,
        solve(typed, { scheme: id, n: 32 }).y,
      );
    },
  );

  it.each(['central', 'mixed-spline', 'stable-fourth-order', 'van-veldhuizen'])(
    'takes a delay as written: %s',
    (id) => {
      expectSame(
        solveWithKernel(kernels[id], DELAYED[1]).y,
        solve(DELAYED[0], { scheme: id, shifts: 'exact' }).y,
      );
    },
  );

  it('takes a mesh and options', () => {
    const graded = { mesh: 'shishkin' } as const;
    expectSame(
      solveWithKernel(central, PLAIN, graded).y,
      solve(TYPED, { scheme: 'central', ...graded }).y,
    );
    const free = { options: { alpha: 0.2 } };
    expectSame(
      solveWithKernel(mixedSpline, PLAIN, free).y,
      solve(TYPED, { scheme: 'mixed-spline', ...free }).y,
    );
  });

  it('warns of a layer that the mesh misses', () => {
    expect(solveWithKernel(central, { ...PLAIN, eps: 1e-5 }).warnings[0]).toMatch(/layer/);
  });

  it('never reads a coefficient outside the domain', () => {
    for (let n = 3; n < 30; n++) {
      const equation = {
        eps: 1,
        f: (x) => Math.sqrt((0.9 - x) * (x - 0.1)),
        from: 0.1,
        to: 0.9,
        left: 0,
        right: 0,
      };
      expect(solveWithKernel(mixedSpline, equation, { n }).at(0.5)).toBeLessThan(0);
    }
  });

  it.each([
    [
      stableFourthOrder,
      { df: undefined },
      {},
      'invalid-problem',
      /^df: stable-fourth-order reads this derivative of f/,
    ],
    [ilin, { eps: -1 }, {}, 'invalid-problem', /^eps: must be positive/],
    [ilin, { a: '1' }, {}, 'invalid-problem', /^a: expected a function of x or a finite number/],
    [ilin, { rigth: 1 }, {}, 'invalid-option', /did you mean "right"/],
    [ilin, { right: { equals: 1 } }, {}, 'invalid-problem', /says nothing/],
    [
      ilin,
      { shifted: [{ by: 0.5, coefficient: 1 }] },
      {},
      'invalid-problem',
      /^right: the shift 0.5 reaches past/,
    ],
    [ilin, { f: () => NaN }, {}, 'not-finite', /not finite/],
    [mixedSpline, {}, { mesh: 'shishkin' }, 'unsupported', /no row for unequal steps/],
    [
      mixedSpline,
      {},
      { options: { alpha: '1/6' } },
      'invalid-option',
      /alpha must be a finite number/,
    ],
    ['ilin', {}, {}, 'invalid-option', /a generated kernel/],
  ] as any[])('refuses bad input: %#', (kernel, change, settings, code, message) => {
    expect(() => solveWithKernel(kernel, { ...PLAIN, ...change }, settings)).toThrow(
      expect.objectContaining(failure(code, message)),
    );
  });
});

describe('solveAdaptive', () => {
  it('agrees with solve, delay included', () => {
    const [own, expected] = [solveAdaptive(DELAYED[1]), solve(DELAYED[0])];
    for (const x of [0.01, 0.26, 0.7, 1]) expect(own.at(x)).toBeCloseTo(expected.at(x), 7);
  });

  it.each([
    [
      'a boundary layer',
      { eps: 1e-9, a: 1, from: 0, to: 1, left: 1, right: 0 },
      2e-9,
      Math.exp(-2),
    ],
    [
      'a turning point',
      { eps: 1e-8, a: (x) => x - 0.3, from: -1, to: 1, left: -1, right: 1 },
      0.3 + 1e-4,
      0.682689492137086,
    ],
    [
      'a jump',
      { eps: 1e-6, b: -1, f: (x) => (x < 0.3 ? 0 : -1), from: 0, to: 1, left: 0, right: 1 },
      0.299,
      Math.exp(-1) / 2,
    ],
  ])('finds %s from samples alone', (_, equation, x, y) => {
    expect(solveAdaptive(equation).at(x)).toBeCloseTo(y, 7);
  });
});

describe('solveTridiagonal', () => {
  it('solves with a diagonal or with row sums, pivoting where it must', () => {
    const system = { lower: [NaN, 1, 2], upper: [1, 3, NaN], source: [2, 10, 7] };
    expectSame(solveTridiagonal({ ...system, diagonal: [0, 0, 1] }), Float64Array.of(1, 2, 3));
    expectSame(solveTridiagonal({ ...system, rowSum: [1, 4, 3] }), Float64Array.of(1, 2, 3));
    expect([...solveTridiagonal({ lower: [0], diagonal: [4], upper: [0], source: [2] })]).toEqual([
      0.5,
    ]);
  });

  it.each([
    [{ diagonal: [1, 1] }, 'singular', /singular/],
    [{ diagonal: [1, NaN] }, 'not-finite', /not finite/],
    [{ diagonal: [1] }, 'invalid-problem', /one length/],
    [{}, 'invalid-problem', /diagonal or rowSum/],
  ] as any[])('refuses %j', (middle, code, message) => {
    expect(() =>
      solveTridiagonal({ lower: [0, 1], upper: [1, 0], source: [1, 2], ...middle }),
    ).toThrow(expect.objectContaining(failure(code, message)));
  });
});
