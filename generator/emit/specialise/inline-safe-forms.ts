/**
 * Writes the safe forms of a row's fitted parts into the sweep's loop. They are too long for the
 * engine to inline, and parts of one argument then share their branches and their exponential.
 */
import type { Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { nodesOf, rewrite } from '../../language/expression/traverse.js';
import { LOCAL } from '../../optimise/program.js';
import type { Row } from '../../derive/declaration/scheme.js';
import { ARGUMENT, type Statement } from '../../optimise/branching.js';
import { printCode } from '../../optimise/print-code.js';
import { local, type Body } from './function-body.js';

/** A safe form on its way: the statements still to run, and what its variables are now called. */
interface Thread {
  readonly result: string;
  readonly rest: readonly Statement[];
  readonly names: ReadonlyMap<string, string>;
}

/** What holds on one path through the branches. */
interface Path {
  readonly decided: ReadonlyMap<string, boolean>;
  /** The name of each value that has been computed, by its code. */
  readonly values: Map<string, string>;
  newName(): string;
}

/** Runs a thread to its end, or to a condition that this path has not decided. */
function advance(
  thread: Thread,
  path: Path,
  statements: string[],
): [Thread, condition: string] | undefined {
  const names = new Map(thread.names);
  const nameOf = (name: string): string => names.get(name) as string;
  for (let { rest } = thread; ;) {
    const [next, ...after] = rest;
    if ('returns' in next)
      return void statements.push(`${thread.result} = ${printCode(next.returns, nameOf)};`);
    if ('when' in next) {
      const [name, relation, bound] = next.when;
      const condition = `${nameOf(name)} ${relation} ${bound}`;
      const holds = path.decided.get(condition);
      if (holds === undefined) return [{ ...thread, rest, names }, condition];
      rest = holds ? next.then : after;
      continue;
    }
    const value = printCode(next.value, nameOf);
    const name = path.values.get(value) ?? path.newName();
    if (!path.values.has(value)) statements.push(`const ${name} = ${value};`);
    path.values.set(value, name);
    names.set(next.set, name);
    rest = after;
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
      const rest = row.functions[name.slice(LOCAL.length)].statements;
      const result = newName();
      statements.push(`let ${result} = 0;`);
      results.set(name + key, local(result));
      return { result, rest, names: new Map([[ARGUMENT, z]]) };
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
