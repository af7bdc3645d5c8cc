import { expect, it } from 'vitest';
import { solve, study } from '../../../src/index.js';
import { COUNTERFLOW } from '../../support/coupled-problems.js';
import { failure } from '../../support/manufactured.js';
import { largestGap } from '../../support/models.js';

const scalar = (equation: string, ...conditions: string[]) => ({
  equation,
  domain: [0, 1],
  conditions,
});
const reaction = (...conditions: string[]) => scalar("y'' - y = x", ...conditions);
const pair = (equation: string) => ({
  ...COUNTERFLOW,
  equations: [equation, COUNTERFLOW.equations[1]],
});
const withEnds = (...conditions: string[]) => ({ ...COUNTERFLOW, conditions });

it.each<[object, RegExp]>([
  [scalar("y' + y = x", 'y(0) = 1'), /order 2, but y has order 1/],
  [scalar("y''' = x", 'y(0) = 1', "y'(0) = 0", 'y(1) = 0'), /order 2, but y has order 3/],
  [pair("eps*u'' - u' + v' = 0"), /values only, but the equation for u holds v'/],
  [pair("eps*u'' - u' + u*v' = 0"), /the equation for u holds v'/],
  [reaction('y(0) = y(1)', "y'(0) = y'(1)"), /y\(0\) = y\(1\) joins several points/],
  [reaction('y(0) = 1', 'y(0.5) = 2'), /is at 1\/2, and the ends are 0 and 1/],
  [reaction('y(0) = 1', 'int(y(s), s, 0, 1) = 2'), /holds an integral/],
  [reaction('y(0) = 1', "y'(0) = 2"), /y has none at the right end/],
  [withEnds('u(0) = v(0)', 'v(0) = 1', 'u(1) = 0', 'v(1) = 0'), /joins several unknowns/],
  [withEnds('u(0) = 1', "u'(0) = 1", "v'(1) = 0", 'v(1) = 0'), /u has none at the right end/],
  [
    { ...scalar("y'' = k", 'y(0) = 0', 'y(1) = 0', "y'(0) = 1"), find: { k: 1 } },
    /cannot find an unknown constant, such as k/,
  ],
])('a scheme refuses %j', (problem, reason) => {
  const refusal = failure('unsupported', new RegExp(`upwind .*${reason.source}.*adaptive solver`));
  expect(() => solve(problem as any, { scheme: 'upwind' })).toThrow(
    expect.objectContaining(refusal),
  );
  expect(() => study(problem as any, { scheme: 'upwind' })).toThrow(
    expect.objectContaining(refusal),
  );
});

it.each([
  ['compact-seventh-order', /cannot take a system: it is collocation.*adaptive solver/],
  ['terminal-point', /cannot take a system: it splits the domain.*adaptive solver/],
  ['numerov', /no term in u'/],
])('%s refuses a system with convection', (scheme, reason) =>
  expect(() => solve(COUNTERFLOW, { scheme })).toThrow(
    expect.objectContaining(failure('unsupported', reason)),
  ),
);

it('says how to avoid the derivative that Taylor reduction makes of a shifted coupling', () => {
  const problem = pair("eps*u'' - u' - 3*u + v(x - 0.25) = 0");
  expect(() => solve(problem, { scheme: 'central' })).toThrow(/holds v'.*shifts: exact/);
  expect(solve(problem, { scheme: 'central', shifts: 'exact', n: 1024 }).warnings).toEqual([]);
});

it('limits n by the number of unknowns', () =>
  expect(() => solve(COUNTERFLOW, { scheme: 'upwind', n: 500_001 })).toThrow(
    'with 2 unknowns, n may be at most 500000',
  ));

it.each(['sixth-order-compact', 'van-veldhuizen', 'compact-seventh-order', 'terminal-point'])(
  '%s reads a named function, and only the chosen piece of it',
  (scheme) => {
    const valuesWith = (f: string) =>
      solve(
        { ...scalar("0.01*y'' + y' = f(x)", 'y(0) = 0', 'y(1) = 1'), functions: { 'f(x)': f } },
        { scheme, n: 32 },
      ).y;
    const pieces = 'piecewise(sqrt(0.41 - x)^2*exp(x), x < 0.41, -sqrt(x - 0.41)^2*exp(x))';
    expect(largestGap(valuesWith(pieces), valuesWith('(0.41 - x)*exp(x)'))).toBeLessThan(1e-9);
  },
);
