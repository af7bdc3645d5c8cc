import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../support/input.js';
import { layerfit } from '../../support/cli.js';

const { folder } = scratchFolder();

describe.each(['solve', 'study', 'explain', 'generate', 'schemes'])('%s', (command) => {
  it('has an example in its help, with flags that it takes', async () => {
    const { status, stdout } = await layerfit(command, '--help');
    const [flags, examples] = stdout.split('Examples:\n');
    expect(status).toBe(0);
    expect(examples).toContain(`  layerfit ${command}`);
    for (const flag of examples.match(/--\w+/g)!) expect(flags).toContain(`${flag} `);
  });

  it('has every flag in the docs', async () => {
    const pages = ['command-line', 'study'].map((name) => readFileSync(`docs/${name}.md`, 'utf8'));
    const flags = (await layerfit(command, '--help')).stdout.match(/(?<=^ {2})--[\w-]+/gm)!;
    expect(flags.filter((flag) => !pages.join().includes(`\`${flag}`))).toEqual([]);
  });
});

it('names the nearest command', async () => {
  const stderr = expect.stringContaining('Did you mean solve');
  expect(await layerfit('slove')).toMatchObject({ status: 2, stderr });
});

it('lists every declared scheme with its order', async () => {
  const listed = JSON.parse((await layerfit('schemes', '--all', '--format', 'json')).stdout);
  const declared = readdirSync('generator/schemes').map((name) => name.replace('.yaml', ''));
  expect(listed.map(({ name }) => name).sort()).toEqual(declared.sort());
  expect((await layerfit('schemes')).stdout).toMatch(/^ilin +2 .*exp/m);
});

it('lists the schemes with a slip only when asked', async () => {
  expect((await layerfit('schemes')).stdout).not.toContain('-as-printed');
});

describe('generate', () => {
  it('writes a kernel, and --check tells when it has drifted', async () => {
    const out = join(folder, 'drift');
    const generate = (...flags) => layerfit('generate', 'upwind', '--out', out, ...flags);
    expect((await generate('--check')).status).toBe(1);
    expect(existsSync(out)).toBe(false);
    expect((await generate()).status).toBe(0);
    expect((await generate('--check')).status).toBe(0);
    writeFileSync(join(out, 'upwind.ts'), '// changed\n', { flag: 'a' });
    expect(await generate('--check')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('upwind.ts'),
    });
  });

  it('never overwrites a file that it did not make', async () => {
    const out = join(folder, 'mine');
    mkdirSync(out);
    writeFileSync(join(out, 'upwind.ts'), 'my work');
    expect((await layerfit('generate', 'upwind', '--out', out)).status).toBe(2);
    expect(readdirSync(out)).toEqual(['upwind.ts']);
    expect(readFileSync(join(out, 'upwind.ts'), 'utf8')).toBe('my work');
  });

  it.each([
    [['ilin', '--mesh', 'shishkin'], '--mesh needs a --problem'],
    [['ilin', '--set', 'eps=1'], '--set needs a --problem'],
    [['--problem', 'examples/delay.yaml', '--set', 'epz=1'], 'did you mean "eps"'],
    [['ilin', '--out', ''], 'name of a folder'],
    [['illin'], 'did you mean "ilin"'],
  ])('refuses %j', async (args, cause) => {
    const stderr = expect.stringContaining(cause);
    expect(await layerfit('generate', ...args)).toMatchObject({ status: 2, stderr });
  });
});
