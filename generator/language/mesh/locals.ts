/** The named values of a mesh: their names, and an order in which they can be worked out. */
import { LayerfitError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Expr } from '../expression/expr.js';
import { symbolsOf } from '../expression/traverse.js';
import { canonicalName, quoted } from '../input/names.js';

/** The share i/n of a node, the layer's width, and the number of intervals. */
export const VARIABLES: readonly string[] = ['t', 'w', 'n'];

export interface Local {
  /** As it was typed. */
  readonly key: string;
  readonly value: Expr;
}

function refuse(reason: string, key: string): never {
  throw new LayerfitError('invalid-option', reason, { path: ['local', key], inKey: true });
}

/** Each key by the name that it spells. */
export function localNames(keys: readonly string[]): Map<string, string> {
  if (keys.length > LIMITS.meshLocals)
    throw new LayerfitError('limit', `a mesh may have at most ${LIMITS.meshLocals} local values`, {
      path: ['local'],
    });
  const names = new Map<string, string>();
  for (const key of keys) {
    const name = canonicalName(key.trim()) ?? refuse(`${quoted(key)} cannot be a name`, key);
    if (VARIABLES.includes(name)) refuse(`${name} is a variable of the map already`, key);
    if (names.has(name)) refuse(`${name} is defined twice`, key);
    names.set(name, key);
  }
  return names;
}

/** The locals that `roots` need, each after those that it uses. */
export function neededLocals(
  locals: ReadonlyMap<string, Local>,
  ...roots: Expr[]
): Map<string, Local> {
  const needed = new Map<string, Local>();
  const visit = (name: string, chain: readonly string[]): void => {
    const local = locals.get(name);
    if (!local || needed.has(name)) return;
    if (chain.includes(name)) {
      const cycle = [...chain.slice(chain.indexOf(name)), name].join(' -> ');
      refuse(`the local values are circular: ${cycle}`, local.key);
    }
    symbolsOf(local.value).forEach((used) => visit(used, [...chain, name]));
    needed.set(name, local);
  };
  symbolsOf(...roots).forEach((name) => visit(name, []));
  return needed;
}
