/** The declarations in generator/meshes/. */
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../package-root.js';
import { documentsIn, withDocument } from '../input/file.js';
import { parseMesh, type MeshFormula } from './parse.js';

const FOLDER = join(PACKAGE_ROOT, 'generator', 'meshes');

export const builtinMeshIds = (): string[] => documentsIn(FOLDER);

/** `id` is one of `builtinMeshIds()`. */
export function builtinMesh(id: string): MeshFormula {
  const mesh = withDocument(join(FOLDER, `${id}.yaml`), parseMesh);
  if ('nodes' in mesh || mesh.name !== id)
    throw new Error(`generator/meshes/${id}.yaml must hold a map, and have the name ${id}`);
  return mesh;
}
