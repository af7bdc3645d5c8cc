/** A function of one number that takes a different form in each range of it. */
import type { Expr } from '../language/expression/expr.js';
import { printCode } from './print-code.js';
import type { FunctionSource } from './source.js';

export const ARGUMENT = 'z';

/** The symbols of a value are `ARGUMENT` and the names set before it. Every branch returns. */
export type Statement =
  | { readonly set: string; readonly value: Expr }
  | { readonly returns: Expr }
  | { readonly when: Condition; readonly then: readonly Statement[] };

export type Condition = readonly [name: string, relation: '<' | '>', bound: number];

export interface BranchingFunction {
  readonly summary: string;
  readonly statements: readonly Statement[];
}

export function printStatements(statements: readonly Statement[]): string[] {
  const names = statements.map((statement) => 'set' in statement && statement.set);
  return statements.flatMap((statement, k) => {
    if ('returns' in statement) return `return ${printCode(statement.returns, String)};`;
    if ('set' in statement) {
      const { set, value } = statement;
      const keyword = names.indexOf(set) < k ? '' : names.lastIndexOf(set) > k ? 'let ' : 'const ';
      return `${keyword}${set} = ${printCode(value, String)};`;
    }
    const [head, inside] = [`if (${statement.when.join(' ')})`, printStatements(statement.then)];
    return inside.length === 1 ? `${head} ${inside[0]}` : [`${head} {`, ...inside, '}'];
  });
}

export const branchingSource = ({ summary, statements }: BranchingFunction): FunctionSource => ({
  summary,
  parameters: { [ARGUMENT]: 'number' },
  returns: 'number',
  body: printStatements(statements),
});
