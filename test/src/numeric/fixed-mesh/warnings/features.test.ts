import { expect, it } from 'vitest';
import { solve } from '../../../../../src/index.js';

const problem = (equation: string, left = 'y = 1') => ({
  equation,
  domain: [0, 1],
  left,
  right: 'y = 1',
});
const SPIKE = problem("0.01*y'' + y' = 1e4*exp(-((x - 0.3137)/1e-4)^2)");

it.each([
  ['a spike in f', SPIKE],
  ['a short pulse', problem("0.01*y'' + y' = 1e4*(sign(x - 0.3137) - sign(x - 0.3138))")],
  ['a spike in b', problem("0.01*y'' + y' - 1e4*sech((x - 0.3137)/2e-5)*y = 0")],
  [
    'a spike in a nonlinear problem',
    problem("0.1*y'' + y' - y^3 + 1 = 1e4*exp(-((x - 0.3137)/1e-4)^2)"),
  ],
  [
    'a spike in the history',
    problem("0.01*y'' + y' - y + y(x - 0.5) = 0", 'y = 1 + 1e4*exp(-((x + 0.1863)/1e-5)^2)'),
  ],
])('warns of %s that falls between the nodes', (_, stated) => {
  expect(solve(stated, { scheme: 'ilin', shifts: 'exact' }).warnings.join()).toMatch(
    /the error near x = /,
  );
});

it('says nothing once the mesh resolves the spike, or if it is too weak to matter', () => {
  expect(solve(SPIKE, { scheme: 'ilin', n: 40_000 }).warnings).toEqual([]);
  expect(
    solve({ ...SPIKE, equation: SPIKE.equation.replace('1e4', '1') }, { scheme: 'ilin' }).warnings,
  ).toEqual([]);
});
