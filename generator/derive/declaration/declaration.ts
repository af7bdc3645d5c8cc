/** Reads a declaration, and fills in what it takes from the built-in one that it extends. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { atPath } from '../../errors.js';
import { withDocument } from '../../language/input/file.js';
import { validate } from '../../language/input/schema.js';
import { PACKAGE_ROOT } from '../../package-root.js';
import { schemeSchema, type Declaration, type SchemeDeclaration } from './schema.js';
import { unknownScheme } from './unknown-scheme.js';

const FOLDER = join(PACKAGE_ROOT, 'generator', 'schemes');

/** What describes one scheme, and would be false of a variant. */
const NOT_INHERITED = ['summary', 'claims', 'uniform-order', 'range', 'defect'] as const;
const MERGED = ['options', 'local', 'fit'] as const;

export const builtinIds = (): string[] =>
  readdirSync(FOLDER)
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => file.slice(0, -'.yaml'.length))
    .sort();

export function withBuiltin<T>(id: string, work: (declaration: unknown) => T): T {
  const ids = builtinIds();
  if (!ids.includes(id)) throw unknownScheme(id, ids);
  return withDocument(join(FOLDER, `${id}.yaml`), work);
}

/** The content of a built-in scheme's file. */
export const builtinDeclaration = (id: string): SchemeDeclaration =>
  withBuiltin(id, (declaration) => declaration as SchemeDeclaration);

const given = (entries: object | undefined): object =>
  Object.fromEntries(Object.entries(entries ?? {}).filter(([, entry]) => entry !== undefined));

export function readDeclaration(input: unknown): Declaration {
  const own = validate(input, schemeSchema, 'invalid-scheme', 'a scheme');
  const parentId = own.extends;
  if (parentId === undefined) return own;
  const parent = readDeclaration(atPath(['extends'], () => builtinDeclaration(parentId)));
  const dropped = Object.fromEntries(NOT_INHERITED.map((key) => [key, undefined]));
  const merged = MERGED.filter((key) => parent[key] && own[key]).map((key) => [
    key,
    { ...parent[key], ...given(own[key]) },
  ]);
  return { ...parent, ...dropped, ...given(own), ...Object.fromEntries(merged) } as Declaration;
}
