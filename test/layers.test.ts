import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { ESLint } from 'eslint';
import { expect, it } from 'vitest';

const eslint = new ESLint();

it.each([
  ['src/numeric/linear/new.ts', "import '../adaptive/solve.js';", 1],
  ['src/numeric/adaptive/mesh/new.ts', "export * from '../accuracy/conditioning.js';", 1],
  ['src/model/new.ts', "await import('../study/run.js');", 1],
  ['generator/derive/new.ts', "export type { Files } from '../emit/generated-mark.js';", 1],
  ['generator/emit/new.ts', "import '../../generated/ilin.js';", 1],
  ['src/unplaced/new.ts', 'export {};', 1],
  ['src/numeric/adaptive/new.ts', "import '../linear/gmres.js';", 0],
])('ESLint holds %s to the layers below it: %s', async (filePath, code, faults) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(Array(faults).fill('layerfit/layers'));
});

it('no source folder is crowded', () => {
  const counts = new Map<string, number>();
  for (const root of ['src', 'generator'])
    for (const path of readdirSync(root, { recursive: true, encoding: 'utf8' }))
      if (path.endsWith('.ts')) {
        const folder = dirname(`${root}/${path}`);
        counts.set(folder, (counts.get(folder) ?? 0) + 1);
      }
  const crowded = [...counts].filter(([, count]) => count > 15).map(([folder]) => folder);
  expect(crowded).toEqual(['generator/language/expression']);
});
