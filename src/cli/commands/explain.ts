import { Command } from 'commander';
import type { Derivation } from '../../../generator/derive/declaration/derivation.js';
import { withDocument } from '../../../generator/language/input/file.js';
import { isRecord } from '../../../generator/language/input/record.js';
import { builtinMesh, builtinMeshIds } from '../../../generator/language/mesh/builtin.js';
import { parseMesh, type ParsedMesh } from '../../../generator/language/mesh/parse.js';
import type { MeshKind } from '../../numeric/fixed-mesh/mesh/rule.js';
import type { Explanation } from '../../report/explain/mesh.js';
import { MESHES } from '../../runtime/option-checks.js';
import { examples, formatFlag } from '../flags.js';
import { isFile, loadDerivation } from '../load-scheme.js';
import { print, warn } from '../output.js';

const FORMATS = ['text', 'markdown', 'latex', 'json'] as const;

interface ExplainFlags {
  format: (typeof FORMATS)[number];
  fragment?: boolean;
}

/** A mesh file has one of these keys, and a scheme file has none. */
const isMesh = (declaration: unknown): boolean =>
  isRecord(declaration) &&
  Object.keys(declaration).some((key) => /^(map|nodes|fine)$/i.test(key.trim()));

async function ofScheme(derivation: Derivation): Promise<Explanation> {
  const { name, warnings = [] } = derivation.scheme;
  for (const warning of warnings) warn(`${name}: ${warning}`);
  const { explanation, explanationData } = await import('../../report/explain/index.js');
  return { blocks: explanation(derivation), data: explanationData(derivation) };
}

async function ofMesh(mesh: ParsedMesh | MeshKind): Promise<Explanation> {
  return (await import('../../report/explain/mesh.js')).meshExplanation(mesh);
}

async function explanationOf(idOrFile: string): Promise<Explanation> {
  if (isFile(idOrFile))
    return withDocument(idOrFile, async (declaration) => {
      if (isMesh(declaration)) return ofMesh(parseMesh(declaration));
      const { derive } = await import('../../../generator/index.js');
      return ofScheme(derive(declaration));
    });
  const kind = MESHES.find((name) => name === idOrFile);
  if (kind) return ofMesh(kind);
  if (builtinMeshIds().includes(idOrFile)) return ofMesh(builtinMesh(idOrFile));
  return ofScheme(await loadDerivation(idOrFile));
}

async function explain(idOrFile: string, { format, fragment }: ExplainFlags): Promise<void> {
  const { blocks, data } = await explanationOf(idOrFile);
  const { WRITERS } = await import('../../document/index.js');
  await print(
    format === 'json' ? JSON.stringify(data, null, 2) : WRITERS[format](blocks, fragment),
  );
}

export const explainCommand = (): Command =>
  examples(
    new Command('explain')
      .summary("show a scheme's derivation, or a mesh")
      .description(
        'Derive a scheme and show each step, from its premises to its row, truncation error and order. For a mesh, show its map and its nodes.',
      )
      .argument('<id|file>', 'a built-in scheme or mesh, or a file that declares one')
      .addOption(formatFlag(FORMATS))
      .option('--fragment', 'with --format latex: leave out the preamble, for \\input')
      .action(explain),
    'layerfit explain ilin',
    'layerfit explain vulanovic',
    'layerfit explain my-scheme.yaml --format latex > derivation.tex',
  );
