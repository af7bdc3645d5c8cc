/** The declarations in generator/meshes/. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../package-root.js';
import { withDocument } from '../input/file.js';
import { parseMesh, type MeshFormula } from './parse.js';

const FOLDER = join(PACKAGE_ROOT, 'generator', 'meshes');

export const builtinMeshIds = (): string[] =>
  readdirSync(FOLDER)
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => file.slice(0, -'.yaml'.length))
    .sort();

/** `id` is one of `builtinMeshIds()`. */
export function builtinMesh(id: string): MeshFormula {
  const mesh = withDocument(join(FOLDER, `${id}.yaml`), parseMesh);
  if ('nodes' in mesh || mesh.name !== id)
    throw new Error(`generator/meshes/${id}.yaml must hold a map, and have the name ${id}`);
  return mesh;
}
