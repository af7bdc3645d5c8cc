/** The built-in schemes, already derived. */
import { recipes } from '../../generated/recipes.js';
import { unpackScheme } from '../../generator/derive/declaration/packed.js';
import type { Scheme } from '../../generator/derive/declaration/scheme.js';
import { unknownScheme } from '../../generator/derive/declaration/unknown-scheme.js';

const unpacked = new Map<string, Scheme>();

export function builtinScheme(id: string): Scheme {
  if (!Object.hasOwn(recipes, id)) throw unknownScheme(id, Object.keys(recipes));
  const scheme = unpacked.get(id) ?? unpackScheme(recipes[id]);
  unpacked.set(id, scheme);
  return scheme;
}

export const builtinSchemes = (): Scheme[] => Object.keys(recipes).map(builtinScheme);
