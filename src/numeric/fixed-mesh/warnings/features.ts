/** A spike or a short pulse in a coefficient can pass between the nodes of the scheme and of the check alike. */
import { SolveError } from '../../failure.js';
import { largestSize } from '../../linear/vectors.js';
import { intervalAt } from '../mesh/interval-search.js';
import type { NumericSolution } from '../../solution.js';
import { shareOfSize, rough } from '../../wording.js';
import { allowedError } from './diagnose.js';
import type { Solve } from './solve.js';
import { ADAPTIVE_SOLVER } from './wording.js';

const SPREAD_NODES = 64;

function largestGap({ x, y }: Solve, truth: NumericSolution): [share: number, x: number] {
  const beside = Array.from(truth.x, (point) => intervalAt(x, point)).flatMap((i) => [i, i + 1]);
  const spread = Array.from({ length: SPREAD_NODES }, (_, k) =>
    Math.floor((k * x.length) / SPREAD_NODES),
  );
  let [largest, where] = [0, x[0]];
  for (const i of [...spread, ...beside]) {
    const gap = Math.abs(y[i] - truth.at(x[i]));
    if (gap > largest) [largest, where] = [gap, x[i]];
  }
  return [largest && largest / largestSize(truth.y), where];
}

export function featureWarning(solve: Solve): string | undefined {
  let truth: NumericSolution | undefined;
  try {
    truth = solve.referee?.();
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    return `A coefficient has a narrow feature or a corner, and the adaptive solver could not confirm this solution: ${error.message}`;
  }
  if (!truth) return undefined;
  const [share, x] = largestGap(solve, truth);
  if (share <= allowedError(solve)) return undefined;
  return (
    `By an adaptive solve, the error near x = ${rough(x, 3)} is ${shareOfSize(share)}: the mesh misses ` +
    `something narrow, such as a spike in a coefficient. Raise n, or use ${ADAPTIVE_SOLVER}.`
  );
}
