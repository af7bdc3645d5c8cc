import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { withProgress } from '../../../src/cli/progress.js';
import { toCsv } from '../../../src/study/formats/csv.js';
import { scratchFolder } from '../../support/input.js';
import { layerfit } from '../../support/cli.js';
import { HOMOGENEOUS, LARGE_DELAY, LAYER, SMALL_SHIFTS } from '../../support/study-problems.js';

const { folder, save } = scratchFolder();
const run = (problem, flags: string) =>
  layerfit('study', save('problem.json', JSON.stringify(problem)), ...flags.split(' '));
const EXAMPLE = '--scheme fitted-fourth-order --n 8,16 --vary eps=1e-1,2^-4 --no-verdict';

test('the table has eps down, n across, orders, maxima and the gap', async () => {
  const { stdout, stderr, status } = await run(SMALL_SHIFTS, EXAMPLE);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^eps +n = 8 +n = 16 +gap$/m);
  expect(stdout).toMatch(/^1e-1 +3.304e-03!? +2.201e-04!? +\d.\de-0\d\n +order +3.91$/m);
  expect(stdout).toMatch(/^max /m);
  expect(stdout).not.toMatch(/warning:/);
  expect(stderr).toMatch(/^warning: .*Taylor-reduced/m);
});

test('every format holds the same figure', async () => {
  const output = async (format) =>
    (await run(SMALL_SHIFTS, `${EXAMPLE} --digits 3 --format ${format}`)).stdout;
  const [row] = JSON.parse(await output('json')).rows;
  expect(row).toMatchObject({ scheme: 'fitted-fourth-order', n: 8, set: { eps: 0.1 } });
  expect(await output('csv')).toContain(
    `\nfitted-fourth-order,uniform,0.1,8,${row.error},${row.order},false,${row.gap},`,
  );
  expect(await output('markdown')).toContain('| $10^{-1}$ | 3.30e-03');
  expect(await output('latex')).toMatch(/^\\documentclass[^]*\$10\^\{-1\}\$ & 3.30e\$-\$03/);
  expect(await output('latex --fragment')).toMatch(/^\\begin\{table\}/);
});

test('several schemes are set side by side', async () => {
  const alone = await run(LAYER, '--scheme upwind --scheme ilin --n 16 --n 32');
  expect(alone.stdout).toMatch(/^scheme .*\n-+\nupwind .*\n +order.*\nilin /m);
  const varied = await run(
    LAYER,
    '--scheme upwind,ilin --n 16,32 --vary eps=0.1,0.01 --no-verdict',
  );
  expect(varied.stdout.match(/^(eps|scheme) +n = 16/gm)).toHaveLength(3);
});

test('noise, failures and misleading figures are marked and explained', async () => {
  const { stdout } = await run(HOMOGENEOUS, '--scheme ilin --n 16 --vary eps=0.1,0 --no-verdict');
  expect(stdout).toMatch(
    /^0.1 +\S+\*\n0 +failed\n-+\nmax +\S+\*‡\n\n\* Rounding noise.*\n‡ Failed/m,
  );
  const doubled = await run(
    LARGE_DELAY,
    '--scheme fitted-large-delay-as-printed --n 512 --set eps=1 --reference double-mesh',
  );
  expect(doubled.stdout).toMatch(/e-02†!?\n +true error +1.010e\+00\n\n† Misleading/);
});

test('a wrong exact solution is placed in its file', async () => {
  const file = save(
    'wrong.yaml',
    "equation: y'' = 1\ndomain: [0, 1]\nleft: 0\nright: 1\nexact: x\n",
  );
  const { status, stdout, stderr } = await layerfit('study', file, '--scheme', 'central');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/wrong.yaml:5:\d+: exact: this solution does not satisfy the equation/);
});

test.each([
  ['--n 16', /--scheme/],
  ['--scheme adaptive', /needs named schemes/],
  ['--scheme ilin --vary eps', /expected name=value/],
  ['--scheme ilin --digits 0', /from 1 to 16/],
  ['--scheme ilin --figure error', /needs --plot/],
  [`--scheme ilin --report ${join(folder, 'out.yaml')}`, /must end in .html/],
  [`--scheme ilin --figure family --plot ${join(folder, 'out.svg')}`, /needs --vary/],
])('%s exits 2 and writes nothing', async (flags, reason) => {
  const { status, stderr } = await run(LAYER, flags);
  expect(status).toBe(2);
  expect(stderr).toMatch(reason);
  expect(['out.yaml', 'out.svg'].some((name) => existsSync(join(folder, name)))).toBe(false);
});

test('text stays in its CSV cell, and is no formula', () => {
  const row = { scheme: '=1+1', mesh: 'uniform', n: 2, set: { n: -1 }, warnings: ['a,"b"\nc'] };
  const [head, line] = toCsv({ rows: [row], measure: 'max-error' } as any).split('\n');
  expect(head).toMatch(/^scheme,mesh,set.n,n,error,/);
  expect(line).toBe(`'=1+1,uniform,-1,2,,,,,,"a,""b"" c"`);
});

test.each([
  [true, ['\r\u001b[K[############............] 50%', '\r\u001b[K']],
  [false, []],
])('with a terminal %s, slow work writes %j', (isTTY, expected) => {
  const written: string[] = [];
  const now = vi.spyOn(Date, 'now').mockReturnValue(0);
  const work = (onProgress) => {
    onProgress(1, 4);
    now.mockReturnValue(1000);
    onProgress(2, 4);
  };
  withProgress(work, { isTTY, write: (text) => written.push(text as string) > 0 });
  now.mockRestore();
  expect(written).toEqual(expected);
});
