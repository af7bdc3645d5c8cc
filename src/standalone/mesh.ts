/** The mesh of a standalone module, as code. */
import { meshSource } from '../../generator/emit/specialise/mesh-source.js';
import { literal } from '../../generator/emit/templates.js';
import { isRecord } from '../../generator/language/input/record.js';
import { builtinMesh } from '../../generator/language/mesh/builtin.js';
import { parseMesh, type MeshFormula } from '../../generator/language/mesh/parse.js';
import type { FunctionSource } from '../../generator/optimise/source.js';
import { meshRuleOf } from '../model/meshes.js';
import type { Mesh } from '../model/options.js';
import { meshOfNodes } from '../numeric/fixed-mesh/mesh/given-nodes.js';
import { checkedMap, TYPICAL_WIDTH } from '../numeric/fixed-mesh/mesh/map-checks.js';
import { isGiven, type MeshRule } from '../numeric/fixed-mesh/mesh/rule.js';
import { DEFAULT_INTERVALS } from '../runtime/option-checks.js';

export interface EmittedMesh {
  readonly rule: MeshRule;
  /** An expression of the type `MeshRule`, which may name the `functions`. */
  readonly text: string;
  readonly functions: Readonly<Record<string, FunctionSource>>;
}

/** A module checks its mesh in each solve, but one that is plainly wrong is not worth writing. */
export function emittedMesh(mesh: Mesh | undefined, [from, to]: readonly number[]): EmittedMesh {
  const rule = meshRuleOf(mesh);
  if (typeof rule === 'string') return { rule, text: literal(rule), functions: {} };
  const { name } = rule;
  if (isGiven(rule)) {
    meshOfNodes({ from, to }, rule);
    return { rule, text: literal({ name, nodes: Array.from(rule.nodes) }), functions: {} };
  }
  checkedMap(rule, TYPICAL_WIDTH, DEFAULT_INTERVALS);
  const formula = isRecord(mesh) ? (parseMesh(mesh) as MeshFormula) : builtinMesh(name);
  return {
    rule,
    text: `{ name: ${literal(name)}, warnings: ${literal(formula.warnings)}, mapFor }`,
    functions: { mapFor: meshSource(formula) },
  };
}
