/** Results go to stdout; everything else goes to stderr. */
import { mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileError } from '../../generator/language/input/text.js';

const CHUNK_CHARACTERS = 65_536;

/** A file's text must not steer the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, ' ');

const write = (text: string): Promise<unknown> =>
  new Promise((resolve) => process.stdout.write(printable(text), resolve));

/** Prints a text, or lines one by one, so that a large table is never held whole. */
export async function print(lines: string | Iterable<string>): Promise<void> {
  let chunk = '';
  for (const line of typeof lines === 'string' ? [lines.replace(/\n$/, '')] : lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    await write(chunk);
    chunk = '';
  }
  await write(chunk);
}

export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export const warn = (text: string): void => note(`warning: ${text}`);

/** Writes the file whole, or leaves it as it was. */
export function writeWhole(path: string, text: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A rename would replace a device or a link, where the user means to write through it.
    if (existing && !existing.isFile()) return writeFileSync(path, text);
    const target = existing ? realpathSync(path) : path;
    const draft = `${target}.${process.pid}.tmp`;
    mkdirSync(dirname(target), { recursive: true });
    try {
      writeFileSync(draft, text, { flag: 'wx' });
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw fileError('write', path, error);
  }
}
