/** Writes out D1(...), D2(...) and corrected(...). */
import { Atoms } from '../algebra/atoms.js';
import { definiteSign } from '../algebra/positive-symbols.js';
import { Ratio } from '../algebra/ratio.js';
import { LayerfitError } from '../../errors.js';
import { call, div, isNegated, mul, neg, sub, sum } from '../../language/expression/expr.js';
import type { Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import type { Rational } from '../../language/expression/rational.js';
import {
  childrenOf,
  memoised,
  nodesOf,
  symbolsOf,
  withChildren,
} from '../../language/expression/traverse.js';
import { mapPoints, NODES, pointOf, UNKNOWN, valueAt } from '../declaration/symbols.js';
import { DIFFERENCES, HIGHEST_DERIVATIVE } from '../declaration/vocabulary.js';
import type { Context } from '../context/context.js';
import { errorOrder, weightsOf, type Stencil } from './weights.js';

type Call = Expr & { kind: 'call' };

const isDifference = (e: Expr): e is Call => e.kind === 'call' && DIFFERENCES.includes(e.name);

const isCorrected = (e: Expr): e is Call => e.kind === 'call' && e.name === 'corrected';

export class Differences {
  /** A difference of y over nodes stays a symbol until the row is collected, so that it reads well. */
  readonly definitions = new Map<string, Expr>();
  hasCorrections = false;
  private readonly atoms = new Atoms();
  private hasOffsets = false;

  constructor(private readonly context: Context) {}

  /** The central difference for a derivative of a value at the node. */
  central(derivative: number, operand: Expr = valueAt(UNKNOWN)): Expr {
    return this.expand(call(DIFFERENCES[derivative - 1], operand));
  }

  readonly expand: (e: Expr) => Expr = memoised<Expr>((e, expand) => {
    if (isDifference(e) || isCorrected(e)) return this.difference(e);
    return withChildren(e, childrenOf(e).map(expand));
  });

  private stencilOf({ name, args: [operand, ...offsets] }: Call): Stencil {
    if (nodesOf(operand).some((e) => isDifference(e) || (e.kind === 'call' && e.name === 'spline')))
      throw new LayerfitError('invalid-scheme', 'a difference of a difference needs five points');
    const [{ at }] = [...symbolsOf(operand)]
      .map(pointOf)
      .filter((point) => this.context.vocabulary.varies(point.name));
    return {
      derivative: DIFFERENCES.indexOf(name) + 1,
      at: at as Rational,
      offsets: offsets.length ? offsets.map((e) => (e as { value: Rational }).value) : NODES,
    };
  }

  /** Whole weights over one line, where they differ by numbers alone. */
  private weighted(weights: readonly Ratio[], values: readonly Expr[]): Expr {
    const [first] = weights.filter((weight) => !weight.isZero);
    const multiples = weights.map((weight) => weight.div(first).value);
    const unit = multiples.every((multiple) => multiple !== undefined)
      ? first.mul(Ratio.constant(multiples.reduce((common, multiple) => common.gcd(multiple))))
      : Ratio.ONE;
    const isNegative = definiteSign(unit) < 0;
    const divisor = this.atoms.toExpr((isNegative ? unit.neg() : unit).pow(-1));
    const terms = values.map((value, k) => mul(this.atoms.toExpr(weights[k].div(unit)), value));
    const signed = isNegative ? terms.map(neg) : terms;
    return div(
      sum(
        isNegated(signed[0]) && !isNegated(signed[signed.length - 1]) ? signed.reverse() : signed,
      ),
      divisor,
    );
  }

  /** Each `corrected` around a difference removes one more of its error terms on equal steps. */
  private difference(stated: Call): Expr {
    let [e, corrections] = [stated, 0];
    for (; e.name === 'corrected'; corrections++) e = e.args[0] as Call;
    this.hasCorrections ||= corrections > 0;
    const { vocabulary, notebook, unequal } = this.context;
    const [operand] = e.args;
    const stencil = this.stencilOf(e);
    this.hasOffsets ||= e.args.length > 1;
    const { weights, moment, by } = weightsOf(stencil, unequal);
    const values = stencil.offsets.map((offset) =>
      mapPoints(operand, ({ name, primes }) =>
        vocabulary.varies(name) ? valueAt(name, primes, offset) : undefined,
      ),
    );
    const written = this.weighted(weights, values);
    const point = pointOf(operand.kind === 'symbol' ? operand.name : '');
    const isNodal =
      point.name === UNKNOWN && !point.primes && stencil.offsets.every((at) => at.isInteger);
    if (isNodal) this.definitions.set(printText(e), written);
    const plain = isNodal ? notebook.alias(printText(e), e) : written;
    // Unequal steps bring terms of lower order, which go too.
    let result = plain;
    const last = corrections && errorOrder(stencil, corrections);
    if (point.primes + last > HIGHEST_DERIVATIVE)
      throw new LayerfitError('limit', `a correction may reach derivative ${HIGHEST_DERIVATIVE}`);
    for (let order = stencil.offsets.length; order <= last; order++) {
      const higher = valueAt(point.name, point.primes + order, point.at);
      result = sub(result, mul(this.atoms.toExpr(moment(order)), higher));
    }
    notebook.note({
      kind: 'substitution',
      title: 'Differences',
      text: `The weights make the Taylor series of the values agree with the derivative as far as they can.${this.hasOffsets ? ' Numbers after the value name the offsets that are read.' : ''}`,
      by,
      check: 'the weights meet each Taylor condition in exact arithmetic',
      formulas: [
        { left: e, right: written },
        ...(corrections ? [{ left: stated, right: result }] : []),
      ],
    });
    return result;
  }
}
