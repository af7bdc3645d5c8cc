/** Named functions: each body parsed after those that it calls, and replaced by `set`. */
import { atPath, LayerfitError } from '../../../errors.js';
import { sym, type Expr } from '../../expression/expr.js';
import { parseExpression, type Scope } from '../../reading/parse.js';
import { dependsOn } from '../../expression/traverse.js';
import { nameOf, quoted, suggestion } from '../../input/names.js';
import { isRecord } from '../../input/record.js';
import type { Overrides } from '../parameters.js';
import { X, type Entries, type FunctionEntry, type NamedFunction } from '../problem.js';
import { mayJump } from '../jumps.js';
import { argumentSymbols, BRACKET_MAY_JUMP, noting, scopeOf, type Names } from '../scope.js';
import { signatureOf } from './entries.js';

const UNREAD = sym('@unread');

/** `isRead` tells whether a function's body is there yet. Arguments hide all other names. */
function bodyScope(
  typed: readonly string[],
  names: Names,
  isRead: (name: string) => boolean,
): Scope {
  const symbols = argumentSymbols(typed, names.variable);
  const outer = scopeOf(names, {
    unknown: ({ name, refuse }) =>
      refuse(`a function sees only its arguments, so make ${name} one of them`),
  });
  const unhidden = (all: Iterable<string> = []): Set<string> =>
    new Set([...all].filter((name) => !typed.includes(name)));
  return {
    ...outer,
    names: new Set([...outer.names, ...typed]),
    callable: unhidden(outer.callable),
    constants: unhidden(outer.constants),
    unknowns: undefined,
    differentiate(e, refuse) {
      if (symbols.some((symbol) => symbol !== X && dependsOn(e, symbol)))
        refuse(
          `a bracket here is differentiated by ${names.variable}, so it can hold no other argument`,
        );
      if (mayJump(e, (symbol) => symbol === X)) refuse(BRACKET_MAY_JUMP, 'unsupported');
      return outer.differentiate(e, refuse);
    },
    resolve(reference) {
      const { name, primes, refuse } = reference;
      const index = typed.indexOf(name);
      if (index < 0) return isRead(name) ? outer.resolve(reference) : UNREAD;
      if (primes > 0)
        refuse(`${name} is an argument, so it cannot take a prime; pass its derivative as another`);
      return sym(symbols[index]);
    },
  };
}

export function parseFunctions(
  entries: Entries['functions'],
  others: Omit<Names, 'functions'>,
): Names {
  const functions = new Map<string, NamedFunction>(
    [...entries].map(([name, entry]) => [name, { arguments: entry.arguments, body: UNREAD }]),
  );
  const names = { ...others, functions };
  const read = (name: string, chain: readonly string[]): void => {
    if (functions.get(name)?.body !== UNREAD) return;
    const { path, text, arguments: typed } = entries.get(name) as FunctionEntry;
    if (chain.includes(name)) {
      const cycle = [...chain.slice(chain.indexOf(name)), name].join(' -> ');
      throw new LayerfitError('invalid-problem', `the functions are circular: ${cycle}`, { path });
    }
    const needed = new Set<string>();
    const scope = bodyScope(typed, names, (used) => {
      if (functions.get(used)?.body === UNREAD) needed.add(used);
      return functions.get(used)?.body !== UNREAD;
    });
    const parse = (): Expr => atPath(path, () => parseExpression(text, noting(scope, names, path)));
    // A first pass shows what it calls. Reading those from within it would pile parsers on the stack.
    const first = parse();
    needed.forEach((used) => read(used, [...chain, name]));
    functions.set(name, { arguments: typed, body: needed.size > 0 ? parse() : first });
  };
  for (const name of entries.keys()) read(name, []);
  return names;
}

function refuseUndefined(key: string, name: string, { functions, parameters }: Entries): never {
  const known = [...functions.keys()];
  const advice = parameters.has(name)
    ? `; ${name} is a constant, so define it as ${key.trim()} in the problem first`
    : suggestion(name, known) || `; it has ${known.slice(0, 20).join(', ') || 'none'}`;
  const reason = `cannot set ${quoted(key)}: the problem has no such function${advice}`;
  throw new LayerfitError('unknown-name', reason);
}

/** The functions with those of `set` in place, if it names any, and the other entries of `set`. */
export function replacedFunctions(
  entries: Entries,
  set: Overrides,
): [Entries['functions'] | undefined, Overrides] {
  const replaced = new Map<string, FunctionEntry>();
  const others = Object.entries(isRecord(set) ? set : {}).filter(([key, value]) => {
    const path = ['set', key];
    const [name, typed] = signatureOf(key, path) ?? [nameOf(key)];
    const old = entries.functions.get(name)?.arguments;
    if (!old) return typed ? refuseUndefined(key, name, entries) : true;
    const refuse = (reason: string): never => {
      throw new LayerfitError('invalid-option', reason, { path });
    };
    if (replaced.has(name)) refuse(`${name} is set twice`);
    if (typeof value !== 'string' && !Number.isFinite(value))
      refuse('expected a finite number or an expression');
    if (typed && typed.length !== old.length)
      refuse(`the problem calls ${name}(${old.join(', ')}), so it must keep that many arguments`);
    replaced.set(name, { path, text: String(value), arguments: typed ?? old });
    return false;
  });
  if (replaced.size === 0) return [undefined, set];
  return [new Map([...entries.functions, ...replaced]), Object.fromEntries(others)];
}
