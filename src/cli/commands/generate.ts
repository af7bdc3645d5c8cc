import { existsSync } from 'node:fs';
import { basename, extname, join, relative } from 'node:path';
import { Command } from 'commander';
import { writeFiles, type WriteOptions } from '../../../generator/emit/write.js';
import { withDocument } from '../../../generator/language/input/file.js';
import { PACKAGE_ROOT } from '../../../generator/package-root.js';
import { readingWarnings } from '../../../generator/language/problem/checks/doubts.js';
import { parseProblem } from '../../../generator/language/problem/parse.js';
import type { Problem } from '../../../generator/language/problem/problem.js';
import type { Scheme } from '../../../generator/derive/declaration/scheme.js';
import { meshWarnings } from '../../numeric/fixed-mesh/mesh/rule.js';
import { refuse } from '../../runtime/option-checks.js';
import { isAdaptive, type Mesh, type Shifts } from '../../model/options.js';
import { examples, meshFlag, optionFlag, setFlag, shiftsFlag } from '../flags.js';
import { withMesh } from '../load-mesh.js';
import { loadDerivation, loadScheme } from '../load-scheme.js';
import { note, warn } from '../output.js';

interface GenerateFlags {
  problem?: string;
  scheme?: string[];
  shifts?: Shifts;
  mesh?: string;
  option?: Record<string, string>;
  set?: Record<string, string>;
  out?: string;
  check?: boolean;
}

type Files = Map<string, string>;

const DEFAULT_OUT = 'kernels';
const MODULES_NAMED = 4;

/** Only a checkout has the build settings; an installed package is checked, but never written to. */
function builtinFolder({ out, check }: GenerateFlags): string {
  if (out !== undefined) return out;
  if (check || existsSync(join(PACKAGE_ROOT, 'tsconfig.json')))
    return relative('.', join(PACKAGE_ROOT, 'generated')) || '.';
  refuse('name schemes or a --problem, or give --out DIR for a copy of all the built-in kernels');
}

function warnOfFaults({ name, defect, warnings = [] }: Scheme): void {
  for (const text of [...(defect ? [defect] : []), ...warnings]) warn(`${name}: ${text}`);
}

async function problemFiles(
  problem: Problem,
  file: string,
  ids: string[],
  mesh: Mesh | undefined,
  { shifts, set, option: options }: GenerateFlags,
): Promise<Files> {
  const { standaloneFiles } = await import('../../standalone/index.js');
  const stem =
    basename(file, extname(file))
      .replace(/[^A-Za-z0-9]+/g, '-')
      .replace(/^-|-$/g, '') || 'problem';
  const files: Files = new Map();
  for (const id of ids.length > 0 ? ids : [undefined]) {
    const scheme = isAdaptive(id) ? undefined : await loadScheme(id);
    const name = ids.length > 1 && scheme ? `${stem}-${scheme.name}` : stem;
    const emitted = await standaloneFiles(problem, scheme, { name, shifts, mesh, options, set });
    emitted.forEach((text, path) => files.set(path, text));
    if (scheme) warnOfFaults(scheme);
  }
  const { meshRuleOf } = await import('../../model/meshes.js');
  const { withSet } = await import('../../model/variants.js');
  [...readingWarnings(...withSet(problem, set)), ...meshWarnings(meshRuleOf(mesh))].forEach(warn);
  return files;
}

async function kernelFiles(ids: string[]): Promise<Files> {
  const { schemeFiles } = await import('../../../generator/index.js');
  const derivations = [];
  for (const id of ids) derivations.push(await loadDerivation(id));
  derivations.forEach(({ scheme }) => warnOfFaults(scheme));
  return schemeFiles(derivations);
}

function write(folder: string, files: Files, options: WriteOptions): void {
  writeFiles(folder, files, options);
  const modules = [...files.keys()].filter((path) => !path.includes('/'));
  const others = files.size - modules.length;
  const written =
    modules.length > MODULES_NAMED
      ? `${files.size} files`
      : modules.join(', ') + (others > 0 ? ` and ${others} supporting files` : '');
  note(options.check ? `${folder} is up to date` : `wrote ${written} to ${folder}`);
}

/** In its own place, generated/ comes with the catalogue, which shows the same derivations. */
async function generateBuiltins(flags: GenerateFlags): Promise<void> {
  const { check, out } = flags;
  const folder = builtinFolder(flags);
  const { deriveBuiltins } = await import('../../../generator/derive/derive.js');
  const { builtinFiles } = await import('../../../generator/emit/files.js');
  const { catalogue } = await import('../../report/explain/catalogue.js');
  const derivations = deriveBuiltins();
  const [files, page] = [await builtinFiles(derivations), catalogue(derivations)];
  write(folder, files, { check, prune: out === undefined });
  if (out === undefined)
    writeFiles(join(folder, '..', 'docs'), new Map([['schemes.md', page]]), { check });
}

async function generate(named: string[], flags: GenerateFlags): Promise<void> {
  const { problem, check } = flags;
  const ids = [...new Set([...named, ...(flags.scheme ?? [])].flatMap((list) => list.split(',')))];
  const stray = (['shifts', 'mesh', 'option', 'set'] as const).find((flag) => flags[flag]);
  if (stray && problem === undefined) refuse(`--${stray} needs a --problem`);
  if (flags.out === '') refuse('--out needs the name of a folder');
  if (ids.length === 0 && problem === undefined) return generateBuiltins(flags);
  const files =
    problem === undefined
      ? await kernelFiles(ids)
      : await withDocument(problem, (input) => {
          const parsed = parseProblem(input);
          return withMesh(flags.mesh, (mesh) => problemFiles(parsed, problem, ids, mesh, flags));
        });
  write(flags.out ?? DEFAULT_OUT, files, { check });
}

export const generateCommand = (): Command =>
  examples(
    new Command('generate')
      .summary('emit kernels as TypeScript')
      .description(
        'Emit kernels for schemes, or a standalone solver for one problem. With no arguments, rebuild generated/ in a checkout of layerfit.',
      )
      .argument('[scheme...]', 'built-in schemes, or scheme files')
      .option('--scheme <id|file...>', 'the same, as a flag')
      .option('--problem <file>', 'specialise to this problem; adaptive if no scheme is named')
      .addOption(setFlag())
      .addOption(shiftsFlag())
      .addOption(meshFlag())
      .addOption(optionFlag())
      .option('--out <folder>', `where to write (default: ${DEFAULT_OUT})`)
      .option('--check', 'write nothing, and exit 1 if the files there differ')
      .action(generate),
    'layerfit generate my-scheme.yaml --out kernels',
    'layerfit generate ilin --problem problem.yaml --out solver',
    "layerfit generate --problem problem.yaml --set 'a(x)=1+x^2'",
    'layerfit generate --check',
  );
