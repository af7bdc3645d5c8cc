/** The figures that need a fresh process: peak memory, and the whole of a command. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { LargeSolve } from './large-solve.js';
import type { Results } from './section.js';
import { againstTarget, figure } from './table.js';
import { warmSeconds } from './timing.js';

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

const node = (...args: string[]): string =>
  execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' });

export function memorySection(): Results {
  const output = node(...process.execArgv, pathOf('large-solve.ts'));
  const { bytesPerUnknown, sizes } = JSON.parse(output) as LargeSolve;
  const rows = sizes.map(({ n, solve, allocation }) => [
    n.toExponential().replace('+', ''),
    ...[solve, allocation, solve - allocation].map(
      (seconds) => `${figure((1e9 * seconds) / n)} ns`,
    ),
  ]);
  const heading = ['n', 'Solve, per unknown', 'Filling two new arrays', 'The rest'];
  return {
    targets: [
      ['Peak memory at n = 1e7, per unknown', ...againstTarget(bytesPerUnknown, 40, 'bytes')],
    ],
    tables: [{ id: 'growth', title: 'Growth with n', rows: [heading, ...rows] }],
  };
}

export function commandSection(): Results {
  const { bin } = JSON.parse(readFileSync(pathOf('../package.json'), 'utf8')) as {
    bin: { layerfit: string };
  };
  const example = 'examples/boundary-layer.yaml';
  const targets = [[], ['--scheme', 'fitted-fourth-order']].map((flags) => {
    const run = (): string =>
      node(pathOf(`../${bin.layerfit}`), 'solve', pathOf(`../${example}`), ...flags);
    const command = ['layerfit solve', example, ...flags].join(' ');
    return [`\`${command}\``, ...againstTarget(warmSeconds(run, 1), 0.5, 's')];
  });
  return { targets };
}
