import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { LayerfitError } from '../../generator/errors.js';
import { PACKAGE_ROOT } from '../../generator/package-root.js';
import { explainCommand } from './commands/explain.js';
import { generateCommand } from './commands/generate.js';
import { schemesCommand } from './commands/schemes.js';
import { solveCommand } from './commands/solve.js';
import { studyCommand } from './commands/study.js';
import { examples } from './flags.js';
import { note } from './output.js';

export const BAD_INPUT = 2;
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

/** Each command loads what it needs when it runs, so `generate` starts without `generated/`. */
function program(): Command {
  const { version } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'));
  const root = new Command('layerfit')
    .description(
      'Solves singularly perturbed boundary value problems, and derives schemes for them.',
    )
    .version(version)
    .showHelpAfterError('(add --help for the flags and an example)')
    .exitOverride();
  for (const make of [solveCommand, studyCommand, explainCommand, generateCommand, schemesCommand])
    root.addCommand(make().copyInheritedSettings(root));
  return examples(
    root,
    'layerfit solve problem.yaml --set eps=1e-9',
    'layerfit study problem.yaml --scheme upwind,ilin --n 16,32,64',
    'layerfit solve --help',
  );
}

/** Runs one command line, and turns each way of ending into a message and an exit status. */
export async function run(args: readonly string[]): Promise<number> {
  try {
    await program().parseAsync(args, { from: 'user' });
    return 0;
  } catch (error) {
    return statusOf(error);
  }
}
