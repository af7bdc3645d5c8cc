import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { PACKAGE_ROOT } from '../../generator/package-root.js';
import { explainCommand } from './commands/explain.js';
import { generateCommand } from './commands/generate.js';
import { schemesCommand } from './commands/schemes.js';
import { solveCommand } from './commands/solve.js';
import { studyCommand } from './commands/study.js';
import { examples } from './flags.js';

/** Each command loads what it needs when it runs, so `generate` starts without `generated/`. */
export function program(): Command {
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
