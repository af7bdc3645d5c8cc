/** Reads a declaration, and fills in what it takes from the built-in one that it extends. */
import { join } from 'node:path';
import { atPath } from '../../errors.js';
import { documentsIn, withDocument } from '../../language/input/file.js';
import { validate } from '../../language/input/schema.js';
import { PACKAGE_ROOT } from '../../package-root.js';
import { schemeSchema, type Declaration, type SchemeDeclaration } from './schema.js';
import { unknownScheme } from './unknown-scheme.js';

const FOLDER = join(PACKAGE_ROOT, 'generator', 'schemes');

/** What describes one scheme, and would be false of a variant. */
const NOT_INHERITED = ['summary', 'claims', 'uniform-order', 'range', 'defect'] as const;
const MERGED = ['options', 'local', 'fit', 'weak'] as const;
/** What changes the row that a fit is solved on, or the meshes that it is laid on. */
const REFITTED = [
  'row',
  'fit',
  'local',
  'options',
  'eliminate',
  'scale',
  'without',
  'driver',
] as const;
/** Keys that stand in place of each other, so that giving one drops the other. */
const RIVALS = [
  ['row', 'weak'],
  ['quadrature', 'interpolation'],
];

export const builtinIds = (): string[] => documentsIn(FOLDER);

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

function overlaid(parent: object | undefined, own: object | undefined): object {
  const stated = given(own);
  const replaced = RIVALS.filter((keys) => keys.some((key) => key in stated)).flat();
  const kept = Object.entries(parent ?? {}).filter(([key]) => !replaced.includes(key));
  return { ...Object.fromEntries(kept), ...stated };
}

/** The keys that the declaration gives itself. */
export const ownKeys = (input: unknown): Declaration =>
  validate(input, schemeSchema, 'invalid-scheme', 'a scheme');

export function withInherited(own: Declaration): Declaration {
  const parentId = own.extends;
  if (parentId === undefined) return own;
  const parent = withInherited(ownKeys(atPath(['extends'], () => builtinDeclaration(parentId))));
  // A changed fit may have no solution on unequal steps, so the variant must ask for those itself.
  const isRefitted = parent.fit && REFITTED.some((key) => own[key] !== undefined);
  const dropped = Object.fromEntries(
    [...NOT_INHERITED, ...(isRefitted ? ['steps'] : [])].map((key) => [key, undefined]),
  );
  const merged = MERGED.filter((key) => parent[key] && own[key]).map((key) => [
    key,
    key === 'weak' ? overlaid(parent[key], own[key]) : { ...parent[key], ...given(own[key]) },
  ]);
  return {
    ...overlaid({ ...parent, ...dropped }, own),
    ...Object.fromEntries(merged),
  } as Declaration;
}
