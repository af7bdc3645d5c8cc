/** A scheme by the id of a built-in one, or from a user's file, which is derived on the spot. */
import { withDocument } from '../../generator/language/input/file.js';
import { STANDARD_INPUT } from '../../generator/language/input/text.js';
import type { Derivation } from '../../generator/derive/declaration/derivation.js';
import type { Scheme } from '../../generator/derive/declaration/scheme.js';

/** An id has no dot and no slash. */
export const isFile = (idOrFile: string): boolean =>
  idOrFile === STANDARD_INPUT || /[./\\]/.test(idOrFile);

export async function loadDerivation(idOrFile: string): Promise<Derivation> {
  const { builtinDeclaration, derive } = await import('../../generator/index.js');
  return isFile(idOrFile) ? withDocument(idOrFile, derive) : derive(builtinDeclaration(idOrFile));
}

export async function loadScheme(idOrFile: string): Promise<Scheme> {
  if (isFile(idOrFile)) return (await loadDerivation(idOrFile)).scheme;
  const { builtinScheme } = await import('../model/builtin-schemes.js');
  return builtinScheme(idOrFile);
}
