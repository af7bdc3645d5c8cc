/** Gives the names and calls in a declaration's texts their values, for one kind of steps. */
import { LayerfitError } from '../../errors.js';
import { call, num, sym, type Expr } from '../../language/expression/expr.js';
import type { Rational } from '../../language/expression/rational.js';
import { substitute, symbolsOf } from '../../language/expression/traverse.js';
import { CellValues } from '../cells/cell-values.js';
import { splineWriter } from '../cells/spline.js';
import type { Context, Reader } from '../context/context.js';
import { AT_X } from '../declaration/scope.js';
import { isCoefficient, pointOf, stepValues, UNKNOWN } from '../declaration/symbols.js';
import { INDEX_NAMES, OPERATOR } from '../declaration/vocabulary.js';
import { Differences } from './differences.js';
import { restricted } from './equation.js';
import { Locals } from './locals.js';

export class Premises implements Reader {
  readonly differences: Differences;
  private readonly locals: Locals;
  private readonly cells: CellValues;
  private readonly withSplines: (e: Expr) => Expr;

  constructor(private readonly context: Context) {
    this.differences = new Differences(context);
    this.locals = new Locals(context, this.read, this.isWeight);
    this.cells = new CellValues(this, context);
    this.withSplines = splineWriter(this, context);
  }

  /** `at` is the offset of the local value that `e` states, and `pending` those being solved for. */
  readonly read = (e: Expr, at?: Rational, pending: readonly string[] = []): Expr => {
    const resolve = (stated: Expr): Expr => this.locals.resolve(stated, pending);
    const known = resolve(this.expanded(this.cells.placed(e, at), pending));
    return resolve(this.cells.evaluated(known));
  };

  readonly readWeights = (e: Expr): Expr => {
    const stated = restricted(this.expanded(e), this.context.declaration);
    const values = [...symbolsOf(stated)].map(
      (name) => [name, this.locals.resolve(sym(name))] as const,
    );
    const isFree = (value: Expr): boolean => ![...symbolsOf(value)].some(this.isOperand);
    return substitute(stated, new Map(values.filter(([, value]) => isFree(value))));
  };

  readonly isOperand = (symbol: string): boolean => {
    const { vocabulary, definitions } = this.context;
    const { name } = pointOf(symbol);
    if (name === 'f' || this.differences.definitions.has(symbol)) return true;
    return vocabulary.varies(name) && !isCoefficient(name) && !definitions.has(symbol);
  };

  slopeOver(cell: Rational): Expr {
    const offsets = cell.sign > 0 ? [0, 1] : [-1, 0];
    return this.differences.expand(call('D1', sym(UNKNOWN), ...offsets.map((at) => num(at))));
  }

  /** True if the value is known at a node before the row is fitted or solved. */
  private readonly isWeight = (value: Expr): boolean => {
    const open = [...this.context.vocabulary.factors, ...INDEX_NAMES, OPERATOR];
    return ![...symbolsOf(value)].some((name) => this.isOperand(name) || open.includes(name));
  };

  private expanded(e: Expr, pending: readonly string[] = []): Expr {
    const { switches, unequal, declaration } = this.context;
    const readCondition = (side: Expr): Expr => {
      const value = restricted(this.read(side, undefined, pending), declaration);
      if (
        this.isWeight(value) &&
        ![...symbolsOf(value)].some((s) => s === 'x' || s.startsWith(AT_X))
      )
        return value;
      throw new LayerfitError(
        'invalid-scheme',
        'a condition cannot hold y, f, x or a fitted factor; in a weak form, give a and b an index',
      );
    };
    const plain = switches.withIndicators(e, readCondition);
    return substitute(this.withSplines(this.differences.expand(plain)), stepValues(unequal));
  }
}
