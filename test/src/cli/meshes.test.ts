/** Meshes of a user's own, in each command and in a study. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeFiles } from '../../../generator/emit/write.js';
import { parseProblem } from '../../../generator/language/problem/parse.js';
import { solve, study } from '../../../src/index.js';
import { builtinScheme } from '../../../src/model/builtin-schemes.js';
import { standaloneFiles } from '../../../src/standalone/index.js';
import { layerfit } from '../../support/cli.js';
import { PROBLEM as STRAIGHT, refusal, scratchFolder } from '../../support/input.js';

const PROBLEM = { ...STRAIGHT, right: 0 };
const { folder, save } = scratchFolder();
const CUBES = { name: 'cubes', local: { k: 'erf(t)/erf(1)' }, map: 'k^3', fine: 'k < 1/2' };
const NODES = [0, 0.01, 0.03, 0.2, 1];
const [problem, cubes, listed] = Object.entries({
  problem: PROBLEM,
  cubes: CUBES,
  listed: { name: 'listed', nodes: NODES },
}).map(([name, content]) => save(`${name}.json`, JSON.stringify(content)));

it('solve places a fault of the map in its file, and names the meshes that it knows', async () => {
  const flags = ['solve', problem, '--scheme', 'upwind', '--mesh'];
  const bad = await layerfit(...flags, save('bad.yaml', 'name: bad\nmap: t/2\n'));
  expect(bad).toMatchObject({ status: 2, stderr: expect.stringMatching(/bad.yaml:2:6: map: /) });
  expect((await layerfit(...flags, 'vulanovich')).stderr).toMatch(/file.*did you mean "vulanovic"/);
});

it.each(['text', 'markdown', 'latex', 'json'])('explain shows any mesh as %s', async (format) => {
  const shown = { shishkin: 'Half of', vulanovic: 'sqrt', [cubes]: 'erf', [listed]: 'listed' };
  for (const [mesh, text] of Object.entries(shown))
    expect((await layerfit('explain', mesh, '--format', format)).stdout).toContain(text);
});

it.each([
  ['named', 'vulanovic'],
  ['declared', CUBES],
  ['given', NODES],
] as const)('a standalone module extrapolates on a %s mesh', async (name, mesh) => {
  const scheme = { ...builtinScheme('upwind'), extrapolate: 1, order: 2 };
  writeFiles(
    join(folder, name),
    await standaloneFiles(parseProblem(PROBLEM), scheme, { name, mesh }),
    {},
  );
  const module = await import(join(folder, name, `${name}.ts`));
  const set = { eps: 1e-3 };
  const { x, y, warnings } = solve(PROBLEM, { scheme, mesh, set });
  expect(module.solve({ set })).toMatchObject({ x, y, warnings });
});

describe('a study', () => {
  const finer = Float64Array.of(0, 0.005, 0.01, 0.02, 0.03, 0.2, 1);
  const cells = (options) =>
    study(PROBLEM, { scheme: 'upwind', ...options }).rows.map(({ mesh, n }) => `${mesh} ${n}`);

  it('tells one array of nodes from a list of meshes, and runs nodes at their own n alone', () => {
    expect(cells({ mesh: NODES })).toEqual(['given 4']);
    expect(cells({ mesh: finer })).toEqual(['given 6']);
    expect(cells({ mesh: [NODES, finer, CUBES] })).toEqual([
      'given-1 4',
      'given-2 6',
      'cubes 4',
      'cubes 6',
    ]);
  });

  it.each([
    [{ mesh: NODES, n: 8 }, /has 4 intervals/],
    [{ mesh: NODES, n: [4, 8] }, /no mesh of this study has 8/],
    [{ mesh: [CUBES, { ...CUBES }] }, /two of the meshes are called "cubes"/],
  ])('refuses %j', (options, reason) => {
    expect(refusal(() => cells(options)).reason).toMatch(reason);
  });

  it('halves given nodes for a double-mesh figure', () => {
    const options = { scheme: 'upwind', mesh: [0, 0.02, 1] };
    const halves = { ...options, mesh: [0, 0.01, 0.02, 0.51, 1] };
    const [{ error }] = study(PROBLEM, { ...options, reference: 'double-mesh' }).rows;
    const [coarse, fine] = [options, halves].map((one) => solve(PROBLEM, one).y);
    expect(error).toBeCloseTo(Math.abs(coarse[1] - fine[2]), 14);
  });

  it('labels mesh files in tables and a report, and gives nodes no verdict', async () => {
    const report = join(folder, 'report.html');
    const { status, stdout, stderr } = await layerfit(
      ...['study', problem, '--scheme', 'upwind'],
      ...[
        '--mesh',
        `vulanovic,${listed}`,
        '--n',
        '4,8',
        '--vary',
        'eps=0.1,0.01',
        '--report',
        report,
      ],
    );
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/upwind \(vulanovic mesh\) looks eps-uniform/);
    expect(stdout).not.toContain('failed');
    expect(stderr).toContain('upwind (listed mesh): there is no verdict');
    expect(readFileSync(report, 'utf8')).toContain('upwind (listed mesh)');
  });
});
