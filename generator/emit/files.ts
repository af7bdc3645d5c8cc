/** The files that `generate` writes, as text. */
import { VariableDeclarationKind } from 'ts-morph';
import { deriveTableau, gaussNodes } from '../derive/collocation/derive.js';
import { LayerfitError } from '../errors.js';
import type { Derivation } from '../derive/declaration/derivation.js';
import { packScheme } from '../derive/declaration/packed.js';
import { printText } from '../language/expression/print-text.js';
import { builtinMesh, builtinMeshIds } from '../language/mesh/builtin.js';
import { adaptiveFiles } from './adaptive-files.js';
import { finishFiles, newProject } from './format-and-check.js';
import { functionText } from './function-text.js';
import { kernelFile } from './kernel-file.js';
import { MARK } from './generated-mark.js';
import { meshSource } from './specialise/mesh-source.js';
import { literal, render } from './templates.js';

const BUILTIN_COMMAND = 'npm run generate';

const camelCase = (name: string): string =>
  name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

function indexFile(names: readonly string[]): string {
  const index = newProject().createSourceFile('index.ts');
  index.addImportDeclarations(
    names.map((name) => ({ namespaceImport: camelCase(name), moduleSpecifier: `./${name}.js` })),
  );
  index.addExportDeclaration({ namedExports: names.map(camelCase) }).prependWhitespace('\n');
  const entries = names.map((name) =>
    name === camelCase(name) ? name : `${literal(name)}: ${camelCase(name)}`,
  );
  index
    .addVariableStatement({
      docs: ['Each kernel by the id of its scheme.'],
      isExported: true,
      declarationKind: VariableDeclarationKind.Const,
      declarations: [{ name: 'kernels', initializer: `{ ${entries.join()} } as const` }],
    })
    .prependWhitespace('\n');
  return `${MARK}; do not edit. To remake it: ${BUILTIN_COMMAND}\n\n${index.getFullText()}`;
}

/** Order 12, so that a cell's graded steps leave only rounding. */
const CELL_NODES = 6;

const cellRuleFile = (): string =>
  render('gauss-tableau', {
    count: CELL_NODES,
    tableau: literal(deriveTableau(gaussNodes(CELL_NODES))),
  });

function meshesFile(): string {
  const meshes = builtinMeshIds().map((id) => {
    const mesh = builtinMesh(id);
    const locals = [...mesh.locals].map(([name, { value }]) => `${name} = ${printText(value)}`);
    return {
      id: literal(id),
      identifier: camelCase(id),
      formulas: [...locals, `map = ${printText(mesh.map)}`],
      code: functionText(camelCase(id), meshSource(mesh)),
    };
  });
  return render('meshes', { command: BUILTIN_COMMAND, meshes });
}

/** One module for each scheme, named after it. */
export async function schemeFiles(
  derivations: readonly Derivation[],
): Promise<Map<string, string>> {
  const names = derivations.map(({ scheme }) => scheme.name.toLowerCase());
  const twice = names.find((name, k) => names.indexOf(name) !== k);
  if (twice) throw new LayerfitError('invalid-scheme', `two of the schemes are named ${twice}`);
  const command = 'layerfit generate SCHEME --out FOLDER';
  return finishFiles(
    new Map(derivations.map((d) => [`${d.scheme.name}.ts`, kernelFile(d, command)])),
  );
}

/** The whole of generated/, given the derivations of the built-in schemes. */
export async function builtinFiles(
  derivations: readonly Derivation[],
): Promise<Map<string, string>> {
  const recipes = Object.fromEntries(
    derivations.map(({ scheme }) => [scheme.name, packScheme(scheme)]),
  );
  return finishFiles(
    new Map([
      ...derivations.map((d): [string, string] => [
        `${d.scheme.name}.ts`,
        kernelFile(d, BUILTIN_COMMAND),
      ]),
      ['index.ts', indexFile(Object.keys(recipes))],
      ['recipes.ts', render('recipes', { command: BUILTIN_COMMAND, recipes: literal(recipes) })],
      ['meshes.ts', meshesFile()],
      ['cell/gauss.ts', cellRuleFile()],
      ...adaptiveFiles(),
    ]),
  );
}
