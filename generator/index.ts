/** `layerfit/generator`: derives schemes, and emits their kernels. */
import type { Derivation } from './scheme/derivation.js';

export { derive, deriveScheme } from './pipeline/derive.js';
export { writeFiles, type WriteOptions } from './emit/write.js';
export { LayerfitError } from './errors.js';
export { builtinDeclaration } from './scheme/declaration.js';
export type { Derivation } from './scheme/derivation.js';
export type { SchemeDeclaration } from './scheme/schema.js';
export type { Scheme } from './scheme/scheme.js';

// ts-morph and the formatter take a second to load, which a caller who derives need not spend.

/** One formatted and type-checked TypeScript module for each scheme, by its file name. */
export const schemeFiles = async (
  derivations: readonly Derivation[],
): Promise<Map<string, string>> => (await import('./emit/files.js')).schemeFiles(derivations);
