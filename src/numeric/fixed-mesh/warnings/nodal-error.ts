/** The error of a scheme's nodal values, against an adaptive solution of the same equation. */
import type { AdaptiveRequest } from '../../adaptive/solve.js';
import { unlessRefused } from '../../attempt.js';
import type { NumericSolution, SystemSolution } from '../../solution.js';
import type { Nodes } from '../drivers/driver.js';
import { intervalAt } from '../mesh/interval-search.js';

export interface Measurement {
  readonly reference: NumericSolution;
  /** The reference's largest |y|. */
  readonly size: number;
  /** The largest difference from it, and the index of the node where that is. */
  readonly error: number;
  readonly node: number;
}

/** Up to this many intervals, every node is compared. */
const ALL_NODES = 4096;
const SPREAD_PAIRS = 128;
const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

/** Its nodes alone may step over the top of a wave. */
function pointsOf({ x }: Pick<Nodes, 'x'>): number[] {
  const points = [x[x.length - 1]];
  for (let i = 0; i < x.length - 1; i++)
    for (let share = 0; share < 1; share += 1 / 4) points.push(x[i] + share * (x[i + 1] - x[i]));
  return points;
}

/** Each unknown as a solution of its own. */
export const unknownsOf = ({ x, warnings, components }: SystemSolution): NumericSolution[] =>
  components.map((component) => ({ ...component, x, warnings }));

export const sizeOf = (reference: NumericSolution): number =>
  pointsOf(reference).reduce((size, x) => Math.max(size, Math.abs(reference.at(x))), 0);

export const errorAt = ({ x, y }: Nodes, reference: NumericSolution, i: number): number =>
  Math.abs(y[i] - reference.at(x[i]));

/** The nodes at which the step jumps, as between the pieces of a graded mesh, found by bisection. */
function stepJumps(x: Float64Array, first: number, last: number): number[] {
  const mean = (x[last + 1] - x[first]) / (last + 1 - first);
  const steps = [x[first + 1] - x[first], mean, x[last + 1] - x[last]];
  if (Math.max(...steps) < 1.5 * Math.min(...steps)) return [];
  const middle = (first + last) >> 1;
  return middle === first
    ? [last]
    : [...stepJumps(x, first, middle), ...stepJumps(x, middle, last)];
}

/** `suspects` are nodes that a sample of a long mesh must hold. */
export function nodalError(
  nodes: Nodes,
  { reference, size }: Pick<Measurement, 'reference' | 'size'>,
  suspects: readonly number[] = [],
): Measurement {
  const n = nodes.x.length - 1;
  let [error, node] = [0, 0];
  // Neighbours are taken together, since an error may alternate from node to node.
  const compare = (first: number, last = first + 1): void => {
    for (let i = Math.max(0, first); i <= Math.min(n, last); i++) {
      const here = errorAt(nodes, reference, i);
      if (here > error) [error, node] = [here, i];
    }
  };
  if (n <= Math.max(ALL_NODES, 8 * reference.x.length)) compare(0, n);
  else {
    // The reference's mesh crowds into layers and at corners.
    for (const x of pointsOf(reference)) compare(intervalAt(nodes.x, x));
    // Irrational offsets cannot fall in step with a wave.
    for (let k = 0; k < SPREAD_PAIRS; k++)
      compare(Math.floor(((k + ((k * GOLDEN_SECTION) % 1)) * n) / SPREAD_PAIRS));
    for (const i of [...suspects, ...stepJumps(nodes.x, 0, n - 1)]) compare(i - 1, i + 1);
    for (let reach = Math.floor(n / SPREAD_PAIRS); reach > 0; reach >>= 1)
      for (const i of [node - reach, node + reach]) compare(i - 1);
  }
  return { reference, size, error, node };
}

/** A function's values at the nodes of these meshes, and between them. */
export function sampled({ at }: Pick<NumericSolution, 'at'>, meshes: Pick<Nodes, 'x'>[]): Nodes {
  const x = Float64Array.from(meshes.flatMap(pointsOf)).sort();
  return { x, y: x.map((point) => at(point)) };
}

/** The loosest still tells an error of 2% from one of 2.1%. */
const TOLERANCES = [1e-3, 1e-6, 1e-8, 1e-10, 1e-12];
/** The reference's own error may be this share of what it measures, which leaves two digits. */
const RESOLUTION = 0.01;

export type ReferenceSolver = (request: AdaptiveRequest) => SystemSolution;

/** A first reference for an error of about `expected`. Throws if even the loosest is refused. */
export function referenceFor(solve: ReferenceSolver, expected: number): SystemSolution {
  const tol = Math.min(
    TOLERANCES[0],
    ...TOLERANCES.filter((tol) => tol >= RESOLUTION ** 2 * expected),
  );
  return (
    (tol < TOLERANCES[0] && unlessRefused(() => solve({ tol }))) || solve({ tol: TOLERANCES[0] })
  );
}

/** Tightens the reference until it can tell each unknown's error to two digits, or is refused. */
export function measure(
  unknowns: readonly Nodes[],
  first: SystemSolution,
  solve: ReferenceSolver,
  suspects: readonly number[],
): [reference: SystemSolution, measured: Measurement[]] {
  const sizes = unknownsOf(first).map(sizeOf);
  const against = (solution: SystemSolution): Measurement[] =>
    unknownsOf(solution).map((reference, k) =>
      nodalError(unknowns[k], { reference, size: sizes[k] }, suspects),
    );
  let [best, found] = [first, against(first)];
  for (const tol of TOLERANCES) {
    const isServed = ({ reference: { errorEstimate = 0 }, error, size }: Measurement): boolean =>
      errorEstimate <= Math.max(RESOLUTION * error, tol * size);
    if (found.every(isServed)) continue;
    const reference = unlessRefused(() => solve({ tol, guess: best }));
    if (!reference) break;
    [best, found] = [reference, against(reference)];
  }
  return [best, found];
}

export const shareOf = ({ error, size }: Measurement): number => error && error / size;
