/** Run by processes.ts in a process of its own, so that the peak of memory is this solve's. */
import { compile } from 'layerfit';
import { POLYNOMIAL_PROBLEM } from './polynomial-problem.js';
import { UNIT_SIZE, warmSeconds } from './timing.js';

export interface LargeSolve {
  readonly bytesPerUnknown: number;
  /** Seconds for a solve, and for merely filling the two arrays that it returns. */
  readonly sizes: readonly Record<'n' | 'solve' | 'allocation', number>[];
}

const model = compile(POLYNOMIAL_PROBLEM);
const solve = (n: number): unknown => model.solve({ scheme: 'stable-fourth-order', n });
const large = 10 * UNIT_SIZE;

solve(1000);
const before = process.memoryUsage.rss();
solve(large);
const bytesPerUnknown = (1024 * process.resourceUsage().maxRSS - before) / large;
const sizes = [UNIT_SIZE, large].map((n) => ({
  n,
  solve: warmSeconds(() => solve(n), 2),
  allocation: warmSeconds(() => [0, 1].map(() => new Float64Array(n + 1).fill(1)), 1),
}));
console.log(JSON.stringify({ bytesPerUnknown, sizes } satisfies LargeSolve));
