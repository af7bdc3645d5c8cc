/** Each page's examples run in order, in a folder that holds nothing but a copy of examples/. */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { format } from 'node:util';
import { afterEach, expect, it, vi } from 'vitest';
import { scratchFolder } from '../support/input.js';
import { layerfit } from '../support/cli.js';
import { blocksOf, commandsOf, outputPattern, PAGES, proseOf } from './markdown.js';

const ROOT = process.cwd();
const { folder } = scratchFolder();
afterEach(() => process.chdir(ROOT));

async function runCommands(code: string): Promise<string> {
  let printed = '';
  for (const { line, args, redirect, status } of commandsOf(code)) {
    // This derives every built-in scheme; CI runs it as a step of its own.
    if (args.join(' ') === 'generate --check') continue;
    const result = await layerfit(...args);
    expect(result.status, `${line}\n${result.stderr}`).toBe(status);
    if (redirect) writeFileSync(redirect, result.stdout);
    printed += redirect ? result.stderr : result.both;
  }
  return printed;
}

async function runModule(path: string): Promise<string> {
  let printed = '';
  const log = vi.spyOn(console, 'log').mockImplementation((...values) => {
    printed += `${format(...values)}\n`;
  });
  await import(resolve(path)).finally(() => log.mockRestore());
  return printed;
}

it.each(PAGES)('the examples in %s run, and print what it shows', async (page) => {
  const blocks = blocksOf(readFileSync(page, 'utf8'));
  const workplace = join(folder, page);
  mkdirSync(workplace, { recursive: true });
  cpSync('examples', join(workplace, 'examples'), { recursive: true });
  process.chdir(workplace);
  for (const [i, { language, code, output }] of blocks.entries()) {
    const name = /^# ([\w-]+\.yaml)\b/.exec(code)?.[1];
    let printed: string | undefined;
    if (language === 'yaml' && name) writeFileSync(name, code);
    else if (language === 'sh' && commandsOf(code).length > 0) printed = await runCommands(code);
    else if (/^[jt]s$/.test(language) && /from '(layerfit|\.\/)/.test(code)) {
      writeFileSync(`example-${i}.ts`, code);
      printed = await runModule(`example-${i}.ts`);
    }
    if (output && printed !== undefined && !outputPattern(output).test(printed))
      expect(printed, code).toBe(output);
  }
});

const anchorsOf = (page: string) =>
  [...proseOf(readFileSync(page, 'utf8')).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it.each(PAGES)('the links in %s lead somewhere', (page) => {
  const prose = proseOf(readFileSync(page, 'utf8')).replace(/\$\$[^]*?\$\$|`.*?`|\$.*?\$/g, '');
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

const problems = readdirSync('examples').filter((name) =>
  /^equations?:/m.test(readFileSync(join('examples', name), 'utf8')),
);

it.each(problems)('examples/%s solves without a warning', async (name) => {
  expect(await layerfit('solve', join('examples', name))).toMatchObject({ status: 0, stderr: '' });
});

it('examples/sweep.mjs shows the flux settle', async () => {
  const fluxes = (await runModule('examples/sweep.mjs')).match(/(?<=flux )\S+/g)!.map(Number);
  expect(fluxes[3]).toBeCloseTo(fluxes[2], 4);
});
