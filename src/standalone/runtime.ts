/** The package's own source files that a standalone module needs, copied as they are. */
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { PACKAGE_ROOT } from '../../generator/package-root.js';

/** Within it the files keep their places, so their imports of each other hold. */
export const RUNTIME_FOLDER = 'runtime';

const IMPORT = /^(?:import|export) [^;=]*? from '([^']+)';$/gm;

/** The files at `roots` and all that they import, by their paths in the package, nearest first. */
export function importClosure(roots: readonly string[]): Map<string, string> {
  const files = new Map(roots.map((path) => [path, '']));
  // The map grows as it is read.
  for (const path of files.keys()) {
    const text = readFileSync(join(PACKAGE_ROOT, path), 'utf8');
    files.set(path, text);
    for (const [, specifier] of text.matchAll(IMPORT)) {
      if (!specifier.startsWith('.'))
        throw new Error(`${path} needs ${specifier}, so it cannot stand alone`);
      const imported = posix.join(posix.dirname(path), specifier.replace(/\.js$/, '.ts'));
      if (!files.has(imported)) files.set(imported, '');
    }
  }
  return files;
}

/** The first of the files that exports a type of this name. */
export function fileOfType(files: ReadonlyMap<string, string>, name: string): string | undefined {
  const declaration = new RegExp(`^export (?:interface|type) ${name}\\b`, 'm');
  return [...files].find(([, text]) => declaration.test(text))?.[0];
}

export const specifierOf = (path: string): string =>
  `./${RUNTIME_FOLDER}/${path.replace(/\.ts$/, '.js')}`;
