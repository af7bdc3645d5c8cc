/** The `mesh` option to a rule that lays the nodes. A declaration is compiled once, and kept. */
import { meshSource } from '../../generator/emit/specialise/mesh-source.js';
import { isRecord } from '../../generator/language/input/record.js';
import { validate } from '../../generator/language/input/schema.js';
import { parseMesh, type MeshFormula } from '../../generator/language/mesh/parse.js';
import { meshSchema } from '../../generator/language/mesh/schema.js';
import { instantiate } from '../../generator/optimise/source.js';
import type { MappedMesh, MeshRule } from '../numeric/fixed-mesh/mesh/rule.js';
import { plainMeshRule } from '../runtime/mesh-option.js';

// A sweep over a mesh's constants would otherwise keep code for each.
const MESHES_KEPT = 32;
const compiled = new Map<string, MappedMesh>();

export const compileMesh = (formula: MeshFormula): MappedMesh =>
  instantiate({
    functions: { mapFor: meshSource(formula) },
    data: { name: formula.name, warnings: formula.warnings },
  });

export function meshRuleOf(mesh: unknown = 'uniform'): MeshRule {
  if (!isRecord(mesh)) return plainMeshRule(mesh, 'a declaration or an array of nodes');
  // By its content, since the caller may change the object between solves.
  const content = validate(mesh, meshSchema, 'invalid-option', 'a mesh');
  const key = content.nodes ? '' : JSON.stringify(content);
  const known = compiled.get(key);
  if (known) return known;
  const parsed = parseMesh(content);
  if ('nodes' in parsed) return parsed;
  const rule = compileMesh(parsed);
  if (compiled.size === MESHES_KEPT) compiled.clear();
  compiled.set(key, rule);
  return rule;
}
