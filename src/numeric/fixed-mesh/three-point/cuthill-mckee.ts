import { noCouplings, type Couplings } from './system.js';

export interface Ordering {
  /** The place of each row. */
  readonly places: Int32Array;
  /** In this order no entry lies further from the diagonal. */
  readonly reach: number;
  /** How many unknowns share each node. */
  readonly unknowns: number;
}

/** For each node, the nodes that a coupling joins it to: `joined[starts[i] .. starts[i + 1]]`. */
function adjacency(size: number, { rows, columns }: Couplings): [Int32Array, Int32Array] {
  const starts = new Int32Array(size + 1);
  for (const nodes of [rows, columns]) for (const node of nodes) starts[node]++;
  for (let i = 0; i < size; i++) starts[i + 1] += starts[i];
  const joined = new Int32Array(2 * rows.length);
  rows.forEach((row, k) => {
    joined[--starts[row]] = columns[k];
    joined[--starts[columns[k]]] = row;
  });
  return [starts, joined];
}

/**
 * A breadth-first order (Cuthill and McKee, 1969). A delay of 1/k of the
 * domain winds the mesh into a coil of k turns, and this order crosses the turns, so the band is
 * about 2k wide however fine the mesh is.
 */
export function narrowOrder(size: number, couplings: Couplings): Ordering {
  const [starts, joined] = adjacency(size, couplings);
  const places = new Int32Array(size).fill(-1);
  const queue = new Int32Array(size);
  let count = 0;
  const visit = (node: number): void => {
    if (node >= 0 && node < size && places[node] < 0) queue[(places[node] = count++)] = node;
  };
  visit(0);
  for (let next = 0; next < size; next++) {
    const node = queue[next];
    visit(node - 1);
    visit(node + 1);
    for (let k = starts[node]; k < starts[node + 1]; k++) visit(joined[k]);
  }
  const { rows, columns } = couplings;
  let reach = 1;
  for (let i = 1; i < size; i++) reach = Math.max(reach, Math.abs(places[i] - places[i - 1]));
  rows.forEach((row, k) => (reach = Math.max(reach, Math.abs(places[row] - places[columns[k]]))));
  return { places, reach, unknowns: 1 };
}

/** The nodes in that order, with the unknowns of each side by side. */
export function interleavedOrder(nodes: number, unknowns: number, couplings: Couplings): Ordering {
  if (unknowns === 1) return narrowOrder(nodes, couplings);
  const { rows, columns } = couplings;
  const distant = noCouplings();
  rows.forEach((row, k) => {
    if (Math.abs((row % nodes) - (columns[k] % nodes)) <= 1) return;
    distant.rows.push(row % nodes);
    distant.columns.push(columns[k] % nodes);
  });
  const ofNodes = narrowOrder(nodes, distant);
  const places = new Int32Array(nodes * unknowns).map(
    (_, row) => ofNodes.places[row % nodes] * unknowns + Math.floor(row / nodes),
  );
  const reach = rows.reduce(
    (most, row, k) => Math.max(most, Math.abs(places[row] - places[columns[k]])),
    ofNodes.reach * unknowns,
  );
  return { places, reach, unknowns };
}
