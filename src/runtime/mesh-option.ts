/** The meshes that need no parser: a name, or an array of nodes. */
import { meshes } from '../../generated/meshes.js';
import { suggestion } from '../../generator/language/input/names.js';
import { checkNodes } from '../../generator/language/mesh/nodes.js';
import type { MeshKind, MeshRule } from '../numeric/fixed-mesh/mesh/rule.js';
import { MESHES, refuse, shown } from './option-checks.js';

export type MeshName = MeshKind | keyof typeof meshes;
export type Nodes = readonly number[] | Float64Array;

/** What tables and messages call an array of nodes. */
export const GIVEN = 'given';

export const isNodes = (mesh: unknown): mesh is Nodes =>
  Array.isArray(mesh) || mesh instanceof Float64Array;

/** `others` words what else the caller would have taken. */
export function plainMeshRule(mesh: unknown, others = 'an array of nodes'): MeshRule {
  if (isNodes(mesh)) {
    checkNodes(mesh, 'mesh');
    return { name: GIVEN, nodes: mesh };
  }
  if (MESHES.includes(mesh as MeshKind)) return mesh as MeshKind;
  if (typeof mesh === 'string' && Object.hasOwn(meshes, mesh))
    return meshes[mesh as keyof typeof meshes];
  const names = [...MESHES, ...Object.keys(meshes)];
  const advice = typeof mesh === 'string' ? suggestion(mesh, names) : '';
  refuse(`mesh is one of ${names.join(', ')}, or ${others}, not ${shown(mesh)}${advice}`);
}
