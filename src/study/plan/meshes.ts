/** The meshes of a study, and the numbers of intervals that they allow. */
import { quoted } from '../../../generator/language/input/names.js';
import { meshRuleOf } from '../../model/meshes.js';
import type { Mesh } from '../../model/options.js';
import { isGiven, meshName } from '../../numeric/fixed-mesh/mesh/rule.js';
import { GIVEN, isNodes } from '../../runtime/mesh-option.js';
import { refuse } from '../../runtime/option-checks.js';
import { DEFAULT_MESHES, type GeneralStudyOptions } from './options.js';
import { constantOf, expandValues } from './ranges.js';

export interface StudyMesh {
  readonly name: string;
  /** What `solve` takes. */
  readonly option: Mesh;
  /** Of a mesh that is given node by node, and so has one n alone. */
  readonly nodes?: ArrayLike<number>;
}

/** An array that holds a number is one mesh; any other is a list of meshes. */
const listOf = (mesh: Mesh | readonly Mesh[]): readonly Mesh[] =>
  Array.isArray(mesh) && !mesh.some((entry) => typeof entry === 'number') ? mesh : [mesh as Mesh];

export function meshesOf({ mesh }: GeneralStudyOptions): StudyMesh[] {
  const options = [...new Set(listOf(mesh ?? 'uniform'))];
  if (options.length === 0) refuse('expected at least one kind of mesh');
  const arrays: Mesh[] = options.filter(isNodes);
  const meshes = options.map((option): StudyMesh => {
    const rule = meshRuleOf(option);
    const isNumbered = arrays.length > 1 && arrays.includes(option);
    const name = isNumbered ? `${GIVEN}-${arrays.indexOf(option) + 1}` : meshName(rule);
    return { name, option, nodes: isGiven(rule) ? rule.nodes : undefined };
  });
  const twin = meshes.find(({ name }, i) => meshes.findIndex((m) => m.name === name) < i);
  if (twin) refuse(`two of the meshes are called ${quoted(twin.name)}; give one another name`);
  return meshes;
}

export const takes = ({ nodes }: StudyMesh, n: number): boolean => !nodes || nodes.length - 1 === n;

/** Increasing. Unless they are asked for, given nodes set them for the other meshes too. */
export function intervalsOf(
  meshes: readonly StudyMesh[],
  asked: GeneralStudyOptions['n'],
): number[] {
  const fixed = meshes.flatMap(({ nodes }) => (nodes ? [nodes.length - 1] : []));
  const values =
    asked === undefined && fixed.length > 0
      ? fixed
      : expandValues(asked ?? DEFAULT_MESHES).map(constantOf);
  const n = [...new Set(values)].sort((p, q) => p - q);
  for (const { name, nodes } of meshes)
    if (nodes && !n.includes(nodes.length - 1))
      refuse(
        `the ${name} mesh has ${nodes.length - 1} intervals, which n must include; or leave n out`,
      );
  const stray = n.find((count) => !meshes.some((mesh) => takes(mesh, count)));
  if (stray !== undefined) refuse(`no mesh of this study has ${stray} intervals; leave n out`);
  return n;
}
