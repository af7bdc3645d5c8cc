import { describe, expect, it } from 'vitest';
import { compile, solve } from '../../../../src/index.js';
import { builtinSchemes } from '../../../../src/model/builtin-schemes.js';
import { solveCoupled } from '../../../reference/systems.js';
import * as problems from '../../../support/coupled-problems.js';
import {
  CONVECTIVE,
  manufacturedPair,
  REACTIVE,
  TRUTH,
} from '../../../support/coupled-problems.js';
import { largestGap, largestSize, modelFor, nodalError } from '../../../support/models.js';

const solved = (problem: object, options: object): any => modelFor(problem).solve(options);

const trueError = (solution) =>
  Math.max(...['u', 'v'].map((name) => nodalError(solution.of(name), (x) => TRUTH[name](x)[0])));

function measuredOrder(problem: object, options: object, n = 64) {
  const [coarse, fine] = [n, 2 * n].map((count) =>
    trueError(solved(problem, { ...options, n: count })),
  );
  return Math.log2(coarse / fine);
}

describe('against the schemes written out', () => {
  const eps = 1e-4;
  const counterflow = [
    { eps, a: () => -1, b: [() => -3, () => 3], f: () => 0, left: 1, right: 0 },
    { eps, a: () => 2, b: [() => 3, () => -4], f: (x) => -x, left: 0, right: 0.25 },
  ];
  const twoScales = [
    {
      ...{ eps: eps / 1000, a: (x) => 1 + x, b: [(x) => -2 - x, () => 1] },
      ...{ f: (x) => -Math.exp(x), left: 0, right: 0 },
    },
    {
      ...{ eps, a: (x) => 2 + Math.sin(3 * x), b: [(x) => 1 + x, () => -3] },
      ...{ f: (x) => -1 - Math.cos(2 * x), left: 0, right: 0 },
    },
  ];

  it.each([
    ['central', 'shishkin'],
    ['upwind', 'uniform'],
    ['upwind', 'bakhvalov'],
  ] as const)('%s on a %s mesh', (scheme, mesh) => {
    for (const [problem, equations] of [
      [problems.COUNTERFLOW, counterflow],
      [problems.TWO_SCALES, twoScales],
    ] as const) {
      const solution = solved(problem, { scheme, mesh, n: 24, set: { eps } });
      const expected = solveCoupled(scheme, [...equations], [...solution.x]);
      expect(largestGap(solution.of('u').y, expected[0])).toBeLessThan(1e-10);
      expect(largestGap(solution.of('v').y, expected[1])).toBeLessThan(1e-10);
    }
  });
});

describe('the order on a smooth system', () => {
  const schemes = builtinSchemes().filter(({ row, driver, defect }) => row && !driver && !defect);
  const isForReaction = (name: string) => ['numerov', 'fitted-large-delay'].includes(name);

  // Three nodes give no third or fourth derivative of the other unknown.
  it.each(schemes.map(({ name, order }) => [name, Math.min(order, 4)] as const))(
    'of %s is %i',
    (scheme, order) => {
      const problem = manufacturedPair(isForReaction(scheme) ? REACTIVE : CONVECTIVE);
      expect(measuredOrder(problem, { scheme }, 128)).toBeCloseTo(order, 0);
    },
  );

  const NONLINEAR = ["eps*u'' + v*u' - u^3 + u*v", "eps*v'' - v' - exp(v/2) + u^2"];
  const SHIFTED = [`${REACTIVE[0]} + v(x - 0.25)/2`, `${REACTIVE[1]} + u(x + 0.5) - v(x - 0.25)`];
  const shifted = manufacturedPair(SHIFTED);
  const robin = [
    ["u - u'", "v'"],
    ["u'", "v + v'"],
  ];
  const variants = {
    'Robin ends': manufacturedPair(CONVECTIVE, ...robin),
    'nonlinear terms': manufacturedPair(NONLINEAR),
    'nonlinear Robin ends': manufacturedPair(NONLINEAR, ["u^3 - u'", 'v'], ['u', "v' + v^2"]),
    'shifts as written': { ...shifted, history: shifted.exact },
    'equations in the other order': manufacturedPair([CONVECTIVE[1], CONVECTIVE[0]]),
  };

  it.each(Object.entries(variants))('is kept with %s', (_, problem) => {
    expect(measuredOrder(problem, { scheme: 'central', shifts: 'exact' })).toBeCloseTo(2, 0);
    expect(measuredOrder(problem, { scheme: 'hodie', shifts: 'exact' })).toBeCloseTo(4, 0);
  });
});

describe('a layer-adapted mesh', () => {
  /** The largest measured error over the unknowns and over eps. */
  const largest = (problem: object, options: object) =>
    Math.max(
      ...[1e-3, 1e-8].flatMap((eps) => {
        const solution = solved(problem, { ...options, shifts: 'exact', set: { eps } });
        return solution.unknowns.map((name) => solution.of(name).measuredError);
      }),
    );
  const JUMPING_HISTORY = { ...problems.DELAYED_PAIR, history: { u: 5, v: 0 } };
  const all = { ...problems, JUMPING_HISTORY, CHAIN: problems.chain(10) };

  it.each([
    ['REACTION_PAIR', 'central', 'shishkin', 2],
    ['TIGHT_PAIR', 'central', 'shishkin', 2],
    ['EKMAN', 'central', 'shishkin', 2],
    ['DELAYED_PAIR', 'central', 'bakhvalov-shishkin', 2],
    ['DELAYED_PAIR', 'central', 'bakhvalov', 2],
    ['JUMPING_HISTORY', 'central', 'shishkin', 2],
    ['TWO_SCALES', 'upwind', 'shishkin', 1],
    ['TWO_SCALES', 'upwind', 'shishkin-1', 1],
    ['COUNTERFLOW', 'upwind', 'shishkin', 1],
    ['COUNTERFLOW', 'hybrid', 'shishkin', 1],
    ['CHAIN', 'upwind', 'shishkin', 1],
  ])('is uniform for %s with %s on %s', (name, scheme, mesh, order) => {
    const [coarse, fine] = [512, 1024].map((n) => largest(all[name], { scheme, mesh, n }));
    // In n/ln(n), which grows by 1.8 here.
    expect(Math.log(coarse / fine) / Math.log(1.8)).toBeGreaterThan(0.85 * order);
    expect(fine).toBeLessThan(0.1);
  });

  it.each([
    ['shishkin', 2],
    ['shishkin-1', 1],
  ])('%s has a transition point for each scale', (mesh, widths) => {
    const { x } = solved(problems.TWO_SCALES, {
      scheme: 'upwind',
      mesh,
      n: 48,
      set: { eps: 1e-6 },
    });
    const step = (i: number) => x[i + 1] - x[i];
    const transitions = x.filter((_, i) => i > 0 && step(i) > 2 * step(i - 1));
    expect([...transitions].map((point) => point / (widths * Math.log(48)))).toEqual([
      expect.closeTo(1e-9, 11),
      expect.closeTo(5e-7, 9),
    ]);
  });
});

describe('each unknown', () => {
  it('has values and derivatives between the nodes, and its own error', () => {
    const solution = solved(manufacturedPair(CONVECTIVE), { scheme: 'hodie', n: 128 });
    for (const name of ['u', 'v']) {
      const own = solution.of(name);
      for (const x of [0, 0.123, 0.5, 1])
        TRUTH[name](x).forEach((value, k) => expect(own.derivativeAt(x, k)).toBeCloseTo(value, 3));
      expect(own.measuredError / nodalError(own, (x) => TRUTH[name](x)[0])).toBeCloseTo(1, 1);
    }
  });

  it('has the layers of its own equation, and those that only the coupling makes', () => {
    const layersIn = (problem: object, name: string) =>
      solved(problem, { scheme: 'central', mesh: 'bakhvalov', set: { eps: 1e-6 } })
        .of(name)
        .layers.map(({ kind, width }) => `${kind} ${width.toPrecision(2)}`);
    expect(layersIn(problems.COUNTERFLOW, 'u')).toEqual(['right 0.0000010']);
    expect(layersIn(problems.COUNTERFLOW, 'v')).toEqual(['left 5.0e-7']);
    expect(layersIn(problems.EKMAN, 'v')).toEqual(['left 0.0014', 'right 0.0014']);
  });

  it('keeps its digits beside one that is 1e12 times its size', () => {
    const scaledBy = (s: number) =>
      solve(
        {
          equations: ["eps*u'' - u^3/s^2 - 2*u + s^2*v = -s", "eps*v'' - 2*v + u/s^2 = x/s"],
          domain: [0, 1],
          parameters: { eps: 1e-3, s },
          left: ['u = 0', 'v = 1/s'],
          right: ['u = 0', "v' = 0"],
        },
        { scheme: 'central', n: 200 },
      );
    const [plain, scaled] = [1, 1e6].map(scaledBy);
    const v = scaled.of('v').y.map((value) => 1e6 * value);
    expect(largestGap(v, plain.of('v').y)).toBeLessThan(1e-11 * largestSize(v));
  });

  it('is warned of against its own size, by name', () => {
    const { warnings, of } = solve(
      {
        equations: ["u'' - u + v = -1000", "1e-4*v'' + v' = u/1e6"],
        domain: [0, 1],
        conditions: ['u(0) = 1000', 'u(1) = 1000', 'v(0) = 0.01', 'v(1) = 0'],
      },
      { scheme: 'upwind', n: 4096 },
    );
    expect(of('v').measuredError).toBeLessThan(1e-5 * largestSize(of('u').y));
    expect(warnings).toEqual([
      expect.stringMatching(/^The layer of v at x = 0 .* error in v near .*% of the size of v\./),
    ]);
  });

  it('is warned of where only the values between the nodes are wrong', () => {
    const { warnings, measuredError } = solved(problems.EKMAN, {
      scheme: 'central',
      n: 16,
      set: { eps: 1e-10 },
    });
    expect(measuredError).toBeLessThan(1e-6);
    expect(warnings).toEqual([expect.stringMatching(/between the nodes there, [uv] is off/)]);
  });

  it('is covered by the check of Taylor reduction', () => {
    const { warnings } = solve(
      {
        equations: ["u'' - u + v = -1000", "0.1*v'' + v' - 3*v(x - 0.3) = u/1e6"],
        domain: [0, 1],
        left: ['u = 1000', 'v = 1'],
        right: ['u = 1000', 'v = 1'],
      },
      { scheme: 'central', shifts: 'taylor' },
    );
    expect(warnings).toEqual([expect.stringMatching(/too large for Taylor .* it moves v by/)]);
  });
});

it('finds a break in a piecewise coupling, and resolves the layer that it starts', () => {
  const solution = compile({
    equations: ["eps*u'' - 2*u + c(x)*v = 0", "eps*v'' - v = -1"],
    functions: { 'c(x)': 'piecewise(1, x < 0.3, -1)' },
    domain: [0, 1],
    parameters: { eps: 1e-8 },
    left: ['u = 0', 'v = 1'],
    right: ['u = 0', 'v = 1'],
  }).solve({ scheme: 'central', mesh: 'bakhvalov', n: 2048 });
  expect(solution.layers.map(({ x }) => x)).toEqual([0, 0.3, 1]);
  expect(solution.measuredError).toBeLessThan(5e-3);
});
