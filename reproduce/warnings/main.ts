import { aligned } from '../report.js';
import { PROBLEMS } from './problems.js';
import { breaksPromise, isWarned, scoreTable, trialsOf } from './score.js';
import { sweep } from './sweep.js';

const GRID = {
  epsilons: [1, 0.1, 0.02, 4e-3, 1e-3, 1e-4, 1e-6, 1e-9],
  sizes: [16, 50, 128, 1024, 4096],
  mostTried: 300_000,
};

const outcomes = Object.values(PROBLEMS).flatMap((problem) => sweep(problem, GRID));
const silent = outcomes.filter((outcome) => !isWarned(outcome));
const worst = silent.reduce((largest, { error }) => Math.max(largest, error), 0);
console.log(aligned(scoreTable(outcomes)));
console.log(`\nThe largest error with no warning is ${(100 * worst).toFixed(2)}%.`);
for (const trial of trialsOf(outcomes).filter(breaksPromise)) {
  console.error(`Broken promise: ${JSON.stringify(trial)}`);
  process.exitCode = 1;
}
