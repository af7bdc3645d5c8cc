/** `layerfit/generator`: derives schemes, and emits their kernels. */
import type { Derivation } from './derive/declaration/derivation.js';

export { derive, deriveScheme } from './derive/derive.js';
export { writeFiles, type WriteOptions } from './emit/write.js';
export { LayerfitError } from './errors.js';
export { builtinDeclaration } from './derive/declaration/declaration.js';
export type { Derivation } from './derive/declaration/derivation.js';
export type { GeneralSchemeDeclaration, SchemeDeclaration } from './derive/declaration/schema.js';
export type { Scheme } from './derive/declaration/scheme.js';

// ts-morph and the formatter take a second to load, which a caller who derives need not spend.

/** One formatted and type-checked TypeScript module for each scheme, by its file name. */
export const schemeFiles = async (
  derivations: readonly Derivation[],
): Promise<Map<string, string>> => (await import('./emit/files.js')).schemeFiles(derivations);
