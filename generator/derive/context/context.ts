import type { Expr } from '../../language/expression/expr.js';
import type { Rational } from '../../language/expression/rational.js';
import type { Declaration } from '../declaration/schema.js';
import type { Vocabulary } from '../declaration/vocabulary.js';
import { Definitions } from './definitions.js';
import { Notebook } from './notebook.js';
import { Switches } from './switches.js';

/** What every stage of a derivation works from. The rows for equal and unequal steps have one each. */
export interface Context {
  readonly declaration: Declaration;
  readonly vocabulary: Vocabulary;
  readonly notebook: Notebook;
  readonly definitions: Definitions;
  readonly switches: Switches;
  /** The entries that have had an effect, each by its keys joined with dots. */
  readonly used: Set<string>;
  readonly unequal: boolean;
}

/** Gives the names in a text their values. */
export interface Reader {
  /** Writes out all of it but the values that keep their names. */
  read(e: Expr): Expr;
  /** The same, but a local value that holds y or f stays a symbol. */
  readWeights(e: Expr): Expr;
  /** True for what a row is linear in: y, f, and what stands for a sum of them. */
  isOperand(symbol: string): boolean;
  /** The symbol for the slope of y over the cell with this middle. */
  slopeOver(cell: Rational): Expr;
}

/** With `equal`, the context for unequal steps that follows it. */
export function newContext(
  declaration: Declaration,
  vocabulary: Vocabulary,
  equal?: Context,
): Context {
  const switches = new Switches(!!equal);
  const notebook = new Notebook(switches, (name) => vocabulary.isDeclared(name), equal?.notebook);
  return {
    declaration,
    vocabulary,
    notebook,
    definitions: new Definitions(vocabulary),
    switches,
    used: equal?.used ?? new Set(),
    unequal: !!equal,
  };
}
