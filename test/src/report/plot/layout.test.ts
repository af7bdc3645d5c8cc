import { expect, it } from 'vitest';
import { layoutOf } from '../../../../src/report/plot/layout.js';

const axis = { title: [] };

it.each([
  ['one group fills the rows', 'uuuu', 'uu uu'],
  ['so do groups of one', 'abcde', 'abc de'],
  ['each group has a row', 'uuuvww', 'uuu v.. ww.'],
  ['many stand two abreast', 'aabbcddee', 'aabb c.dd ee'],
  ['a long group wraps evenly', 'uuuuuuuv', 'uuuu uuu. v...'],
])('%s', (_, groups, picture) => {
  const { cells, columns } = layoutOf(
    [...groups].map((group) => ({ x: axis, y: axis, series: [], group })),
  );
  const letters = cells.map((chart) => chart?.group ?? '.').join('');
  expect(letters.match(new RegExp(`.{1,${columns}}`, 'g'))!.join(' ')).toBe(picture);
});
