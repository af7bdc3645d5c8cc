/** The code of functions that the solver calls at points given as `base + offset`. */
import type { Expr } from '../../../language/expression/expr.js';
import { substitute } from '../../../language/expression/traverse.js';
import { arrow, local, type Body } from '../function-body.js';
import type { Split } from './points.js';

export const listCode = (codes: readonly string[]): string => `[${codes.join(', ')}]`;

export const renamed = (expressions: readonly Expr[], names: ReadonlyMap<string, Expr>): Expr[] =>
  expressions.map((e) => substitute(e, names));

/** A `Sampler`, whose `state` has a field for each of `unknowns`. `more` are its further arguments. */
export function sampleCode(
  body: Body,
  expressions: readonly Expr[],
  unknowns: readonly string[],
  more: readonly string[] = [],
): string {
  const at = (field: number): string =>
    field === 0 ? 'i' : `${field === 1 ? '' : `${field} * `}count + i`;
  const state = new Map(unknowns.map((name, k) => [name, local(`u${k}`)]));
  const fields = renamed(expressions, state);
  const statements = [
    'const offset = offsets[i];',
    ...unknowns.map((_, k) => `const u${k} = state[${at(k)}];`),
  ];
  const codes = body.compute(fields, statements);
  return arrow(
    ['out', 'count', 'base', 'offsets', 'state', ...more],
    [
      'for (let i = 0; i < count; i++) {',
      ...statements,
      ...codes.map((code, field) => `out[${at(field)}] = ${code};`),
      '}',
    ],
    'out',
  );
}

export function functionCode(body: Body, split: Split, e: Expr): string {
  const statements: string[] = [];
  const [result] = body.compute([split(e)], statements);
  return arrow(['base', 'offset'], statements, result);
}
