/** Whatever a scheme file holds, deriving it gives a scheme or a LayerfitError. */
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { builtinDeclaration, deriveScheme } from '../../../generator/index.js';
import { Document } from '../../../generator/language/input/document.js';
import { schemeSchema } from '../../../generator/derive/declaration/schema.js';
import { solve } from '../../../src/index.js';
import { mutations, survives } from '../../support/mutations.js';
import { PROBLEM } from '../../support/input.js';

const IDS = ['central', 'upwind', 'ilin'];
const ids = fc.constantFrom(...IDS);

function use(declaration) {
  const { y } = solve(PROBLEM, { scheme: deriveScheme(declaration), n: 8 });
  expect(y.every(Number.isFinite)).toBe(true);
}

it('derives or refuses a damaged row', () => {
  const damaged = ids
    .map(builtinDeclaration)
    .chain((given) => mutations(given.row!).map((row) => ({ ...given, row, claims: undefined })));
  expect(survives(damaged, 400, use)).toBeGreaterThan(0);
});

it('derives or refuses a damaged file', () => {
  const damaged = ids
    .map((id) => readFileSync(`generator/schemes/${id}.yaml`, 'utf8'))
    .map((text) => text.replace(/^(summary|source|range):.*\n( .*\n)*/gm, ''))
    .chain(mutations);
  expect(survives(damaged, 400, (text) => use(new Document('s', text).value))).toBeGreaterThan(0);
});

it.each([
  ['hybrid', 'row'],
  ['scharfetter-gummel', 'row'],
  ['scharfetter-gummel', 'cell', 'equation'],
  ['galerkin', 'weak', 'form'],
  ['numerov', 'fit', 'exact-on', 2],
])('derives or refuses %s with a damaged %s', (id, ...path) => {
  const given = { ...builtinDeclaration(id), claims: undefined, without: undefined };
  if (id !== 'hybrid') given.steps = 'equal';
  const damaged = mutations(path.reduce((entry, key) => entry[key], given) as string).map(
    (text) => {
      const copy = structuredClone(given);
      path.slice(0, -1).reduce((entry, key) => entry[key], copy)[path.at(-1)!] = text;
      return copy;
    },
  );
  expect(survives(damaged, 150, use)).toBeGreaterThan(0);
});

it('derives or refuses any value under any key', () => {
  const words = fc.constantFrom(
    ...`sigma y h a x k eps y''' exp(x) 1/0 unequal ilin w'' v simpson fine`.split(' '),
  );
  const inner = fc.constantFrom(
    ...'factor exact-on basis gauss nodes order name M[j] k equation ends form quadrature test'.split(
      ' ',
    ),
  );
  const values = fc.anything({ key: inner, values: [words, fc.nat(4), fc.boolean()], maxDepth: 1 });
  const changed = fc
    .tuple(fc.constantFrom(...Object.keys(schemeSchema.shape)), values)
    .map(([key, value]) => ({ ...builtinDeclaration('central'), [key]: value }));
  expect(survives(changed, 400, use)).toBeGreaterThan(0);
});
