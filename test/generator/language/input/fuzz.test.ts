/** Whatever is typed, the parsers give a result or a LayerfitError. */
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { LayerfitError } from '../../../../generator/errors.js';
import { fingerprint } from '../../../../generator/language/expression/modular.js';
import { Document } from '../../../../generator/language/input/document.js';
import { problemCheck } from '../../../../generator/language/problem/check.js';
import { parameterValues } from '../../../../generator/language/problem/parameters.js';
import { parseProblem } from '../../../../generator/language/problem/parse.js';
import { printEquation } from '../../../../generator/language/problem/print.js';
import { mutations, survives } from '../../../support/mutations.js';
import { PROBLEM } from '../../../support/input.js';

const FILES = readdirSync('examples')
  .map((name) => readFileSync(`examples/${name}`, 'utf8').replace(/^#.*\n/gm, ''))
  .filter((text) => /^equation:/m.test(text));

function read(input) {
  const problem = parseProblem(input);
  problemCheck(problem)(parameterValues(problem));
  return problem;
}

it('reads or refuses a damaged equation, and reads back what it understood', () => {
  const damaged = fc
    .constantFrom(...FILES.map((text) => parse(text)))
    .chain((given) => mutations(given.equation).map((equation) => ({ ...given, equation })));
  const accepted = survives(damaged, 1500, (given) => {
    const problem = read(given);
    const shown = { equation: printEquation(problem), variable: problem.variable };
    const again = () => parseProblem({ ...given, ...shown });
    expect(again).not.toThrow();
    // A shifted term that came to 0 is not printed, and the other shifts are numbered anew.
    if (again().shifts.length === problem.shifts.length)
      expect(fingerprint(again().equations[0].residual)).toEqual(
        fingerprint(problem.equations[0].residual),
      );
  });
  expect(accepted).toBeGreaterThan(100);
});

it('reads or refuses a damaged file, and names the file', () => {
  const accepted = survives(fc.constantFrom(...FILES).chain(mutations), 800, (text) => {
    const document = new Document('p.yaml', text);
    try {
      read(document.value);
    } catch (error) {
      const located = document.locate(error);
      if (located instanceof LayerfitError) expect(located.place.file).toBe('p.yaml');
      throw located;
    }
  });
  expect(accepted).toBeGreaterThan(50);
});

it('reads or refuses any value under any key', () => {
  const keys = fc.constantFrom(...Object.keys(PROBLEM), 'exact', 'guess', 'variable', 'name');
  const values = fc.oneof(
    fc.anything({ withBigInt: true, withMap: true, withNullPrototype: true, maxDepth: 2 }),
    fc.string({ unit: 'binary' }),
  );
  const changed = fc.tuple(keys, values).map(([key, value]) => ({ ...PROBLEM, [key]: value }));
  expect(survives(fc.oneof(changed, values), 800, read)).toBeGreaterThan(10);
});
