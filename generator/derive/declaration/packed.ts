/** A derived scheme as plain data, so that `solve` can use it with no parser and no algebra. */
import { call, neg, num, operation, sym } from '../../language/expression/expr.js';
import type { Expr, Operator } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { childrenOf } from '../../language/expression/traverse.js';
import type { Scheme } from './scheme.js';

const isExpr = (value: object): value is Expr => 'kind' in value && 'size' in value;

/** Prefix notation. A function's name ends in a colon for each of its arguments. */
function packExpr(e: Expr): string {
  if (e.kind === 'number') return `${e.value}`;
  if (e.kind === 'symbol') return e.name;
  const head =
    e.kind === 'call' ? e.name + ':'.repeat(e.args.length) : e.kind === 'negate' ? '~' : e.kind;
  return [head, ...childrenOf(e).map(packExpr)].join(' ');
}

function unpackExpr(text: string): Expr {
  const words = text.split(' ').values();
  const next = (): Expr => {
    const word = words.next().value as string;
    if (/^-?\d/.test(word)) return num(Rational.parse(word));
    if (word === '~') return neg(next());
    const [, name, colons] = /^(.+?)(:+)$/.exec(word) ?? [];
    if (colons) return call(name, ...Array.from(colons, next));
    return /^[-+*/^]$/.test(word) ? operation(word as Operator, next(), next()) : sym(word);
  };
  return next();
}

function mapped(value: unknown, replace: (value: object) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => mapped(item, replace));
  return (
    replace(value) ??
    Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapped(item, replace)]))
  );
}

export const packScheme = (scheme: Scheme): unknown =>
  mapped(scheme, (value) => (isExpr(value) ? { prefix: packExpr(value) } : undefined));

export const unpackScheme = (packed: unknown): Scheme =>
  mapped(packed, (value) =>
    'prefix' in value ? unpackExpr(value.prefix as string) : undefined,
  ) as Scheme;
