import fs, {
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { finishFiles } from '../../../generator/emit/format-and-check.js';
import { MARK } from '../../../generator/emit/generated-mark.js';
import { schemeFiles, writeFiles } from '../../../generator/index.js';
import { scratchFolder } from '../../support/input.js';
import { builtin, declared, failure } from '../../support/derivation.js';

const { folder } = scratchFolder();
let count = 0;
const fresh = () => join(folder, `out-${count++}`);
const made = (files: Record<string, string>) =>
  new Map(Object.entries(files).map(([path, text]) => [path, `${MARK}\n${text}`]));
const contents = (root: string) =>
  readdirSync(root).map((name) => [
    name,
    readFileSync(join(root, name), 'utf8').split('\n').at(-1),
  ]);

describe('kernel files', () => {
  it('are those that are committed, but for the command that remakes them', async () => {
    const files = await schemeFiles(['fitted-fourth-order', 'trigonometric-spline'].map(builtin));
    const body = (text: string) => text.slice(text.indexOf('\n'));
    expect(files.size).toBe(2);
    for (const [name, text] of files)
      expect(body(text)).toBe(body(readFileSync(join('generated', name), 'utf8')));
  });

  it("run a user's scheme, whatever its options are called and its summary says", async () => {
    const summary = '*/ `${process.exit(1)}` \\';
    const derivation = declared(`summary: '${summary}'
row: (eps + class*abs(a) + c*h^2)*D2(y) + a*D1(y) + b*y = f
steps: unequal
options: {class: h/2, c: 0}`);
    const out = fresh();
    writeFiles(out, await schemeFiles([derivation]));
    const { info, rowAt, unequalRowAt } = await import(join(out, 'trial.ts'));
    const c = { eps: 1, a: () => -4, b: (x) => x, f: () => 7 };
    expect(info.summary).toBe(summary);
    expect(rowAt(c, 0.5)(3)).toEqual({ diffusion: 2, convection: -4, reaction: 3, source: 7 });
    expect(rowAt(c, 0.5, { class: 1, c: 4 })(3).diffusion).toBe(6);
    expect(unequalRowAt({ ...c, a: () => 0 }, { c: 1 })(3, 1, 3).diffusion).toBe(5);
  });

  it('are refused if they do not type-check', async () => {
    await expect(finishFiles(made({ 'bad.ts': 'export const n: number = "1";' }))).rejects.toThrow(
      /bad.ts fails its type check at line 2/,
    );
  });
});

describe('writing', () => {
  it('finds drift: an edited, a missing and a stale file', () => {
    const [out, files] = [fresh(), made({ 'a.ts': 'a', 'b.ts': 'b', 'c.ts': 'c' })];
    writeFiles(out, files);
    writeFiles(out, files, { check: true, prune: true });
    writeFileSync(join(out, 'a.ts'), 'edited');
    rmSync(join(out, 'b.ts'));
    writeFileSync(join(out, 'old.ts'), MARK);
    writeFileSync(join(out, 'notes.txt'), 'mine');
    expect(failure(() => writeFiles(out, files, { check: true, prune: true }))).toMatchObject({
      exitCode: 1,
      message: expect.stringContaining('in a.ts, b.ts, old.ts;'),
    });
    writeFiles(out, files, { prune: true });
    expect(contents(out)).toEqual([
      ['a.ts', 'a'],
      ['b.ts', 'b'],
      ['c.ts', 'c'],
      ['notes.txt', 'mine'],
    ]);
  });

  it('touches nothing if a file or a link of someone else is in the way', () => {
    const [out, elsewhere] = [fresh(), fresh()];
    writeFiles(out, made({ 'a.ts': 'old' }));
    writeFileSync(join(out, 'b.ts'), 'mine');
    expect(failure(() => writeFiles(out, made({ 'a.ts': 'new', 'b.ts': 'new' }))).code).toBe(
      'file',
    );
    expect(contents(out)).toEqual([
      ['a.ts', 'old'],
      ['b.ts', 'mine'],
    ]);
    mkdirSync(elsewhere);
    symlinkSync(elsewhere, join(out, 'link'));
    expect(failure(() => writeFiles(out, made({ 'link/a.ts': 'new' }))).code).toBe('file');
    expect(failure(() => writeFiles(out, made({ '../a.ts': 'new' }))).code).toBe('file');
    expect(readdirSync(elsewhere)).toEqual([]);
  });

  it.each([
    ['writeFileSync', 2],
    ['renameSync', 3],
  ] as const)('leaves the folder as it was if %s fails midway', (method, failingCall) => {
    const out = fresh();
    writeFiles(out, made({ 'a.ts': 'old' }));
    const honest: any = fs[method];
    let calls = 0;
    const spy = vi.spyOn(fs, method).mockImplementation((...args) => {
      if (++calls !== failingCall) return honest(...args);
      throw Object.assign(new Error('ENOSPC: no space left on device, write'), {
        syscall: 'write',
      });
    });
    syncBuiltinESMExports();
    try {
      const error = failure(() => writeFiles(out, made({ 'a.ts': 'new', 'deep/b.ts': 'new' })));
      expect(error.message).toContain('no space left on device');
    } finally {
      spy.mockRestore();
      syncBuiltinESMExports();
    }
    expect(contents(out)).toEqual([['a.ts', 'old']]);
  });
});
