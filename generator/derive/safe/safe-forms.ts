/**
 * Rewrites expressions so that they neither cancel near z = 0 nor overflow for large z. Each is split
 * into plain factors times functions of z alone, and each such function gets code of its own.
 */
import { Argument, isFunctionOfZ, isInZ, operandsIn, Z } from '../algebra/argument.js';
import { Atoms } from '../algebra/atoms.js';
import { collected } from '../algebra/collect.js';
import { familiar } from '../algebra/hyperbolic-form.js';
import type { Polynomial } from '../algebra/polynomial.js';
import { Ratio } from '../algebra/ratio.js';
import { reduced } from '../algebra/square-identities.js';
import { call, div, mul, num, sum, sym, type Expr } from '../../language/expression/expr.js';
import { printText } from '../../language/expression/print-text.js';
import { Rational } from '../../language/expression/rational.js';
import {
  childrenOf,
  substitute,
  termsOf,
  withChildren,
} from '../../language/expression/traverse.js';
import type { BranchingFunction } from '../../optimise/branching.js';
import { LOCAL } from '../../optimise/program.js';
import type { Pole } from '../declaration/scheme.js';
import { divisorPoles, polesOf } from './poles.js';
import { quotientOf, seriesOf } from './quotient.js';
import { safeFunction } from './safe-function.js';

const isPure = (p: Polynomial): boolean => p.symbols.every(isInZ);

// The same few functions serve many schemes, and checking one takes a tenth of a second.
const CHECKED = new Map<string, BranchingFunction>();

export class SafeForms {
  readonly functions: Record<string, BranchingFunction> = {};
  private readonly found: Pole[] = [];
  private readonly results: Expr[] = [];
  private readonly names = new Map<string, string>();
  private readonly atoms = new Atoms();

  /** The functions are called `prefix`, followed by a number. */
  constructor(private readonly prefix: string) {}

  /** The poles of all that has been rewritten, with `inline` applied so that no name hides one. */
  poles(inline: (e: Expr) => Expr): Pole[] {
    const found = this.found.map((pole) => ({ ...pole, argument: inline(pole.argument) }));
    const all = [...found, ...divisorPoles(this.results.map(inline))];
    return [...new Map(all.map((p) => [`${printText(p.argument)} ${p.at}`, p])).values()];
  }

  rewrite(e: Expr): Expr {
    const result = this.safe(e);
    this.results.push(result);
    return result;
  }

  /** A function of `Z` over its leading term, at this argument. */
  overLeadingTerm(value: Ratio, z: Expr): Expr {
    return call(LOCAL + this.named(value)[1], z);
  }

  /** A divisor that mixes z with other symbols has no such form, and is made safe on its own. */
  private inZ(symbol: string, argument: Argument): Ratio | undefined {
    const value = argument.express(this.atoms.toRatio(this.atoms.meaningOf(symbol)));
    return value.bottom.every(isPure) ? value : undefined;
  }

  private safe(e: Expr): Expr {
    if (!operandsIn(e).length) return e;
    const { atoms } = this;
    const polynomial = atoms.toPolynomial(e);
    const meanings = polynomial.symbols.map(atoms.meaningOf);
    for (const [k, symbol] of polynomial.symbols.entries()) {
      const argument = operandsIn(meanings[k]).length && Argument.in(atoms, meanings[k], e);
      if (argument && this.inZ(symbol, argument)?.symbols.some(isFunctionOfZ))
        return this.separated(polynomial, argument);
    }
    return collected(polynomial, (symbol) => {
      const meaning = atoms.meaningOf(symbol);
      return withChildren(
        meaning,
        childrenOf(meaning).map((child) => this.safe(child)),
      );
    });
  }

  /** Takes out the functions of one argument. Their factors may hold those of others. */
  private separated(polynomial: Polynomial, argument: Argument): Expr {
    const { atoms } = this;
    const values = new Map(
      polynomial.symbols.map((symbol) => [
        symbol,
        this.inZ(symbol, argument) ?? Ratio.symbol(symbol),
      ]),
    );
    const whole = reduced(atoms, Ratio.of(polynomial).substitute(values));
    const factors = new Map<string, Ratio>();
    for (const [outer, inner] of whole.top.groupedBy((symbol) => !isInZ(symbol))) {
      const [rational, name] = this.split(Ratio.of(inner, whole.bottom), argument);
      const factor = argument.restore(rational.mul(Ratio.of(outer)));
      factors.set(name, factor.add(factors.get(name) ?? Ratio.ZERO));
    }
    const z = this.safe(atoms.toExpr(argument.value));
    const written = (name: string): Expr =>
      this.safe(atoms.toExpr(factors.get(name) ?? Ratio.ZERO));
    const fitted = [...factors.keys()].filter(Boolean);
    return sum([
      ...fitted.map((name) => mul(written(name), call(LOCAL + name, z))),
      ...termsOf(written('')),
    ]);
  }

  /** A function of z as a rational one times a named one that is 1 at z = 0, if any is needed. */
  private split(value: Ratio, argument: Argument): [rational: Ratio, name: string] {
    if (!value.symbols.some(isFunctionOfZ)) return [value, ''];
    const [leading, name] = this.named(value);
    const z = this.atoms.toExpr(argument.value);
    this.found.push(...polesOf(value.div(leading)).map((at) => ({ argument: z, at })));
    return [leading, name];
  }

  private named(value: Ratio): [leading: Ratio, name: string] {
    const [top, bottom] = seriesOf(quotientOf(value));
    const leading = Ratio.constant(top.terms[0].div(bottom.terms[0])).mul(
      Ratio.symbol(Z, top.start - bottom.start),
    );
    const unit = value.div(leading);
    const { form, scale } = familiar(this.atoms, unit);
    const formula = printText(
      substitute(
        form,
        new Map([[Z, div(mul(num(Rational.of(scale.n)), sym('z')), num(Rational.of(scale.d)))]]),
      ),
    );
    if (!this.names.has(formula)) {
      const source = CHECKED.get(formula) ?? safeFunction(quotientOf(unit), formula);
      CHECKED.set(formula, source);
      this.functions[`${this.prefix}${this.names.size}`] = source;
      this.names.set(formula, `${this.prefix}${this.names.size}`);
    }
    return [leading, this.names.get(formula) as string];
  }
}
