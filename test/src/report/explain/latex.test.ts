import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../support/input.js';
import { LARGE_DELAY, OWN_SCHEME, SMALL_SHIFTS } from '../../../support/study-problems.js';
import { findTool } from '../../../support/browser.js';
import { layerfit } from '../../../support/cli.js';

const pdflatex = findTool('pdflatex');
const { folder, save } = scratchFolder();
const file = (name: string, data: object) => save(`${name}.json`, JSON.stringify(data));

test.skipIf(!pdflatex).each([
  ['explain', 'fitted-fourth-order', ''],

  ['explain', 'compact-seventh-order', ''],
  ['explain', file('own', OWN_SCHEME), ''],
  [
    'study',
    file('shifts', SMALL_SHIFTS),
    '--scheme fitted-fourth-order --n 4..512 --vary eps=2^-1..2^-22 --no-verdict',
  ],
  [
    'study',
    file('delay', LARGE_DELAY),
    '--scheme fitted-large-delay-as-printed --n 12,16,32 --vary eps=1,0,2^-8 --reference double-mesh',
  ],
])('the LaTeX of %s compiles and fits the page (%#)', async (command, subject, flags) => {
  const { stdout } = await layerfit(
    command,
    subject,
    '--format',
    'latex',
    ...flags.split(' ').filter(Boolean),
  );
  const args = [
    '-interaction=nonstopmode',
    '-halt-on-error',
    '-no-shell-escape',
    save('paper.tex', stdout),
  ];
  const { status, stdout: log } = spawnSync(pdflatex!, args, { cwd: folder, encoding: 'utf8' });
  expect(log).toMatch(/Output written on paper.pdf/);
  expect(log).not.toMatch(/Overfull|too large|Missing character/);
  expect(status).toBe(0);
});
