/** The figures that need a fresh process: peak memory, and the whole of a command. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { LargeSolve } from './large-solve.js';
import type { Results } from './section.js';
import { againstTarget, NOT_MEASURED } from './table.js';
import { warmSeconds } from './timing.js';

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

const node = (...args: string[]): string =>
  execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' });

export function memorySection(): Results {
  const output = node(...process.execArgv, pathOf('large-solve.ts'));
  const { bytesPerUnknown, slowing } = JSON.parse(output) as LargeSolve;
  return {
    targets: [
      ['Peak memory at n = 1e7, per unknown', ...againstTarget(bytesPerUnknown, 40, 'bytes')],
      ['Time per unknown at n = 1e7, over that at 1e6', slowing.toFixed(2), 'near 1', NOT_MEASURED],
    ],
  };
}

export function commandSection(): Results {
  const example = 'examples/boundary-layer.yaml';
  const targets = [[], ['--scheme', 'fitted-fourth-order']].map((flags) => {
    const run = (): string =>
      node(pathOf('../dist/src/cli/main.js'), 'solve', pathOf(`../${example}`), ...flags);
    const command = ['layerfit solve', example, ...flags].join(' ');
    return [`\`${command}\``, ...againstTarget(warmSeconds(run, 1), 0.5, 's')];
  });
  return { targets };
}
