import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LayerfitError } from '../../../../generator/errors.js';
import { expandValues } from '../../../../src/study/plan/ranges.js';
import { refusal } from '../../../support/input.js';

test.each([
  ['2^-4..2^-6', '2^-4 2^-5 2^-6'],
  ['2^-4..2^-12:4', '2^-4 2^-8 2^-12'],
  ['1e-1..1e-3', '10^-1 10^-2 10^-3'],
  ['1..10^-2', '1 10^-1 10^-2'],
  ['16..128', '16 32 64 128'],
  ['10..1000', '10 100 1000'],
  ['0..0.09:0.03', '0 0.03 0.06 0.09'],
  ['0.3..-0.1:0.1', '0.3 0.2 0.1 0 -0.1'],
  ['0, 0.5*eps,max(eps,1),0', '0 0.5*eps max(eps,1)'],
  [[0.0625, 1e-7, '2..4'], '2^-4 1e-7 2 4'],
])('%s gives %s', (given, values) => expect(expandValues(given).join(' ')).toBe(values));

test.each([
  ['1..7', /needs a step/],
  ['0..1:0.3', /whole steps/],
  ['0..1:0', /whole steps/],
  ['0..1:1e-6', /more than 1000/],
  ['1..2..4', /is no range/],
  ['0,01', /decimal comma/],
  ['1,,2', /empty value/],
  [[NaN], /not a number/],
  [[], /at least one/],
])('%s is refused', (given, reason) =>
  expect(refusal(() => expandValues(given)).message).toMatch(reason),
);

test('any text gives values or a LayerfitError', () => {
  const piece = fc.constantFrom(...'0 1 2 16 10 .. . : , ^ - e ( ) eps 1e308'.split(' '));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 9 }), (pieces) => {
      let values;
      try {
        values = expandValues(pieces.join(''));
      } catch (error) {
        return error instanceof LayerfitError;
      }
      return values.length > 0 && !/NaN|Infinity/.test(values.join());
    }),
    { seed: 5, numRuns: 1000 },
  );
});
