import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function rootAbove(path: string): string {
  const folder = dirname(path);
  return folder === path || existsSync(join(folder, 'package.json')) ? folder : rootAbove(folder);
}

/** The folder of our package.json, whether this code runs from its source or from dist/. */
export const PACKAGE_ROOT = rootAbove(fileURLToPath(import.meta.url));
