/**
 * Writes the safe forms of a row's fitted parts into the sweep's loop. They are too long for the
 * engine to inline, and parts of one argument then share their branches and their exponential.
 */
import type { Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { nodesOf, rewrite } from '../../language/expression/traverse.js';
import { LOCAL } from '../../optimise/program.js';
import type { Row } from '../../derive/declaration/scheme.js';
import { local, type Body } from './function-body.js';

/** A safe form on its way: the statements still to run, and what its variables are now called. */
interface Thread {
  readonly result: string;
  readonly lines: readonly string[];
  readonly names: ReadonlyMap<string, string>;
}

/** What holds on one path through the branches. */
interface Path {
  readonly decided: ReadonlyMap<string, boolean>;
  /** The name of each value that has been computed, by its code. */
  readonly values: Map<string, string>;
  newName(): string;
}

/** The statements of the `if` that `lines` starts with, and those after it. */
function branchesOf([first, ...rest]: readonly string[]): [
  condition: string,
  inside: string[],
  after: string[],
] {
  const [, condition, tail] = /^if \((.+?)\) (\{|return .*)$/.exec(first) ?? [];
  if (!tail) throw new Error(`a safe form cannot be inlined at: ${first}`);
  if (tail !== '{') return [condition, [tail], rest];
  let depth = 1;
  const end = rest.findIndex(
    (line) => (depth += Number(line.endsWith('{')) - Number(line === '}')) === 0,
  );
  return [condition, rest.slice(0, end), rest.slice(end + 1)];
}

/** Runs a thread to its end, or to a condition that this path has not decided. */
function advance(
  thread: Thread,
  path: Path,
  statements: string[],
): [Thread, condition: string] | undefined {
  const names = new Map(thread.names);
  const renamed = (code: string): string =>
    code.replace(/(?<![\w.])[a-z]\w*/gi, (word) => names.get(word) ?? word);
  for (let lines = thread.lines; ;) {
    const [, variable, code] = /^(?:(?:const |let )?(\w+) =|return) (.*);$/.exec(lines[0]) ?? [];
    if (code === undefined) {
      const [condition, inside, after] = branchesOf(lines);
      const holds = path.decided.get(renamed(condition));
      if (holds === undefined) return [{ ...thread, lines, names }, renamed(condition)];
      // Every branch of a safe form returns.
      lines = holds ? inside : after;
      continue;
    }
    const value = renamed(code);
    if (variable === undefined) return void statements.push(`${thread.result} = ${value};`);
    const name = path.values.get(value) ?? path.newName();
    if (!path.values.has(value)) statements.push(`const ${name} = ${value};`);
    path.values.set(value, name);
    names.set(variable, name);
    lines = lines.slice(1);
  }
}

function merged(threads: readonly Thread[], path: Path): string[] {
  const statements: string[] = [];
  const waiting = threads
    .map((thread) => advance(thread, path, statements))
    .filter((stop) => stop !== undefined);
  if (waiting.length === 0) return statements;
  const [[, condition]] = waiting;
  const [inside, otherwise] = [true, false].map((holds) =>
    merged(
      waiting.map(([thread]) => thread),
      {
        ...path,
        decided: new Map(path.decided).set(condition, holds),
        values: new Map(path.values),
      },
    ),
  );
  return [...statements, `if (${condition}) {`, ...inside, '} else {', ...otherwise, '}'];
}

type Call = Extract<Expr, { kind: 'call' }>;
const isFitted = (e: Expr): e is Call => e.kind === 'call' && e.name.startsWith(LOCAL);

/** Forms that branch differently multiply their paths, so only this many are merged at once. */
const MOST_MERGED = 3;

/** Computes, in `statements`, each fitted part that varies. `tag` ends the names that it makes. */
export function withFittedParts(
  expressions: readonly Expr[],
  row: Row,
  body: Body,
  tag: string,
  statements: string[],
): Expr[] {
  const calls = nodesOf(...expressions)
    .filter(isFitted)
    .filter(({ args }) => !body.isConstant(args[0]) && !nodesOf(args[0]).some(isFitted));
  const byArgument = new Map<string, [argument: Expr, names: Set<string>]>();
  for (const { name, args } of calls) {
    const key = printText(args[0]);
    byArgument.set(key, [args[0], new Set(byArgument.get(key)?.[1]).add(name)]);
  }
  let count = 0;
  const newName = (): string => `v${count++}${tag}`;
  const results = new Map<string, Expr>();
  for (const [key, [argument, names]] of byArgument) {
    const [code] = body.compute([argument], statements);
    const z = newName();
    statements.push(`const ${z} = ${code};`);
    const threads = [...names].map((name) => {
      const { parameters, body: lines } = row.functions[name.slice(LOCAL.length)];
      const result = newName();
      statements.push(`let ${result} = 0;`);
      results.set(name + key, local(result));
      return { result, lines, names: new Map([[Object.keys(parameters)[0], z]]) };
    });
    while (threads.length > 0)
      statements.push(
        ...merged(threads.splice(0, MOST_MERGED), {
          decided: new Map(),
          values: new Map(),
          newName,
        }),
      );
  }
  return expressions.map((root) =>
    rewrite(root, (e) => (isFitted(e) ? results.get(e.name + printText(e.args[0])) : undefined)),
  );
}
