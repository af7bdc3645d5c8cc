import { expect, it, vi } from 'vitest';
import { costOf } from '../../../../generator/derive/declaration/row-program.js';
import { printText } from '../../../../generator/language/expression/print-text.js';
import { totalOf } from '../../../../generator/optimise/program.js';
import { cheapestRow } from '../../../../generator/derive/simplify/cheapest-row.js';
import * as offers from '../../../../generator/derive/simplify/offers.js';
import { builtinScheme } from '../../../../src/model/builtin-schemes.js';
import { builtin, formula } from '../../../support/derivation.js';

/** Operations in the rows of the release, on equal steps and on unequal ones. */
const RELEASED = {
  central: [0, 0],
  upwind: [2, 10],
  ilin: [3],
  'fitted-fourth-order': [34],
  'fitted-large-delay': [5],
  'fitted-pade': [56],
  'fitted-stable-central': [13],
  'mixed-spline': [25],
  'pade-fourth-order': [52],
  'stable-fourth-order': [25],
  'trigonometric-spline': [41],
  'uniform-fourth-order': [29],
  'van-veldhuizen': [58],
  'van-veldhuizen-fitted': [60],
};

it.each(Object.entries(RELEASED))('%s costs no more than it did', (id, costs) => {
  const { row, unequalRow } = builtinScheme(id);
  costs.forEach((cost, k) =>
    expect(totalOf(costOf([row, unequalRow][k]!))).toBeLessThanOrEqual(cost),
  );
});

it('both packages make the row of galerkin cheaper, and are credited', () => {
  const { steps, cost, costBefore } = builtin('galerkin');
  expect(totalOf(cost!)).toBeLessThanOrEqual(0.8 * totalOf(costBefore!));
  const workers = steps.filter(({ title }) => title === 'Cheaper forms').map(({ by }) => by);
  expect(workers.sort()).toEqual(['mathjs', 'nerdamer']);
});

it.each([
  ['4*b - 3*b', '3*b - 2*b'],
  ['b + 1/h^2 - 1/h^2', '3*b - 2*b'],
  ['b', 'b'],
])('offered %s for 3*b - 2*b, a row has %s', (offered, kept) => {
  const spy = vi
    .spyOn(offers, 'offersFor')
    .mockReturnValue([{ value: formula(offered), by: 'mathjs' }]);
  const row = { ...builtinScheme('central').row!, reaction: formula('3*b - 2*b') };
  const context = { unequal: false, notebook: { note() {} } };
  expect(printText(cheapestRow(row, new Map(), context as any).reaction)).toBe(kept);
  spy.mockRestore();
});
