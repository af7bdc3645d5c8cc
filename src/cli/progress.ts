/** A progress bar, on a terminal alone, and only for work that takes a while. */

const QUIET_MS = 400;
const REDRAW_MS = 100;
const BAR = 24;
const CLEAR_LINE = '\r\u001b[K';

type Terminal = Pick<NodeJS.WriteStream, 'isTTY' | 'write'>;

export function withProgress<T>(
  work: (onProgress: (done: number, total: number) => void) => T,
  terminal: Terminal = process.stderr,
): T {
  let [due, shown] = [Date.now() + QUIET_MS, false];
  try {
    return work((done, total) => {
      if (!terminal.isTTY || Date.now() < due) return;
      [due, shown] = [Date.now() + REDRAW_MS, true];
      const bar = '#'.repeat((BAR * done) / total).padEnd(BAR, '.');
      terminal.write(`${CLEAR_LINE}[${bar}] ${Math.floor((100 * done) / total)}%`);
    });
  } finally {
    if (shown) terminal.write(CLEAR_LINE);
  }
}
