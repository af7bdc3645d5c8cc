import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/input.js';
import { chromiumPath, withPage } from '../support/browser.js';
import { gitUrl, install, run, tarball } from './install.js';

const { folder } = scratchFolder();
const LAYER = `{ equation: "eps*y'' + y' = 0", domain: [0, 1], parameters: { eps: 1e-6 }, left: 0, right: 1 }`;
const AT_ONE_WIDTH = 1 - Math.exp(-1);

beforeAll(() => {
  install(join(folder, 'tarball'), tarball(folder));
  install(join(folder, 'repository'), gitUrl(folder));
});

describe.each(['tarball', 'repository'])('installed from a %s', (name) => {
  const project = join(folder, name);
  const layerfit = (line) => run(project, 'node_modules/.bin/layerfit', ...line.split(' '));
  const read = (path) => readFileSync(join(project, path), 'utf8');

  it.each(['', ' --scheme my-scheme.yaml --n 4096'])('solves%s', (flags) => {
    const { y } = JSON.parse(layerfit(`solve boundary-layer.yaml --at 0.5 --format json${flags}`));
    expect(y[0]).toBeCloseTo(-0.24, 4);
  });

  it("generates from a user's scheme", () => {
    layerfit('generate my-scheme.yaml --out kernels');
    expect(read('kernels/my-scheme.ts')).toContain('export function rowAt');
    layerfit('generate my-scheme.yaml --out kernels --check');
  });

  it('generates a standalone solver', () => {
    layerfit('generate --problem delay.yaml --out solver');
    expect(read('solver/delay.ts')).toContain('solve');
  });

  it('writes a report', () => {
    layerfit('study boundary-layer.yaml --scheme ilin,my-scheme.yaml --n 16,32 --report r.html');
    for (const part of ['<table', 'svg', 'class="katex"'])
      expect(read('r.html').includes(part), part).toBe(true);
  });

  it('is a library', () => {
    expect(run(project, process.execPath, 'sweep.mjs')).toContain('eps = 1e-8: flux');
  });
});

describe('a program that uses the package', () => {
  const project = join(folder, 'tarball');

  function bundle(contents: string) {
    const { outputFiles, metafile } = buildSync({
      stdin: { contents, resolveDir: project },
      bundle: true,
      platform: 'browser',
      write: false,
      metafile: true,
    });
    const packages = Object.keys(metafile.inputs).flatMap(
      (path) => /.*node_modules\/([^/]+)/.exec(path)?.[1] ?? [],
    );
    return { code: outputFiles[0].text, packages: [...new Set(packages)].sort() };
  }

  it('derives with the bundled command line what the source derived', () => {
    expect(() => run(project, 'node_modules/.bin/layerfit', 'generate', '--check')).not.toThrow();
  });

  it.each([
    ['nodenext', 'nodenext'],
    ['bundler', 'esnext'],
  ])('finds its types under %s', (moduleResolution, module) => {
    cpSync('test/package/programs', join(project, 'programs'), { recursive: true });
    // With `declaration`, each inferred type must be one that a program can name.
    const checks = { strict: true, declaration: true, noEmit: true, types: [] };
    const compilerOptions = { moduleResolution, module, ...checks };
    writeFileSync(
      join(project, 'tsconfig.json'),
      JSON.stringify({ compilerOptions, include: ['programs'] }),
    );
    expect(run(project, resolve('node_modules/.bin/tsc'))).toBe('');
  });

  it('bundles layerfit/kernels with no other package', () => {
    const { code, packages } = bundle(`export * from 'layerfit/kernels';`);
    expect(packages).toEqual(['layerfit']);
    expect(code).not.toContain('new Function');
  });

  it.skipIf(!chromiumPath)('bundles solve without the generator, for a browser', async () => {
    const { code, packages } = bundle(`
      import { solve } from 'layerfit';
      const problem = ${LAYER};
      const result = [solve(problem).at(1e-6), solve(problem, { scheme: 'ilin', n: 1e6 }).y[1]];
      try { solve({ ...problem, left: 'y = esp' }); } catch (error) { result.push(error.code); }
      document.body.textContent = JSON.stringify(result);`);
    expect(packages).toEqual(['decimal.js', 'layerfit', 'mathjs', 'zod']);
    const shown = await withPage(async (page) => {
      await page.addScriptTag({ content: code });
      return page.textContent('body');
    });
    const value = expect.closeTo(AT_ONE_WIDTH, 8);
    expect(JSON.parse(shown!)).toEqual([value, value, 'unknown-name']);
  });
});
