import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import { privateCopy } from '../../../../generator/derive/cas/private-copy.js';
import { CENTRAL, declared } from '../../../support/derivation.js';

it.each(['nerdamer/all.js', 'nerdamer-prime/all'])('%s adds nothing to the globals', (name) => {
  const names = () => [globalThis, Math, Array.prototype].map(Object.getOwnPropertyNames);
  const before = names();
  expect(privateCopy(name)('solve(2*u-v,u)')).toBe('[(1/2)*v]');
  expect(names()).toEqual(before);
});

it("neither reads nor clears a host program's nerdamer", () => {
  const host = createRequire(import.meta.url)('nerdamer/all.js');
  host.setVar('v0', '7');
  host('p+q');
  const { steps } = declared(
    `row: sigma*${CENTRAL}\nfit: {factor: sigma, exact-on: exp(-a*x/eps)}`,
  );
  expect(steps.map(({ by }) => by)).not.toContain('nerdamer-prime');
  expect([host('v0').text(), `${host.expressions()[0]}`]).toEqual(['7', 'p+q']);
});

it('stops after a count of steps, and answers the next request', () => {
  const ask = privateCopy('nerdamer/all.js');
  expect(() => ask('expand((p+q+r)^6)', 50)).toThrow('out of steps');
  expect(ask('expand((p+q)*r)', 5000)).toBe('p*r+q*r');
});
