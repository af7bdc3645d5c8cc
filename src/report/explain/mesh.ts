/** A mesh as a document and as plain data: its formulas, and the nodes that they give in one case. */
import { sym } from '../../../generator/language/expression/expr.js';
import { printText } from '../../../generator/language/expression/print-text.js';
import type { MeshFormula, ParsedMesh } from '../../../generator/language/mesh/parse.js';
import { display, maths } from '../../document/display.js';
import type { Block } from '../../document/document.js';
import { typeset } from '../../document/typeset.js';
import { compileMesh } from '../../model/meshes.js';
import { checkedMap, TYPICAL_WIDTH } from '../../numeric/fixed-mesh/mesh/map-checks.js';
import type { MeshKind } from '../../numeric/fixed-mesh/mesh/rule.js';
import { figure } from '../../numeric/wording.js';

export interface Explanation {
  readonly blocks: Block[];
  readonly data: object;
}

const SHOWN_INTERVALS = 16;

const PIECES =
  "Half of the intervals lie in fine pieces at the layers. Each is p*w*log(n) long, where w is the layer's width and p the scheme's order, or 2 if that is more";
const KINDS: Readonly<Record<MeshKind, string>> = {
  uniform: 'Equal steps. No part of it is fine.',
  shishkin: `${PIECES}. The steps within a piece are equal.`,
  bakhvalov: `${PIECES}. The steps within a piece grow away from its layer.`,
};

const paragraph = (text: string): Block => ({ kind: 'paragraph', content: typeset(text) });
const heading = (text: string, level: 1 | 2 = 2): Block => ({
  kind: 'heading',
  level,
  content: [text],
});

function ofFormula(mesh: MeshFormula): Explanation {
  const { locals, map, fine, warnings } = mesh;
  const [w, n] = [TYPICAL_WIDTH, SHOWN_INTERVALS];
  const checked = checkedMap(compileMesh(mesh), w, n);
  const nodes = Array.from(checked.nodes(n));
  const lines = nodes.map((x, i) => {
    const part = i === 0 || i === n ? 'end' : checked.isFine(i / n) ? 'fine' : 'coarse';
    const texts = [`${i}`, figure(x, 4), i > 0 ? figure(x - nodes[i - 1], 4) : '', part];
    return { cells: texts.map((text) => ({ content: text ? [text] : [] })) };
  });
  const values = [...locals].map(([name, { value }]) => [name, value] as const);
  const blocks: Block[] = [
    heading('Map'),
    paragraph('For a layer of width w at 0 in [0, 1], node i lies at x, where t = i/n.'),
    {
      kind: 'displays',
      displays: [...values, ['x', map] as const].map(([name, e]) => display(sym(name), e)),
    },
    { kind: 'paragraph', content: ['A node is in the fine part where ', maths(fine), '.'] },
    paragraph(
      'The mesh is mirrored for a layer at the right. With a layer at each end it is laid on each half, with w as a share of the half and n still the whole count.',
    ),
    ...warnings.map((warning) => paragraph(`Warning: ${warning}`)),
    heading('Example'),
    {
      kind: 'table',
      caption: typeset(`The nodes for w = ${w} and n = ${n}.`),
      head: ['i', 'x', 'step', 'part'].map((name) => [name]),
      lines,
      notes: [],
    },
  ];
  const local = Object.fromEntries(values.map(([name, e]) => [name, printText(e)]));
  const example = { w, n, nodes };
  return { blocks, data: { local, map: printText(map), fine: printText(fine), warnings, example } };
}

function ofNodes(nodes: readonly number[]): Explanation {
  const steps = nodes.slice(1).map((x, i) => x - nodes[i]);
  const [shortest, longest] = [Math.min(...steps), Math.max(...steps)].map((h) => figure(h, 4));
  const text = `It has ${steps.length} intervals on [${nodes[0]}, ${nodes[steps.length]}], with steps from ${shortest} to ${longest}.`;
  return { blocks: [{ kind: 'paragraph', content: [text] }], data: { nodes } };
}

export function meshExplanation(mesh: ParsedMesh | MeshKind): Explanation {
  if (typeof mesh === 'string')
    return {
      blocks: [heading(mesh, 1), paragraph(KINDS[mesh])],
      data: { name: mesh, summary: KINDS[mesh] },
    };
  const { name, summary, source } = mesh;
  const { blocks, data } = 'nodes' in mesh ? ofNodes(mesh.nodes) : ofFormula(mesh);
  const opening = [heading(name, 1)];
  if (summary) opening.push(paragraph(summary));
  if (source) opening.push({ kind: 'paragraph', content: [`Source: ${source}`] });
  return { blocks: [...opening, ...blocks], data: { name, summary, source, ...data } };
}
