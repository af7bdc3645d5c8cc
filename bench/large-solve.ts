/** Run by processes.ts in a process of its own, so that the peak of memory is this solve's. */
import { compile } from 'layerfit';
import { POLYNOMIAL_PROBLEM } from './polynomial-problem.js';
import { UNIT_SIZE, warmSeconds } from './timing.js';

export interface LargeSolve {
  readonly bytesPerUnknown: number;
  /** The time per unknown at 1e7 over that at 1e6. */
  readonly slowing: number;
}

const model = compile(POLYNOMIAL_PROBLEM);
const solve = (n: number): unknown => model.solve({ scheme: 'stable-fourth-order', n });
const large = 10 * UNIT_SIZE;

solve(1000);
const before = process.memoryUsage.rss();
solve(large);
const bytesPerUnknown = (1024 * process.resourceUsage().maxRSS - before) / large;
const [first, second] = [UNIT_SIZE, large].map((n) => warmSeconds(() => solve(n), 1) / n);
console.log(JSON.stringify({ bytesPerUnknown, slowing: second / first } satisfies LargeSolve));
