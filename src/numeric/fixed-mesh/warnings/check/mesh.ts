/** The small mesh of the check solve. It holds the nodes at which the scheme is compared. */
import type { Nodes } from '../../drivers/driver.js';
import type { LinearEquation } from '../../../equation.js';
import { OFFSET } from '../../mesh/break-points.js';
import type { Flank } from '../../mesh/layers.js';
import { intervalAt } from '../../mesh/interval-search.js';

const EVEN_CELLS = 48;
const STRETCHES = 24;
/** A second difference of this share of the solution's size puts the nodes around it in doubt. */
const ROUGH = 0.004;
const AROUND = [-3, -2, -1, 1, 2, 3];
/** Of each stretch of a long mesh, only this many nodes are looked at. */
const MOST_SCANNED = 256;
/** In layer widths; beyond them the distances grow by `TAIL_GROWTH`, for algebraic tails. */
const DEPTHS = [0, 0.3, 0.6, 1, 1.5, 2, 3, 4, 6, 9];
const TAIL_GROWTH = 8;
/** Later flanks are copies of copies. */
const MOST_FLANKS = 16;

const bendAt = (y: Float64Array, i: number): number => Math.abs(y[i - 1] - 2 * y[i] + y[i + 1]);

/** The inner node from `first` to before `end` at which the values bend most. */
function roughestNode(y: Float64Array, first: number, end: number): number {
  let [roughest, largest] = [first, 0];
  for (let i = first; i < Math.min(end, first + MOST_SCANNED); i++) {
    const bend = bendAt(y, i);
    if (bend > largest) [roughest, largest] = [i, bend];
  }
  return roughest;
}

/** The scheme's nodes at which its error is likely to be largest. */
export function comparedNodes({ x, y }: Nodes, flanks: readonly Flank[]): number[] {
  const n = x.length - 1;
  const nodes = new Set([0, 1, n - 1, n]);
  const start = (k: number): number => 1 + Math.floor((k * (n - 1)) / STRETCHES);
  const roughest: number[] = [];
  for (let k = 0; k < STRETCHES; k++) roughest.push(roughestNode(y, start(k), start(k + 1)));
  const size = roughest.reduce((largest, i) => Math.max(largest, Math.abs(y[i])), 0);
  for (const i of roughest) {
    nodes.add(i);
    if (bendAt(y, i) <= ROUGH * size) continue;
    for (const by of AROUND) nodes.add(Math.max(0, Math.min(n, i + by)));
  }
  for (const flank of flanks.slice(0, MOST_FLANKS)) {
    for (const depth of [1, 3]) {
      const i = intervalAt(x, flank.x + flank.direction * depth * flank.width);
      nodes.add(i).add(i + 1);
    }
  }
  return [...nodes];
}

export function checkMesh(
  equation: LinearEquation,
  flanks: readonly Flank[],
  nodes: readonly number[],
): number[] {
  const { from, to } = equation;
  const step = (to - from) / EVEN_CELLS;
  const points = [...nodes];
  for (let k = 0; k < EVEN_CELLS; k++) points.push(from + (k + OFFSET) * step);
  for (const { x, direction, width } of flanks.slice(0, MOST_FLANKS)) {
    for (const depth of DEPTHS) points.push(x + direction * depth * width);
    for (let d = 16 * width; d < step; d *= TAIL_GROWTH) points.push(x + direction * d);
  }
  const mesh = [from];
  for (const x of Float64Array.from(points).sort()) {
    const gap = Math.min(x - mesh[mesh.length - 1], to - x);
    if (gap > 8 * Number.EPSILON * Math.abs(x)) mesh.push(x);
  }
  return [...mesh, to];
}

/** Halves each cell that double precision can halve. */
export function halved(mesh: readonly number[]): number[] {
  const finer = [mesh[0]];
  for (let i = 1; i < mesh.length; i++) {
    const middle = (mesh[i - 1] + mesh[i]) / 2;
    if (middle > mesh[i - 1] && middle < mesh[i]) finer.push(middle);
    finer.push(mesh[i]);
  }
  return finer;
}
