/**
 * Exponential, hyperbolic and trigonometric functions of several arguments, written in the
 * exponential, sine and cosine of a few. Their identities are then those of rational functions.
 */
import { call, type Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { nodesOf } from '../../language/expression/traverse.js';
import { LARGEST_MULTIPLE, ofMultiples, operandOf, type Multiple } from './argument.js';
import type { Atoms } from './atoms.js';
import { isStep } from './collect.js';
import { Ratio } from './ratio.js';
import { reduced, vanishes } from './square-identities.js';

const isLength = (symbol: string): boolean => symbol === 'x' || isStep(symbol);

/** An operand as one summand for each length, as k*(h_m + h_p) is k*h_m and k*h_p. */
const summandsOf = ({ top, bottom }: Ratio): Ratio[] =>
  top.groupedBy(isLength).map(([length, rate]) => Ratio.of(length.mul(rate), bottom));

const isModest = ({ n, d }: Rational): boolean =>
  d <= LARGEST_MULTIPLE && n <= LARGEST_MULTIPLE && -n <= LARGEST_MULTIPLE;

export class Exponentials {
  /** Each operand is a sum of whole multiples of these. They keep the sign that they came with. */
  readonly arguments: Ratio[] = [];

  constructor(
    private readonly atoms: Atoms,
    roots: readonly Expr[],
  ) {
    const operands = nodesOf(...roots).flatMap((e) => operandOf(e) ?? []);
    for (const summand of operands.map(atoms.toRatio).flatMap(summandsOf)) {
      const multiples = this.arguments.map((known) => summand.div(known).value);
      const k = multiples.findIndex((multiple) => multiple && isModest(multiple));
      if (k < 0) this.arguments.push(summand);
      else {
        const unit = Rational.ONE.gcd(multiples[k] as Rational);
        this.arguments[k] = this.arguments[k].mul(Ratio.constant(unit));
      }
    }
  }

  /** The exponential, the sine and the cosine of an argument. */
  basicsOf(argument: Ratio): Ratio[] {
    const { toRatio } = this.atoms;
    return ['exp', 'sin', 'cos'].map((name) => toRatio(call(name, this.atoms.toExpr(argument))));
  }

  readonly express = (e: Expr): Ratio => {
    const value = this.atoms.toRatio(e);
    const values = new Map<string, Ratio>();
    for (const symbol of value.symbols) {
      const meaning = this.atoms.meaningOf(symbol);
      const operand = operandOf(meaning);
      if (!operand || meaning.kind !== 'call') continue;
      const multiples = summandsOf(this.atoms.toRatio(operand)).map((s) => this.multipleOf(s));
      values.set(symbol, ofMultiples(meaning.name, multiples));
    }
    return reduced(this.atoms, values.size ? value.substitute(values) : value);
  };

  private multipleOf(summand: Ratio): Multiple {
    for (const argument of this.arguments) {
      const times = summand.div(argument).value;
      if (times?.isInteger && isModest(times)) return [times.toNumber(), this.basicsOf(argument)];
    }
    return [1, this.basicsOf(summand)];
  }
}

/** The values of these expressions, with all their functions related. */
export const related = (atoms: Atoms, roots: readonly Expr[]): Ratio[] =>
  roots.map(new Exponentials(atoms, roots).express);

export const allVanish = (atoms: Atoms, roots: readonly Expr[]): boolean =>
  related(atoms, roots).every((value) => vanishes(atoms, value));
