import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { LIMITS } from '../../generator/limits.js';

it('the docs state each limit', () => {
  const table = readFileSync('docs/problem-files.md', 'utf8').split('## Limits')[1];
  const stated = table
    .match(/(?<=\| )[\d,]+(?= +\|$)/gm)!
    .map((n) => Number(n.replaceAll(',', '')));
  expect(stated.sort()).toEqual(Object.values(LIMITS).sort());
});
