#!/usr/bin/env node
import { note } from './output.js';
import { BAD_INPUT, run } from './program.js';

process.stdout.on('error', ({ code }: NodeJS.ErrnoException) => {
  // The reader has all that it wants, as with `| head`.
  if (code === 'EPIPE') process.exit(0);
  note(`error: cannot write the result: ${code}`);
  process.exit(BAD_INPUT);
});
// With nowhere left to complain, the result still counts.
process.stderr.on('error', () => undefined);

process.exitCode = await run(process.argv.slice(2));
