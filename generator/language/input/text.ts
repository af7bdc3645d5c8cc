/** Bytes to text. All differences between encodings, line ends and kinds of space end here. */
import { closeSync, openSync, readSync } from 'node:fs';
import { LayerfitError } from '../../errors.js';
import { LIMITS } from '../../limits.js';

export const STANDARD_INPUT = '-';

/** How messages refer to a file. */
export const displayName = (path: string): string => (path === STANDARD_INPUT ? '<stdin>' : path);

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

/** A failure of the file system, in plain words. */
export function fileError(verb: 'read' | 'write', file: string, error: unknown): LayerfitError {
  const { code = 'unknown cause' } = error as NodeJS.ErrnoException;
  return new LayerfitError('file', `cannot ${verb} this file: ${FILE_FAULTS[code] ?? code}`, {
    file,
  });
}

function readSome(descriptor: number, buffer: Uint8Array, offset: number): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer, offset, buffer.length - offset, null);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      // A terminal or pipe that has nothing yet.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

/** Stops one byte past the limit, so that an endless stream is refused as fast as a large file. */
function readBytes(path: string): Uint8Array {
  const buffer = new Uint8Array(LIMITS.fileBytes + 1);
  const descriptor = path === STANDARD_INPUT ? 0 : openSync(path, 'r');
  try {
    let [length, count] = [0, 1];
    while (count > 0 && length < buffer.length)
      length += count = readSome(descriptor, buffer, length);
    return buffer.subarray(0, length);
  } finally {
    if (path !== STANDARD_INPUT) closeSync(descriptor);
  }
}

/** By the byte-order mark or, without one, by the zero byte that UTF-16 gives a first letter. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : 'utf-8';
}

/** The fence round text copied from Markdown, and a comment line in JSON. */
const NOT_DATA = /^(?:```\w* *|[ \t]*\/\/.*)$/gm;

/** Bytes that cannot be decoded become U+FFFD, which does no harm in a comment. */
export function readText(path: string): string {
  const file = displayName(path);
  let bytes: Uint8Array;
  try {
    bytes = readBytes(path);
  } catch (error) {
    throw fileError('read', file, error);
  }
  if (bytes.length > LIMITS.fileBytes)
    throw new LayerfitError('limit', `a file may have at most ${LIMITS.fileBytes} bytes`, { file });
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes('\0'))
    throw new LayerfitError('file', 'this is not text in UTF-8 or UTF-16', { file });
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/[\p{Zs}\uFEFF]/gu, ' ')
    .replace(NOT_DATA, '');
}
