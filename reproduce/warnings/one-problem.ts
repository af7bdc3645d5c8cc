/** Sweeps the problem that its argument names, and sends the outcomes to the process that started it. */
import { PROBLEMS } from './problems.js';
import { sweep } from './sweep.js';

const GRID = {
  epsilons: [1, 0.1, 0.02, 4e-3, 1e-3, 1e-4, 1e-6, 1e-9],
  sizes: [16, 50, 128, 1024, 4096],
  mostTried: 300_000,
};

process.send?.(sweep(PROBLEMS[process.argv[2]], GRID), () => process.disconnect());
