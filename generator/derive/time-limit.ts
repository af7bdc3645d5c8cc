/** A limit on processor time, so that a busy machine derives what an idle one does. */
import { runInNewContext } from 'node:vm';
import { LayerfitError } from '../errors.js';

/** Room for the load to grow between two tries. */
const MARGIN = 1.5;
/** Work that gets less of the processor than this is taken to wait for something else. */
const LEAST_SHARE = 1 / 200;

function secondsUsed(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/**
 * A CAS can loop for ever, and a timeout on a script is how Node stops synchronous work. That goes by
 * the clock, so work that is stopped before it has had its seconds starts again with longer.
 */
export function withinSeconds<T>(seconds: number, work: () => T): T {
  for (let allowed = seconds; ;) {
    const start = secondsUsed();
    try {
      return runInNewContext('work()', { work }, { timeout: Math.ceil(1000 * allowed) }) as T;
    } catch (error) {
      if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    }
    const used = secondsUsed() - start;
    if (used >= 0.9 * seconds || used < LEAST_SHARE * allowed)
      throw new LayerfitError(
        'limit',
        `the derivation was stopped after ${seconds} s of processor time; use lower powers or fewer factors, or drop "steps: unequal", which costs several times the rest`,
        { path: [] },
      );
    allowed *= (MARGIN * seconds) / used;
  }
}
