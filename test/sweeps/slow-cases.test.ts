/** Cases with known solutions that take seconds each. */
import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { expectSolved, on, solved, type Row } from '../src/numeric/adaptive/kind-support.js';
import { manufacturedSystem } from '../src/numeric/adaptive/manufactured-systems.js';
import { problemOf, refusalOf } from '../src/numeric/adaptive/system-support.js';

const { exp } = Math;
const HALF = on(0, 'inf');

it.each<Row>([
  [
    "1e-8*y' + y + int(y(s), s, 0, x) = 1",
    'y(0) = 0',
    (x) => (exp(-x * (1 + 1e-8)) - exp(-x * (1e8 - 1))) * (1 + 2e-8),
    HALF,
  ],
  ["y' + int((x - s)^-0.9*y(s), s, 0, x) = 1 + x^1.1/0.11", 'y(0) = 0', (x) => x],
])('solves %s with %s', (...row) => void expectSolved(...row));

it.each([1e-6, 1e-11])('is not misled by a transient that is %s of a slow process', (eps) => {
  const more = { ...HALF, parameters: { eps } };
  const chain = solved("u' = -u; v' = u - eps*v", 'u(0) = 1; v(0) = 0', more).of('v');
  expect([chain.at(1 / eps) * (1 - eps), chain.at(Infinity)]).toEqual(
    [exp(-1), 0].map((v) => expect.closeTo(v, 7)),
  );
  const pair = solved("eps*u' = -u; v' = u/eps - v^2", 'u(0) = 1; v(0) = 0', more).of('v');
  expect(Math.abs(pair.at(10) - 1 / 11)).toBeLessThan(eps + 1e-8);
  expect(refusalOf(problemOf("u' = -u; v' = u + eps*v", 'u(0) = v(0) = 1', more)).reason).toMatch(
    /infinity/,
  );
});

it('does not take an unknown that is lost in rounding for one that is 0', () => {
  expect(refusalOf(manufacturedSystem(5225).problem).code).toMatch(/singular|ill-conditioned/);
});

it('solves a chain of 30 in under 512 MB', () => {
  // Through tsx's own launcher, since a direct child would inherit this process's peak of memory.
  const args = ['node_modules/tsx/dist/cli.mjs', 'test/src/numeric/adaptive/long-chain.ts'];
  const printed = execFileSync(process.execPath, args, { encoding: 'utf8' });
  const { error, megabytes } = JSON.parse(printed);
  expect(error).toBeLessThan(1e-8);
  expect(megabytes).toBeLessThan(512);
});
