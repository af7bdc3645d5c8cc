import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { LayerfitError } from '../../generator/errors.js';

export const PROBLEM = {
  equation: "eps*y'' + y' = 1",
  domain: [0, 1],
  parameters: { eps: 0.01 },
  left: 'y = 0',
  right: 'y = 1',
};

/** The LayerfitError that `work` throws. Anything else fails the test. */
export function refusal(work: () => unknown): LayerfitError {
  try {
    work();
  } catch (error) {
    if (error instanceof LayerfitError) return error;
    throw error;
  }
  throw new Error('expected a refusal');
}

/** A folder that goes when the test file ends, and a way to put a file in it. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'layerfit-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const save = (name: string, content: string | Uint8Array) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return { folder, save };
}
