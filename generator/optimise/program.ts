/** Expressions to a straight-line program: shared parts are computed once, and as early as can be. */
import { call, neg, operation, PI, sym, type Expr } from '../language/expression/expr.js';
import { childrenOf, memoised, nodesOf } from '../language/expression/traverse.js';
import { isComparison, isPiecewise } from '../language/expression/piecewise.js';
import { lowering } from './lower.js';
import type { NamedValue } from './named-values.js';

export interface Step {
  /** The symbol by which later steps and the outputs refer to this value. */
  readonly name: string;
  /** The highest level of any symbol that it depends on. */
  readonly level: number;
  readonly value: Expr;
}

export interface Program {
  /** In an order in which they can be computed. */
  readonly steps: readonly Step[];
  readonly outputs: readonly Expr[];
}

export interface ProgramOptions {
  /** 0 for what is fixed in a call, 1 for what changes in a loop, 2 for an inner loop, and so on. */
  readonly levelOf: (symbol: string) => number;
  /** The level at which the outputs are used. Whatever is of a lower level is hoisted. */
  readonly level: number;
  /** Temporaries are called this, followed by a number. The default is `t`. */
  readonly prefix?: string;
  /** Values that become steps under their own symbols, each after those that it reads. */
  readonly locals?: readonly NamedValue[];
}

/** Marks a symbol whose name is already an identifier in the printed code. */
export const LOCAL = '@@';

/** Rebuilds a node with no folding, so that the chosen grouping stays. */
function rebuild(e: Expr, children: readonly Expr[]): Expr {
  if (e.kind === 'number' || e.kind === 'symbol') return e;
  if (e.kind === 'negate') return neg(children[0]);
  return e.kind === 'call'
    ? call(e.name, ...children)
    : operation(e.kind, children[0], children[1]);
}

/** Makes equal subtrees the same object. */
function sharing(): (e: Expr) => Expr {
  const byKey = new Map<string, Expr>();
  const numbers = new Map<Expr, number>();
  return memoised<Expr>((e, share) => {
    const children = childrenOf(e).map(share);
    const operands = children.map((child) => numbers.get(child));
    if (e.kind === '+' || e.kind === '*') operands.sort();
    const label = e.kind === 'number' ? `${e.value}` : 'name' in e ? e.name : '';
    const key = `${e.kind} ${label} ${operands.join()}`;
    const node = byKey.get(key) ?? rebuild(e, children);
    byKey.set(key, node);
    if (!numbers.has(node)) numbers.set(node, numbers.size);
    return node;
  });
}

// Longer statements are hard to read, and deep ones strain the parsers that read generated code.
const LARGEST_STATEMENT = 60;

export function buildProgram(expressions: readonly Expr[], options: ProgramOptions): Program {
  const { locals = [] } = options;
  const levelOf = memoised<number>((e, recurse) => {
    if (e.kind !== 'symbol' || e.name === PI) return Math.max(0, ...childrenOf(e).map(recurse));
    const local = locals.find(({ symbol }) => symbol === e.name);
    return local ? recurse(local.value) : options.levelOf(e.name);
  });
  const trees = [...locals.map(({ value }) => value), ...expressions];
  const roots = trees.map(lowering(levelOf)).map(sharing());

  const used = new Set<Expr>();
  const named = new Set<Expr>();
  const use = (e: Expr, level: number): void => {
    if (used.has(e) || levelOf(e) < level) named.add(e);
    used.add(e);
  };
  roots.forEach((root, k) => use(root, k < locals.length ? 0 : options.level));
  nodesOf(...roots).forEach((e) => childrenOf(e).forEach((child) => use(child, levelOf(e))));

  const steps: Step[] = [];
  const emit = memoised<Expr>((e, recurse) => {
    const value = rebuild(e, childrenOf(e).map(recurse));
    // A choice is not split for its length, since every piece would then be worked out.
    const isLong = value.size > LARGEST_STATEMENT && !isPiecewise(e);
    if (value.size === 1 || !(named.has(e) || isLong)) return value;
    const name = `${LOCAL}${options.prefix ?? 't'}${steps.length}`;
    steps.push({ name, level: levelOf(e), value });
    return sym(name);
  });
  locals.forEach(({ symbol, value: stated }, k) => {
    const value = emit(roots[k]);
    steps.push({ name: symbol, level: levelOf(stated), value });
  });
  return { outputs: roots.slice(locals.length).map(emit), steps };
}

export interface OperationCount {
  readonly additions: number;
  readonly multiplications: number;
  readonly divisions: number;
  readonly calls: number;
}

export const totalOf = (count: OperationCount): number =>
  Object.values(count).reduce((total, operations) => total + operations);

/** The cost of evaluating each of the expressions as it is written, by its costliest pieces. */
export function countOperations(expressions: readonly Expr[]): OperationCount {
  const count = { additions: 0, multiplications: 0, divisions: 0, calls: 0 };
  const visit = (e: Expr): void => {
    if (isComparison(e)) return e.args.forEach(visit);
    if (isPiecewise(e)) {
      const [then, condition, otherwise] = e.args;
      const counts = [then, otherwise].map((piece) => countOperations([piece]));
      const costlier = counts[Number(totalOf(counts[1]) > totalOf(counts[0]))];
      for (const kind of Object.keys(count) as (keyof OperationCount)[])
        count[kind] += costlier[kind];
      return visit(condition);
    }
    if (e.kind === '+' || e.kind === '-') count.additions++;
    else if (e.kind === '*') count.multiplications++;
    else if (e.kind === '/') count.divisions++;
    else if (e.kind === '^' || (e.kind === 'call' && !/^(abs|sign)$/.test(e.name))) count.calls++;
    childrenOf(e).forEach(visit);
  };
  expressions.forEach(visit);
  return count;
}

export const describeCount = ({ calls, ...arithmetic }: OperationCount): string =>
  Object.entries({ ...arithmetic, 'function calls': calls })
    .map(([kinds, count]) => `${count} ${count === 1 ? kinds.slice(0, -1) : kinds}`)
    .join(', ');
