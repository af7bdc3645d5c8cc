/** The truncation error of a row as a series in the step, for variable coefficients. */
import { Atoms } from '../algebra/atoms.js';
import { isStep } from '../algebra/collect.js';
import { expansion, withEnoughTerms } from '../algebra/expansion.js';
import { STEP_RATIO } from '../algebra/positive-symbols.js';
import { Polynomial, type Term } from '../algebra/polynomial.js';
import { Ratio } from '../algebra/ratio.js';
import { Series, taylorFactor } from '../algebra/series.js';
import { rationalised, reduced, vanishes } from '../algebra/square-identities.js';
import type { Context } from '../context/context.js';
import { leftSide } from '../rows/equation.js';
import { listOf, type Parts } from '../declaration/parts.js';
import { LayerfitError } from '../../errors.js';
import { ONE, ZERO, type Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { nodesOf, symbolsOf } from '../../language/expression/traverse.js';
import { STEP, STEP_AFTER, STEP_BEFORE } from '../declaration/scheme.js';
import { isCoefficient, mapPoints, pointOf, symbolAt, UNKNOWN } from '../declaration/symbols.js';

export interface ErrorTerm {
  /** The term is `factor * h^power`, for the row scaled so that its source tends to f. */
  readonly power: number;
  readonly factor: Ratio;
}

/** With the ratio of the steps written out. */
export const inSteps = (value: Ratio): Ratio =>
  value.substitute(
    new Map([[STEP_RATIO, Ratio.symbol(STEP_AFTER).div(Ratio.symbol(STEP_BEFORE))]]),
  );

function isMoved(symbol: string): boolean {
  const { name, at } = pointOf(symbol);
  return isCoefficient(name) && typeof at !== 'string' && !at.isZero;
}

function isMovedRoot(e: Expr): boolean {
  const symbols = e.kind === 'call' && e.name === 'sqrt' ? [...symbolsOf(e)] : [];
  return symbols.some(isMoved) && !symbols.some(isStep);
}

export class Truncation {
  private readonly after: Ratio;
  private knownWeight?: ErrorTerm;
  private readonly errors = new Map<number, Series>();

  constructor(
    readonly atoms: Atoms,
    private readonly parts: Parts,
    private readonly context: Context,
    /** A coefficient that is taken to be 0 in the terms. */
    private readonly absent?: string,
  ) {
    this.after = context.unequal ? Ratio.symbol(STEP_RATIO) : Ratio.ONE;
  }

  /** The leading term of the source when f is 1. */
  get weight(): ErrorTerm {
    const source = mapPoints(this.parts.source, ({ name, primes }) =>
      name === 'f' ? (primes ? ZERO : ONE) : undefined,
    );
    if (this.atoms.toRatio(source).isZero)
      throw new LayerfitError('invalid-scheme', 'the weights of f in the row add up to 0');
    return (this.knownWeight ??= this.leadingTermOf(source));
  }

  /** The leading term of any expression in the row's symbols. */
  leadingTermOf(e: Expr): ErrorTerm {
    return withEnoughTerms(4, (length) => {
      const series = this.expand(length)(e);
      return { factor: this.simplest(series.leading), power: series.start };
    });
  }

  private restricted({ top }: Ratio): Ratio {
    const isAbsent = (symbol: string): boolean =>
      pointOf(symbol.replace(/^~(?:abs|sign)\((.*)\)$/, '$1')).name === this.absent;
    const stays = ({ monomial }: Term): boolean => !monomial.some(([s, k]) => k > 0 && isAbsent(s));
    return Ratio.of(this.absent ? Polynomial.of(top.terms.filter(stays)) : top);
  }

  private simplest(value: Ratio): Ratio {
    return rationalised(this.atoms, reduced(this.atoms, value));
  }

  /** The terms that are not 0, lowest first, up to the power `last`. */
  *terms(last = Infinity): Generator<ErrorTerm> {
    const weight = this.weight;
    const start = withEnoughTerms(4, (length) => this.error(length).start);
    for (let power = start; power - weight.power <= last; power++) {
      const term = withEnoughTerms(4, (length) => this.error(length).at(power));
      const sources = term.symbols.filter((symbol) => pointOf(symbol).name === 'f');
      const onSolution = term.substitute(
        new Map(
          sources.map((f) => [
            f,
            this.atoms.toRatio(leftSide(pointOf(f).primes, this.context.declaration)),
          ]),
        ),
      );
      if (!vanishes(this.atoms, this.restricted(onSolution)))
        yield {
          power: power - weight.power,
          factor: this.simplest(onSolution.div(weight.factor)),
        };
    }
  }

  get leading(): ErrorTerm {
    const [first] = this.terms();
    return first;
  }

  private taylor(name: string, primes: number, at: Rational, length: number): Series {
    const over = Ratio.constant(at).mul(at.sign > 0 ? this.after : Ratio.ONE);
    const terms = Array.from({ length }, (_, k) =>
      taylorFactor(over, k).mul(Ratio.symbol(symbolAt(name, primes + k))),
    );
    return Series.of(0, terms, length);
  }

  private expand(length: number): (e: Expr) => Series {
    const { atoms } = this;
    const steps = new Map([
      [STEP_BEFORE, Ratio.ONE],
      [STEP_AFTER, this.after],
      [STEP, Ratio.ONE.add(this.after).div(Ratio.constant(2))],
    ]);
    const stepSeries = (symbol: string): Series | undefined => {
      const share = steps.get(symbol);
      return share && Series.of(1, [share]);
    };
    const sampleSeries = (symbol: string): Series | undefined => {
      const { name, primes, at } = pointOf(symbol);
      return isMoved(symbol) ? this.taylor(name, primes, at as Rational, length) : undefined;
    };
    const whole = expansion(atoms, (symbol) => stepSeries(symbol) ?? sampleSeries(symbol), length);
    const held = expansion(atoms, stepSeries, length);
    // A root of coefficients off the node has a swollen series. In the series in the steps alone,
    // with the coefficients held, such roots mostly cancel.
    const inTurn = (e: Expr): Series => {
      const outer = held(e);
      const end = Math.min(outer.end, outer.start + length);
      let total = Series.of(end, [], end);
      for (let power = outer.start; power < end; power++) {
        const factor = whole(atoms.toExpr(this.simplest(outer.at(power))));
        total = total.add(factor.mul(Series.of(power, [Ratio.ONE])));
      }
      return total;
    };
    return (e) => (nodesOf(e).some(isMovedRoot) ? inTurn(e) : whole(e));
  }

  private error(length: number): Series {
    const known = this.errors.get(length);
    if (known) return known;
    const [before, next] = [-1, 1].map((at) =>
      this.taylor(UNKNOWN, 0, Rational.of(at), length + 2),
    );
    const here = Series.constant(Ratio.symbol(UNKNOWN));
    const over = (steps: Ratio): Series => Series.of(-1, [steps.pow(-1)]);
    const span = over(Ratio.ONE.add(this.after));
    const bend = next
      .sub(here)
      .mul(over(this.after))
      .sub(here.sub(before).mul(over(Ratio.ONE)));
    const operands = [bend.mul(span).scale(Ratio.constant(2)), next.sub(before).mul(span), here];
    const error = listOf(this.parts)
      .map(this.expand(length))
      .map((part, k) => part.mul(operands[k] ?? Series.constant(Ratio.constant(-1))))
      .reduce((total, term) => total.add(term));
    this.errors.set(length, error);
    return error;
  }
}
