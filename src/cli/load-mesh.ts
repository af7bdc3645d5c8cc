/** A mesh by its name, or from a user's file. */
import { withDocument } from '../../generator/language/input/file.js';
import { parseMesh } from '../../generator/language/mesh/parse.js';
import type { Mesh } from '../model/options.js';
import { isFile } from './load-scheme.js';

/** A map is checked as it is used, so `work` runs where its faults can be placed in the file. */
export async function withMesh<T>(
  nameOrFile: string | undefined,
  work: (mesh?: Mesh) => T | Promise<T>,
): Promise<T> {
  if (nameOrFile === undefined) return work();
  if (isFile(nameOrFile))
    return withDocument(nameOrFile, (declaration) => {
      parseMesh(declaration);
      return work(declaration as Mesh);
    });
  const { plainMeshRule } = await import('../runtime/mesh-option.js');
  plainMeshRule(nameOrFile, 'the path of a mesh file');
  return work(nameOrFile as Mesh);
}
