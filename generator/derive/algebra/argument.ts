/**
 * Exponential, hyperbolic and trigonometric functions of multiples of one argument z, written in
 * z, exp(z), sin(z) and cos(z). In that form their identities are those of rational functions.
 */
import { call, sym, type Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { nodesOf, symbolsOf } from '../../language/expression/traverse.js';
import { Atoms } from './atoms.js';
import { isStep } from './collect.js';
import { QUOTIENTS } from './expansion.js';
import type { Polynomial } from './polynomial.js';
import { isPositive } from './positive-symbols.js';
import { Ratio } from './ratio.js';
import { reduced } from './square-identities.js';

/** The argument, under a name that no user can type. */
export const Z = '@z';

const BASIC = ['exp', 'sin', 'cos'].map((name) => call(name, sym(Z)));
export const [EXP, SIN, COS] = BASIC.map((e) => new Atoms().toRatio(e).symbols[0]);

export const isFunctionOfZ = (name: string): boolean => [EXP, SIN, COS].includes(name);
export const isInZ = (name: string): boolean => name === Z || isFunctionOfZ(name);

export const LARGEST_MULTIPLE = 16;

/** The operand of an exponential, hyperbolic or trigonometric function. */
export const operandOf = (e: Expr): Expr | undefined =>
  e.kind === 'call' && (/^(exp|(sin|cos)h?)$/.test(e.name) || QUOTIENTS.has(e.name))
    ? e.args[0]
    : undefined;

/** The operands of such functions that shrink with the step. */
export const operandsIn = (...roots: Expr[]): Expr[] =>
  nodesOf(...roots)
    .flatMap((e) => operandOf(e) ?? [])
    .filter((operand) => [...symbolsOf(operand)].some((name) => isStep(name) || name === Z));

/** A multiple of an argument, with the exponential, the sine and the cosine of that argument. */
export type Multiple = readonly [times: number, basics: readonly Ratio[]];

/** An exponential, hyperbolic or trigonometric function of a sum of multiples. */
export function ofMultiples(name: string, multiples: readonly Multiple[]): Ratio {
  const quotient = QUOTIENTS.get(name);
  if (quotient) {
    const above = quotient[0] ? ofMultiples(quotient[0], multiples) : Ratio.ONE;
    return above.div(ofMultiples(quotient[1], multiples));
  }
  if (name === 'sin' || name === 'cos') {
    let [sine, cosine] = [Ratio.ZERO, Ratio.ONE];
    for (const [times, [, odd, c]] of multiples) {
      const s = times < 0 ? odd.neg() : odd;
      for (let k = 0; k < Math.abs(times); k++)
        [sine, cosine] = [sine.mul(c).add(cosine.mul(s)), cosine.mul(c).sub(sine.mul(s))];
    }
    return name === 'sin' ? sine : cosine;
  }
  const rising = multiples.reduce((all, [times, [exp]]) => all.mul(exp.pow(times)), Ratio.ONE);
  if (name === 'exp') return rising;
  const falling = name === 'sinh' ? rising.pow(-1).neg() : rising.pow(-1);
  return rising.add(falling).div(Ratio.constant(2));
}

const OF_Z = [EXP, SIN, COS].map((name) => Ratio.symbol(name));

/** The value of a symbol that makes `p` zero, if `p` is linear in it with a one-term factor. */
export function rootIn(p: Polynomial, name: string): Ratio | undefined {
  const [low, high] = p.span(name);
  const slope = p.coefficient(name, high);
  return high - low === 1 && slope.isUnit && !slope.symbols.includes(Z)
    ? Ratio.of(p.coefficient(name, low).neg().mul(slope.pow(-1)))
    : undefined;
}

/**
 * Solves z = value for one of its symbols: a = 2*eps*z/h, say. With that put in, terms that cancel
 * near z = 0 become one function of z.
 */
function inverse(atoms: Atoms, value: Ratio): Map<string, Ratio> {
  const values = new Map<string, Ratio>();
  let relation = value.sub(Ratio.symbol(Z)).top;
  for (const name of relation.symbols) {
    const meaning = atoms.meaningOf(name);
    const root = meaning.kind === 'call' && meaning.name === 'sqrt' && rootIn(relation, name);
    if (!root) continue;
    values.set(name, root);
    relation = atoms.toRatio(meaning.args[0]).sub(root.pow(2)).top;
    break;
  }
  for (const name of relation.symbols.filter((s) => s !== Z && !isPositive(s))) {
    const root = rootIn(relation, name);
    if (!root) continue;
    const solved = new Map([[name, root]]);
    values.forEach((known, key) => values.set(key, known.substitute(solved)));
    return values.set(name, root);
  }
  return new Map();
}

export class Argument {
  private readonly solved: Map<string, Ratio>;

  private constructor(
    private readonly atoms: Atoms,
    /** z, in the row's symbols. */
    readonly value: Ratio,
  ) {
    BASIC.forEach(atoms.toRatio);
    this.solved = inverse(atoms, value);
  }

  /** The largest z of which one of the operands, and those in proportion to it, are multiples. */
  static in(atoms: Atoms, ...roots: Expr[]): Argument | undefined {
    const operands = operandsIn(...roots)
      .map(atoms.toRatio)
      .filter((operand) => !operand.isZero);
    if (!operands.length) return undefined;
    const [first] = operands;
    const unit = operands
      .flatMap((operand) => operand.div(first).value ?? [])
      .reduce((common, multiple) => {
        const finer = common.gcd(multiple);
        return finer.d <= LARGEST_MULTIPLE ? finer : common;
      }, Rational.ONE);
    const isNegative = first.top.terms.every((term) => term.coefficient.sign < 0);
    return new Argument(atoms, first.mul(Ratio.constant(isNegative ? unit.neg() : unit)));
  }

  /** Functions of other arguments stay as they are. */
  express(value: Ratio): Ratio {
    const values = new Map(this.solved);
    for (const name of value.symbols) {
      const meaning = this.atoms.meaningOf(name);
      const operand = operandOf(meaning);
      const multiple = operand && this.atoms.toRatio(operand).div(this.value).value;
      if (meaning.kind === 'call' && multiple?.isInteger && multiple.abs().n <= LARGEST_MULTIPLE)
        values.set(name, ofMultiples(meaning.name, [[multiple.toNumber(), OF_Z]]));
    }
    return reduced(this.atoms, value.substitute(values));
  }

  /** Undoes `express`, for a value that is rational in z. */
  restore(value: Ratio): Ratio {
    return reduced(this.atoms, value.substitute(new Map([[Z, this.value]])));
  }
}
