/** Sweeps the problem that its argument names, and sends the outcomes to the process that started it. */
import { PROBLEMS } from './problems.js';
import { sweep } from './sweep.js';
import { SYSTEMS } from './systems.js';

const GRID = {
  epsilons: [1, 0.1, 0.02, 4e-3, 1e-3, 1e-4, 1e-6, 1e-9],
  sizes: [16, 50, 128, 1024, 4096],
  mostTried: 300_000,
};

/** The reference solution of a system costs far more. */
const SYSTEM_GRID = { epsilons: [1e-2, 1e-6], sizes: [16, 128], mostTried: 1024 };

const name = process.argv[2];
const outcomes = name in SYSTEMS ? sweep(SYSTEMS[name], SYSTEM_GRID) : sweep(PROBLEMS[name], GRID);
process.send?.(outcomes, () => process.disconnect());
