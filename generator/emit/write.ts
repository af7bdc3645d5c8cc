/** Puts generated files in a folder: all of them or none, and never over a file of someone else's. */
import { randomUUID } from 'node:crypto';
import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LayerfitError } from '../errors.js';
import { MARK, PAGE_MARK, type Files } from './generated-mark.js';

export interface WriteOptions {
  /** Write nothing, and throw if the folder is not as it would be. */
  readonly check?: boolean;
  /** The folder is all generated: restore a file that was edited, and remove one no longer made. */
  readonly prune?: boolean;
}

const PLAIN_PATH = /^(\w[\w.-]*\/)*\w[\w.-]*$/;

/** Git may have changed the line ends in a checkout. */
const textAt = (path: string): string => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
const isOurs = (path: string): boolean =>
  lstatSync(path).isFile() && [MARK, PAGE_MARK].some((mark) => textAt(path).startsWith(mark));
const isThere = (path: string): boolean => !!lstatSync(path, { throwIfNoEntry: false });

function filesIn(folder: string, within = ''): string[] {
  return readdirSync(join(folder, within), { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(folder, `${within}${entry.name}/`) : within + entry.name,
  );
}

function refuseForeign(folder: string, path: string, isOwnFolder: boolean): void {
  const parts = path.split('/');
  for (let depth = 1; depth <= parts.length; depth++) {
    const place = join(folder, ...parts.slice(0, depth));
    if (!isThere(place)) return;
    const entry = lstatSync(place);
    if (depth < parts.length ? entry.isDirectory() : isOwnFolder ? entry.isFile() : isOurs(place))
      continue;
    throw new LayerfitError(
      'file',
      `${place} is in the way, and layerfit did not make it; move it, or choose another --out. Nothing was written`,
    );
  }
}

/** Every new text is on the disk before an old file is touched, and each move can be undone. */
function replace(folder: string, changed: Files, stale: readonly string[]): void {
  const suffix = randomUUID();
  const undo: (() => void)[] = [];
  const move = (from: string, to: string): void => {
    renameSync(from, to);
    undo.push(() => renameSync(to, from));
  };
  const beside = (path: string, role: string): string => join(folder, `${path}.${role}-${suffix}`);
  const replaced = [...changed.keys(), ...stale].filter((path) => isThere(join(folder, path)));
  try {
    for (const [path, text] of changed) {
      const made = mkdirSync(dirname(join(folder, path)), { recursive: true });
      undo.push(() => rmSync(made ?? beside(path, 'new'), { force: true, recursive: true }));
      writeFileSync(beside(path, 'new'), text);
    }
    for (const path of replaced) move(join(folder, path), beside(path, 'old'));
    for (const path of changed.keys()) move(beside(path, 'new'), join(folder, path));
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw error;
  }
  for (const path of replaced) rmSync(beside(path, 'old'));
}

function update(folder: string, files: Files, { check, prune }: WriteOptions): void {
  const isCurrent = (path: string, text: string): boolean =>
    isThere(path) && isOurs(path) && textAt(path) === text;
  const changed = new Map(
    [...files].filter(([path, text]) => !isCurrent(join(folder, path), text)),
  );
  const extra = prune && existsSync(folder) ? filesIn(folder).filter((p) => !files.has(p)) : [];
  const stale = extra.filter((path) => isOurs(join(folder, path)));
  if (check) {
    const drifted = [...changed.keys(), ...extra.filter((path) => path.endsWith('.ts'))];
    if (!drifted.length) return;
    throw new LayerfitError(
      'drift',
      `${folder} differs from what would be generated, in ${drifted.join(', ')}; generate it again`,
    );
  }
  for (const path of changed.keys()) refuseForeign(folder, path, prune === true);
  replace(folder, changed, stale);
}

export function writeFiles(folder: string, files: Files, options: WriteOptions = {}): void {
  const outside = [...files.keys()].find((path) => !PLAIN_PATH.test(path));
  if (outside !== undefined)
    throw new LayerfitError('file', `${JSON.stringify(outside)} is not a path inside the folder`);
  try {
    update(folder, files, options);
  } catch (error) {
    if (error instanceof LayerfitError || !(error as NodeJS.ErrnoException).syscall) throw error;
    const [cause] = (error as Error).message.split(', ');
    throw new LayerfitError('file', `cannot write to ${folder} (${cause}). Nothing was written`);
  }
}
