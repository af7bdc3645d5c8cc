#!/usr/bin/env node
/** The process: it runs the program, and turns each way of ending into a message and a status. */
import { CommanderError } from 'commander';
import { LayerfitError } from '../../generator/errors.js';
import { note } from './output.js';
import { program } from './program.js';

const BAD_INPUT = 2;
const NO_ANSWER = 3;

function statusOf(error: unknown): number {
  // Commander has printed its message already.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof LayerfitError) {
    note(`error: ${error.message}`);
    return error.exitCode;
  }
  const detail = process.env.LAYERFIT_DEBUG
    ? String((error as Error).stack)
    : `${String(error)}\nSet LAYERFIT_DEBUG=1 to see where.`;
  note(`error: a fault in layerfit itself: ${detail}`);
  return NO_ANSWER;
}

process.stdout.on('error', ({ code }: NodeJS.ErrnoException) => {
  // The reader has all that it wants, as with `| head`.
  if (code === 'EPIPE') process.exit(0);
  note(`error: cannot write the result: ${code}`);
  process.exit(BAD_INPUT);
});
// With nowhere left to complain, the result still counts.
process.stderr.on('error', () => undefined);

try {
  await program().parseAsync();
} catch (error) {
  process.exitCode = statusOf(error);
}
