import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { solve } from '../../../src/index.js';
import { PROBLEM, scratchFolder } from '../../support/input.js';
import { layerfit } from '../../support/cli.js';

const { folder, save } = scratchFolder();
const file = save('problem.yaml', stringify(PROBLEM));
const json = async (...flags) =>
  JSON.parse((await layerfit('solve', file, '--format', 'json', ...flags)).stdout);
const numbers = (text, separator) =>
  text.match(/^\d.*/gm).map((line) => line.split(separator).map(Number));

describe('the formats hold what the library gives', () => {
  const flags = ['--scheme', 'ilin', '--n', '2^3', '--set', 'ε=1/4'];
  const { x, y } = solve(PROBLEM, { scheme: 'ilin', n: 8, set: { eps: 0.25 } });

  it('json', async () => {
    expect(await json(...flags)).toMatchObject({ x: [...x], y: [...y], warnings: [] });
  });

  it('csv', async () => {
    const { stdout } = await layerfit('solve', file, ...flags, '--format', 'csv');
    expect(stdout).toMatch(/^x,y\n/);
    expect(numbers(stdout, ',')).toEqual([...x].map((point, i) => [point, y[i]]));
  });

  it('table, under the equation as it was understood', async () => {
    const { stdout } = await layerfit('solve', file, ...flags);
    expect(stdout).toContain("# equation:   eps*y'' + y' = 1\n");
    expect(numbers(stdout, / +/)).toEqual([...x].map((at, i) => [at, expect.closeTo(y[i], 12)]));
  });
});

it.each([
  ['upwind', 'eps=0.01', "eps*y'' + y' = 0", /measured error 1\.\de-1$/m],
  ['ilin', 'eps=0.01', "eps*y'' + y' = 0", /measured error below \d\.\de-1\d, too small/],
  ['ilin', 'eps=1e-20', "eps*y'' - y' = 0", /error not measured$/m],
])('shows the measured error of %s at %s', async (scheme, set, equation, heading) => {
  const path = save('measured.yaml', stringify({ ...PROBLEM, equation }));
  const run = (...flags) => layerfit('solve', path, '--scheme', scheme, '--set', set, ...flags);
  expect((await run()).stdout).toMatch(heading);
  const { measuredError, measuredErrorIsBound } = JSON.parse(
    (await run('--format', 'json')).stdout,
  );
  const expected = solve({ ...PROBLEM, equation }, { scheme, set: { eps: set.slice(4) } });
  expect([measuredError, measuredErrorIsBound]).toEqual([
    expected.measuredError,
    expected.measuredErrorIsBound,
  ]);
});

it('gives values and slopes at points, which may use parameters', async () => {
  const s = solve(PROBLEM, { set: { eps: 1e-3 } });
  const x = [0.002, 0.5, 1];
  expect(
    await json('--set', 'eps=1e-3', '--at', '2*eps,1/2', '--at', '1', '--slope'),
  ).toMatchObject({
    x,
    y: x.map(s.at),
    slope: x.map(s.slopeAt),
  });
});

it('keeps warnings and the summary out of the result', async () => {
  const layer = save('layer.yaml', stringify({ ...PROBLEM, right: 2 }));
  const flags = ['--scheme', 'central', '--n', '8', '--format', 'csv', '--verbose'];
  const { status, stdout, stderr } = await layerfit('solve', layer, ...flags);
  expect(status).toBe(0);
  expect(stderr).toMatch(/^equation: [^]*^warning: /m);
  expect(stdout).toMatch(/^x,y\n[-\d.e,\n]+$/);
});

it('draws the solution', async () => {
  const plot = join(folder, 'new', 'plot.svg');
  await layerfit('solve', file, '--plot', plot);
  expect(readFileSync(plot, 'utf8')).toMatch(/^<svg[^]*<path[^]*<\/svg>\s*$/);
});

it.each([
  [['--set', 'epz=1'], 'did you mean "eps"'],
  [['--set', 'eps'], 'expected name=value'],
  [['--set', 'eps=0,01'], 'write 0.01'],
  [['--set', 'eps=0'], 'problem.yaml:1:11: equation: the coefficient'],
  [['--scheme', 'upwnd'], 'did you mean "upwind"'],
  [['--scheme', 'missing.yaml'], 'missing.yaml: cannot read'],
  [['--scheme', 'ilin', '--n', 'many'], '--n takes a number'],
  [['--scheme', 'ilin', '--n', '-4'], 'whole number'],
  [['--scheme', 'ilin', '--n', '1e12'], 'at most'],
  [['--at', '2'], 'not in the domain [0, 1]'],
  [['--format', 'xml'], 'table, csv, json'],
  [['--plot', file], 'must end in .svg'],
  [['--tool', '1'], 'Did you mean --tol'],
])('exits 2 on %j', async (flags, cause) => {
  const result = await layerfit('solve', file, ...flags);
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

it('exits 3 where no answer can be trusted', async () => {
  const resonant = save('r.yaml', stringify({ ...PROBLEM, equation: "y'' + pi^2*y = 1" }));
  const stderr = expect.stringMatching(/singular|ill-conditioned/);
  expect(await layerfit('solve', resonant)).toMatchObject({ status: 3, stdout: '', stderr });
});

it('reads standard input, and ends the process with the status', () => {
  const args = ['--import', 'tsx', 'src/cli/main.ts', 'solve', '-'];
  const input = stringify({ ...PROBLEM, right: 'y = esp' });
  const { status, stderr } = spawnSync(process.execPath, args, { input, encoding: 'utf8' });
  expect(stderr).toMatch(/^error: <stdin>:8:12: right: unknown name "esp"/);
  expect(status).toBe(2);
});
