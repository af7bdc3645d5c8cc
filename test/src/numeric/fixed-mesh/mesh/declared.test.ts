/** Declared maps, given nodes, and the fine part of every mesh. */
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { solve } from '../../../../../src/index.js';
import { solveWithKernel, upwind } from '../../../../../src/kernels.js';
import { builtinScheme } from '../../../../../src/model/builtin-schemes.js';
import { PROBLEM as STRAIGHT, refusal } from '../../../../support/input.js';

const PROBLEM = { ...STRAIGHT, right: 0 };
const { cases } = JSON.parse(readFileSync('test/data/mesh-cases.json', 'utf8'));
const distance = (p: Float64Array, q: ArrayLike<number>) =>
  Math.max(...p.map((value, i) => Math.abs(value - q[i])));
const problemOf = (equation: string) => ({ equation, domain: [0, 1], left: 0, right: 1 });
const nodesOf = (equation: string, mesh, n = 16) =>
  solve(problemOf(equation), { scheme: 'upwind', mesh, n }).x;
const NAMES = ['shishkin-1', 'shishkin-4', 'bakhvalov-shishkin', 'vulanovic'] as const;

it.each<any>(cases)('matches $id at n = $n, as coded from its premises', (given) => {
  const { problem, set, n, extrapolate } = given;
  const isUpwind = given.scheme === 'upwind';
  const scheme = { ...builtinScheme(isUpwind ? 'upwind' : 'central'), extrapolate };
  for (const mesh of [given.mesh, given.mesh.name ?? given.mesh]) {
    const { x, y } = solve(problem, { scheme, mesh, set, n });
    expect(distance(x, given.x)).toBeLessThan(1e-13);
    if (isUpwind) expect(distance(y, given.y)).toBeLessThan(1e-10);
  }
});

describe('a declared mesh', () => {
  it.each(NAMES)('%s is mirrored, and keeps its digits at a right end of 0', (mesh) => {
    const left = nodesOf("1e-14*y'' + y' = 1", mesh);
    const mirrored = { ...problemOf("1e-14*y'' - y' = 1"), domain: [-1, 0] };
    const right = solve(mirrored, { scheme: 'upwind', mesh, n: 16 }).x;
    expect(right.map((x) => 0 - x).reverse()).toEqual(left);
  });

  it.each(NAMES)('%s is laid at any width', (mesh) => {
    for (let power = 2; power >= -16; power -= 0.25) {
      const options = { scheme: 'upwind', mesh, n: 128, set: { eps: 10 ** power } };
      expect(solve(PROBLEM, options).measuredError, `${power}`).toBeLessThan(0.06);
    }
  });

  it.each([
    ["0.5*y'' + y' = 1", [4], [0.5 ** 1.5]],
    ["0.5*y'' - y' + 0*y = 1", [4], [1 - 0.5 ** 1.5]],
    ["0.25*y'' - y = 1", [2, 6], [0.5 ** 3, 1 - 0.5 ** 3]],
    ["y'' + y = 1", [4], [0.5 ** 2]],
  ])('has a width where %s has no thin layer', (equation, at, expected) => {
    const x = nodesOf(equation, { name: 'm', map: 't^(1 + w)' }, 8);
    at.forEach((i, k) => expect(x[i]).toBeCloseTo(expected[k], 14));
  });

  it('lies on both sides of an interior layer', () => {
    const x = nodesOf("1e-8*y'' + (x - 0.5)*y' = 0", 'shishkin-4', 32);
    expect(x[16]).toBe(0.5);
    expect((x[24] - 0.5) / (4e-4 * Math.log(32))).toBeCloseTo(1, 1);
    expect(x[8] + x[24]).toBeCloseTo(1, 12);
  });

  it('repeats with a shift taken as written', () => {
    const problem = problemOf("1e-8*y'' - 3*y + y(x - 0.5) = 1");
    const options = { scheme: 'central', mesh: 'bakhvalov-shishkin', shifts: 'exact' } as const;
    const [coarse, fine] = [64, 256].map((n) => solve(problem, { ...options, n }).measuredError!);
    expect(coarse / fine).toBeGreaterThan(12);
  });

  it('is known to the kernels by name', () => {
    const plain = {
      eps: 0.01,
      a: () => 1,
      b: () => 0,
      f: () => 1,
      from: 0,
      to: 1,
      left: 0,
      right: 0,
    };
    const { x, y } = solve(PROBLEM, { scheme: 'upwind', mesh: 'vulanovic' });
    for (const mesh of ['vulanovic', x] as const)
      expect(distance(solveWithKernel(upwind, plain, { mesh }).y, y)).toBeLessThan(1e-13);
  });
});

describe('given nodes', () => {
  const on = (mesh, more = {}) => solve(PROBLEM, { scheme: 'upwind', mesh, ...more });

  it('give what the mesh that they came from gives, and are not handed back', () => {
    const { x, y } = on('shishkin', { n: 16 });
    for (const mesh of [x, [...x], { name: 'm', nodes: [...x] }]) expect(on(mesh).y).toEqual(y);
    expect(on(x, { n: 16 }).x).not.toBe(x);
  });

  it('may miss an end by rounding', () => {
    expect(on([0, 0.5, 1 - 2 ** -53]).x[2]).toBe(1);
  });

  it('are advised no other n', () => {
    expect(on([0, 0.01, 0.5, 1]).warnings[0]).toMatch(/ Use central on a bakhvalov mesh/);
  });

  it.each([
    [[0, 0.5, 1], { n: 4 }, /has 2 intervals, so n cannot be 4/],
    [[0, 1], {}, /3 nodes or more/],
    [[0, 0.6, 0.5, 1], {}, /mesh.2: the nodes must increase/],
    [[0, NaN, 1], {}, /mesh.1: .*finite/],
    [[0, '0.5', 1], {}, /mesh.1: .*finite/],
    [[0, 0.5, 2], {}, /from 0 to 2, but the domain is \[0, 1\]/],
    [[0, 0.5, 1], { scheme: 'mixed-spline' }, /equal steps/],
    [[0, 0.5, 1], { scheme: undefined }, /takes no mesh/],
  ])('%j are refused with %j', (mesh, more, message) => {
    expect(refusal(() => on(mesh, more)).message).toMatch(message);
  });
});

describe('the fine part', () => {
  const range = (from: number, to: number) =>
    Array.from({ length: to - from + 1 }, (_, k) => from + k);

  /** The inner nodes at which a row is told that it is fine, in the solve on `count` intervals. */
  function fineNodes(terms: object, mesh, n = 16, extrapolate?: number): number[] {
    const calls: number[] = [];
    const kernel = {
      info: { ...upwind.info, extrapolate },
      unequalRowAt: (c) => (x, before, after, fine) => {
        calls.push(fine);
        return upwind.unequalRowAt(c)(x, before, after);
      },
    };
    const equation = {
      eps: 1e-6,
      a: () => 0,
      b: () => 0,
      f: () => 1,
      from: 0,
      to: 1,
      left: 0,
      right: 0,
    };
    solveWithKernel(kernel, { ...equation, ...terms } as any, { mesh, n });
    // The warnings probe rows too, after the solves.
    expect(calls.filter((fine) => fine !== 0 && fine !== 1)).toEqual([]);
    const solved = extrapolate ? calls.slice(n - 1, 3 * n - 2) : calls.slice(0, n - 1);
    return solved.flatMap((fine, k) => (fine ? [k + 1] : []));
  }

  describe.each(['shishkin', 'bakhvalov', 'shishkin-1', 'vulanovic'])('of %s', (mesh) => {
    it.each([1e-6, 0.1, 1])('is the half at the layer, with eps = %f', (eps) => {
      expect(fineNodes({ eps, a: () => 1 }, mesh)).toEqual(range(1, 7));
      expect(fineNodes({ eps, a: () => 1 }, mesh, 15)).toEqual(range(1, 7));
      expect(fineNodes({ eps, a: () => -1 }, mesh)).toEqual(range(9, 15));
      expect(fineNodes({ eps, b: () => -1 }, mesh)).toEqual([1, 2, 3, 13, 14, 15]);
    });

    it('holds the centre of an interior layer', () => {
      expect(fineNodes({ a: (x) => x - 0.5 }, mesh)).toEqual(range(5, 11));
    });

    it('stays in place when the cells are halved', () => {
      expect(fineNodes({ a: () => 1 }, mesh, 16, 1)).toEqual(range(1, 15));
    });
  });

  it('of given nodes is where both steps are short, and a uniform mesh has none', () => {
    const terms = { a: () => 1 };
    expect(fineNodes(terms, [0, 0.01, 0.02, 0.03, 0.5, 1], 5)).toEqual([1, 2]);
    expect(fineNodes(terms, [0, 0.333, 0.666, 1], 3)).toEqual([]);
    expect(fineNodes(terms, 'uniform')).toEqual([]);
  });
});
