/** The input object to `Entries`: keys checked, lists and mappings opened, names made canonical. */
import { LayerfitError, type ErrorCode } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import { isReserved } from '../../expression/functions.js';
import { openBrackets } from '../../input/comma-advice.js';
import { withAllDigits } from '../../input/long-numbers.js';
import { statementsIn } from '../../input/statements.js';
import { canonicalName, quoted } from '../../input/names.js';
import { isRecord } from '../../input/record.js';
import { validate } from '../../input/schema.js';
import type { Entries, Entry, FunctionEntry, Path, UnknownEntry } from '../problem.js';
import { endsOf, problemSchema } from '../schema.js';

export const TOO_MANY_CONDITIONS = `a problem may have at most ${LIMITS.conditions} conditions`;

export function refuseKey(path: Path, reason: string, code: ErrorCode = 'invalid-problem'): never {
  throw new LayerfitError(code, reason, { path, inKey: true });
}

const nameAt = (path: Path, typed: string): string =>
  canonicalName(typed.trim()) ??
  refuseKey(path, `${quoted(typed)} cannot be a name: use letters, digits and _`);

/** As in `f[x_, u_]`. */
const MATHEMATICA_HEAD = /(?<=[^\\])\[([\w, ]{1,999})\]\s*$/;
const asCall = (_: string, typed: string): string => `(${typed.replace(/_(?= ?,| ?$)/g, '')})`;

/** The name and the arguments in a key such as `f(x, u)`; undefined if it has no bracket. */
export function signatureOf(key: string, path: Path): [string, string[]] | undefined {
  const match = /^([^()]+)\(([^()]*)\)\s*$/.exec(key.replace(MATHEMATICA_HEAD, asCall));
  if (!match) return undefined;
  const names = match[2].split(',').map((typed) => canonicalName(typed.trim()));
  if (names.length > LIMITS.functionArguments)
    refuseKey(path, `a function may have at most ${LIMITS.functionArguments} arguments`, 'limit');
  if (!names.every((name) => name !== undefined))
    refuseKey(path, 'the arguments of a function are names, as in a(x) or f(x, u)');
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated) refuseKey(path, `the argument ${repeated} is named twice`);
  return [nameAt(path, match[1]), names];
}

function listed(given: unknown, key: string): Entry[] {
  if (given === undefined) return [];
  if (!Array.isArray(given)) return [{ path: [key], text: String(given) }];
  return given.map((item, i) => ({ path: [key, i], text: String(item) }));
}

/** One entry for each statement of each text. It stops soon after `most`, which the caller refuses. */
function stated(
  texts: readonly Entry[],
  most: number,
  isDefined: (name: string) => boolean,
  mayChain = false,
): Entry[] {
  const entries: Entry[] = [];
  for (const { path, text } of texts) {
    if (entries.length > most) break;
    entries.push(
      ...statementsIn(text, most, isDefined, mayChain).map((part) => ({ path, text: part })),
    );
  }
  return entries;
}

/** One expression, or a mapping by unknown. */
export function unknownEntries(given: unknown, path: Path): UnknownEntry[] {
  if (!isRecord(given)) return given === undefined ? [] : [{ path, text: String(given) }];
  const seen = new Set<string>();
  return Object.entries(given).map(([key, value]) => {
    const place = [...path, key];
    const name = signatureOf(key, place)?.[0] ?? nameAt(place, key);
    if (seen.has(name)) refuseKey(place, `${name} is given twice`);
    seen.add(name);
    return { name, path: place, text: String(value) };
  });
}

function definitionsOf(
  raw: (key: string) => unknown,
): Pick<Entries, 'parameters' | 'functions' | 'find'> {
  const [parameters, find] = [new Map<string, Entry>(), new Map<string, Entry>()];
  const functions = new Map<string, FunctionEntry>();
  const roles = new Map<string, string>();
  const define = <T extends Entry>(
    [map, role, most]: [Map<string, T>, string, number],
    name: string,
    entry: T,
  ): void => {
    const other = roles.get(name);
    if (other === role) refuseKey(entry.path, `the ${role} ${name} is given twice`);
    if (other) refuseKey(entry.path, `${name} is a ${other}, so it cannot be a ${role} too`);
    if (map.size === most)
      refuseKey(entry.path, `a problem may have at most ${most} ${role}s`, 'limit');
    roles.set(name, role);
    map.set(name, entry);
  };
  for (const section of ['parameters', 'functions', 'find']) {
    for (const [key, value] of Object.entries(raw(section) ?? {})) {
      const path = [section, key];
      const entry = { path, text: String(value) };
      const signature = section === 'find' ? undefined : signatureOf(key, path);
      if (signature) {
        const [name, typed] = signature;
        if (isReserved(name)) refuseKey(path, `${name} is built in; choose another name`);
        define([functions, 'function', LIMITS.functions], name, { ...entry, arguments: typed });
      } else if (section === 'functions')
        refuseKey(path, `a function is named with its arguments, as in ${nameAt(path, key)}(x)`);
      else if (section === 'find')
        define([find, 'found constant', LIMITS.foundConstants], nameAt(path, key), entry);
      else define([parameters, 'parameter', LIMITS.parameters], nameAt(path, key), entry);
    }
  }
  return { parameters, functions, find };
}

/** Before the schema, which would see only a wrong type or an unknown key. */
function checkInScope(domain: unknown): void {
  const path = ['domain'];
  if (isRecord(domain)) {
    const reason = 'a mapping as the domain states a problem in time, which is not supported';
    throw new LayerfitError('unsupported', `${reason}; give two ends, as in [0, 1]`, { path });
  }
}

/** JSON has no Infinity, so the schema knows none. A program or YAML's `.inf` may give it. */
function withInfinityAsText(input: unknown): unknown {
  if (!isRecord(input)) return input;
  const asText = (end: unknown): unknown =>
    end === Infinity ? '∞' : end === -Infinity ? '-∞' : end;
  return Object.fromEntries(
    Object.entries(input).map(([key, value]) => [
      key,
      key.trim().toLowerCase() === 'domain' && Array.isArray(value) ? value.map(asText) : value,
    ]),
  );
}

/** YAML reads `[int(y(s), s, 0, 1) = 1]` as four items. */
function checkUnsplit(list: unknown, key: string): void {
  if (!Array.isArray(list)) return;
  const open = list.map((item) => (typeof item === 'string' ? openBrackets(item) : 0));
  const first = open.findIndex((count) => count > 0);
  if (first < 0 || !open.slice(first).some((count) => count < 0)) return;
  const reason =
    'inside [ ] a comma ends an item, so put this one in double quotes, or each on a line that starts with "- "';
  throw new LayerfitError('syntax', reason, { path: [key, first] });
}

export function entriesOf(data: unknown): Entries {
  const input = withAllDigits(data);
  // The schema's copy would drop a name such as __proto__.
  const raw = (key: string): unknown =>
    Object.entries(isRecord(input) ? input : {}).find(
      ([typed]) => typed.trim().toLowerCase() === key,
    )?.[1] ?? undefined;
  checkInScope(raw('domain'));
  for (const key of ['equation', 'equations', 'left', 'right', 'conditions'])
    checkUnsplit(raw(key), key);
  const given = validate(withInfinityAsText(input), problemSchema, 'invalid-problem', 'a problem');
  if (given.equation !== undefined && given.equations !== undefined)
    refuseKey(['equations'], '"equation" and "equations" are one key, so give only one of them');
  const key = given.equations === undefined ? 'equation' : 'equations';
  if (given[key] === undefined)
    throw new LayerfitError('invalid-problem', 'a problem needs the key "equation"', { path: [] });
  const definitions = definitionsOf(raw);
  const isDefined = (name: string): boolean =>
    Object.values(definitions).some((names) => names.has(name));
  const equations = stated(listed(given[key], key), LIMITS.unknowns, isDefined);
  if (equations.length === 0) refuseKey([key], 'the list of equations is empty');
  if (equations.length > LIMITS.unknowns)
    refuseKey(
      [key],
      `a problem may have at most ${LIMITS.unknowns} equations and unknowns`,
      'limit',
    );
  const conditions = stated(
    (['left', 'right', 'conditions'] as const).flatMap((side) => listed(given[side], side)),
    LIMITS.conditions,
    isDefined,
    true,
  );
  if (conditions.length > LIMITS.conditions)
    refuseKey(conditions[LIMITS.conditions].path, TOO_MANY_CONDITIONS, 'limit');
  return {
    equations,
    conditions,
    domain: listed(endsOf(given.domain), 'domain'),
    ...definitions,
    history: unknownEntries(raw('history'), ['history']),
    guess: unknownEntries(raw('guess'), ['guess']),
    exact: unknownEntries(raw('exact'), ['exact']),
    variable: given.variable,
    title: given.name === undefined ? undefined : String(given.name),
  };
}
