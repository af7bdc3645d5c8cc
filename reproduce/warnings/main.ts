import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { aligned } from '../report.js';
import { PROBLEMS } from './problems.js';
import { breaksPromise, isWarned, scoreTable, trialsOf } from './score.js';
import type { Outcome } from './sweep.js';
import { SYSTEMS } from './systems.js';

const waiting = Object.keys(process.argv[2] === 'systems' ? SYSTEMS : PROBLEMS);
const outcomes: Outcome[] = [];

/** Sweeps problems one after another, each in a process of its own, until none is left. */
async function sweepWaiting(): Promise<void> {
  for (let name = waiting.shift(); name !== undefined; name = waiting.shift()) {
    const child = fork(new URL('one-problem.ts', import.meta.url), [name], {
      serialization: 'advanced',
    });
    child.on('message', (found: Outcome[]) => found.forEach((outcome) => outcomes.push(outcome)));
    const [status] = await once(child, 'close');
    if (status !== 0) throw new Error(`the sweep of "${name}" failed`);
  }
}

await Promise.all(Array.from({ length: availableParallelism() }, sweepWaiting));
const silent = outcomes.filter((outcome) => !isWarned(outcome));
const worst = silent.reduce((largest, { error }) => Math.max(largest, error), 0);
console.log(aligned(scoreTable(outcomes)));
console.log(`\nThe largest error with no warning is ${(100 * worst).toFixed(2)}%.`);
for (const trial of trialsOf(outcomes).filter(breaksPromise)) {
  console.error(`Broken promise: ${JSON.stringify(trial)}`);
  process.exitCode = 1;
}
