/** A mesh's declaration to checked expressions, or to checked nodes. */
import { atPath, LayerfitError } from '../../errors.js';
import { sym, type Expr } from '../expression/expr.js';
import { parseCondition, parseExpression, type Scope } from '../reading/parse.js';
import { less, piecewise } from '../expression/piecewise.js';
import { validate } from '../input/schema.js';
import { localNames, neededLocals, VARIABLES, type Local } from './locals.js';
import { checkNodes } from './nodes.js';
import { meshSchema } from './schema.js';

interface Described {
  readonly name: string;
  readonly summary?: string;
  readonly source?: string;
}

export interface MeshFormula extends Described {
  /** Those that are used, each after those that it uses. */
  readonly locals: ReadonlyMap<string, Local>;
  readonly map: Expr;
  readonly fine: Expr;
  readonly warnings: readonly string[];
}

export interface MeshNodes extends Described {
  readonly nodes: readonly number[];
}

export type ParsedMesh = MeshFormula | MeshNodes;

const DEFAULT_FINE = 't < 1/2';

/** A transition point is nearly always a `min`, which reads better as a choice than through `sign`. */
const EXTREMES = new Map<string, (...args: Expr[]) => Expr>([
  ['min', (u, v) => piecewise(u, less(u, v, true), v)],
  ['max', (u, v) => piecewise(u, less(v, u, true), v)],
]);

export function parseMesh(input: unknown): ParsedMesh {
  const given = validate(input, meshSchema, 'invalid-option', 'a mesh');
  const { name, summary, source, nodes, local = {} } = given;
  if (nodes) {
    const stray = (['map', 'local', 'fine'] as const).find((key) => given[key] !== undefined);
    if (stray)
      throw new LayerfitError('invalid-option', `a mesh that lists its nodes has no "${stray}"`, {
        path: [stray],
        inKey: true,
      });
    checkNodes(nodes, 'nodes');
    return { name, summary, source, nodes };
  }
  if (given.map === undefined)
    throw new LayerfitError('invalid-option', 'a mesh needs the key "map", or "nodes"', {
      path: [],
    });

  const keys = localNames(Object.keys(local));
  const scope: Scope = {
    names: new Set([...VARIABLES, ...keys.keys()]),
    conditional: true,
    builders: EXTREMES,
    hint: () => "; a mesh may use t (i/n), w (the layer's width), n and its own local values",
  };
  const read = (path: string[], text: unknown, parse = parseExpression): Expr =>
    atPath(path, () => parse(String(text), scope));
  const declared = new Map(
    [...keys].map(([own, key]) => [own, { key, value: read(['local', key], local[key]) }]),
  );
  const map = read(['map'], given.map);
  const fine = read(['fine'], given.fine ?? DEFAULT_FINE, parseCondition);
  const locals = neededLocals(declared, map, fine);
  const unused = [...neededLocals(declared, ...[...keys.keys()].map(sym)).keys()].filter(
    (own) => !locals.has(own),
  );
  const warnings = unused.map(
    (own) => `the local value ${own} has no effect, since neither "map" nor "fine" uses it.`,
  );
  return { name, summary, source, locals, map, fine, warnings };
}
