/** A scheme by the id of a built-in one, or from a user's file, which is derived on the spot. */
import { withDocument } from '../../generator/input/file.js';
import { STANDARD_INPUT } from '../../generator/input/text.js';
import type { Derivation } from '../../generator/scheme/derivation.js';
import type { Scheme } from '../../generator/scheme/scheme.js';

/** An id has no dot and no slash. */
const isFile = (idOrFile: string): boolean =>
  idOrFile === STANDARD_INPUT || /[./\\]/.test(idOrFile);

export async function loadDerivation(idOrFile: string): Promise<Derivation> {
  const { builtinDeclaration, derive } = await import('../../generator/index.js');
  return isFile(idOrFile) ? withDocument(idOrFile, derive) : derive(builtinDeclaration(idOrFile));
}

export async function loadScheme(idOrFile: string): Promise<Scheme> {
  if (isFile(idOrFile)) return (await loadDerivation(idOrFile)).scheme;
  const { builtinScheme } = await import('../schemes.js');
  return builtinScheme(idOrFile);
}
