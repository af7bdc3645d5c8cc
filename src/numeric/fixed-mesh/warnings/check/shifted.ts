/** The shifted terms of the check solve, as means over each cell of the broken line through y. */
import type { LinearEquation, ShiftedTerm } from '../../../equation.js';
import { intervalAt } from '../../mesh/interval-search.js';

export interface CellMeans {
  /** What the histories give. */
  readonly known: number[];
  /** What the nodal values give. */
  of(y: readonly number[]): number[];
}

export function shiftedMeans(
  { from, to, left, right }: LinearEquation,
  terms: readonly ShiftedTerm[],
  mesh: readonly number[],
): CellMeans {
  const known = mesh.slice(1).map(() => 0);
  // Cell `cells[k]` gets `weights[k]` times the value at node `nodes[k]`.
  const [cells, nodes, weights]: number[][] = [[], [], []];

  for (const { by, derivative, coefficient } of terms) {
    for (let i = 0; i < known.length; i++) {
      const [start, end] = [mesh[i] + by, mesh[i + 1] + by];
      if (end === start) continue;
      const density = coefficient((mesh[i] + mesh[i + 1]) / 2) / (end - start);
      const beyond = (side: typeof left, p: number, q: number): number =>
        q > p && side.history ? (q - p) * side.history[derivative]((p + q) / 2) : 0;
      known[i] += density * beyond(left, start, Math.min(end, from));
      known[i] += density * beyond(right, Math.max(start, to), end);
      for (let j = intervalAt(mesh, start); j < known.length && mesh[j] < end; j++) {
        const [p, q] = [Math.max(start, mesh[j]), Math.min(end, mesh[j + 1])];
        if (q <= p) continue;
        const [step, mass] = [mesh[j + 1] - mesh[j], density * (q - p)];
        const far = derivative ? 1 / step : ((p + q) / 2 - mesh[j]) / step;
        cells.push(i, i);
        nodes.push(j, j + 1);
        weights.push(mass * (1 - derivative - far), mass * far);
      }
    }
  }
  return {
    known,
    of(y) {
      const means = known.map(() => 0);
      for (let k = 0; k < cells.length; k++) means[cells[k]] += weights[k] * y[nodes[k]];
      return means;
    },
  };
}
