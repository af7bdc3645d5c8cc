/** The row as a fit sees it, and what it leaves of a function. */
import { add, div, mul, num, ONE, sub, sum, sym, ZERO } from '../../language/expression/expr.js';
import type { Expr } from '../../language/expression/expr.js';
import { Rational } from '../../language/expression/rational.js';
import { substitute, symbolsOf } from '../../language/expression/traverse.js';
import { canonicalName, quoted } from '../../language/input/names.js';
import { inliner } from '../../optimise/named-values.js';
import { Atoms, tidy } from '../algebra/atoms.js';
import { isStep } from '../algebra/collect.js';
import { allVanish } from '../algebra/exponentials.js';
import { atPoint, nthDerivative } from '../cells/cell-function.js';
import type { Context } from '../context/context.js';
import { listOf, mapParts, partsFrom, type Parts } from '../declaration/parts.js';
import type { Declaration } from '../declaration/schema.js';
import { isCoefficient, mapPoints, NODES, stepTowards } from '../declaration/symbols.js';
import { UNKNOWN, valueAt } from '../declaration/symbols.js';
import { refuseAt } from '../declaration/vocabulary.js';
import { leftSide } from '../rows/equation.js';

export type Fit = NonNullable<Declaration['fit']>;

/** A piece of a switching row that holds no factor cannot be fitted, so one that does stands in for it. */
function withFittedPiecesAlone(parts: Parts, context: Context): Parts {
  const read = symbolsOf(...listOf(parts));
  const indicator = [...context.switches.conditions.keys()].find((symbol) => read.has(symbol));
  if (!indicator) return parts;
  const pieces = [ONE, ZERO]
    .map((value) =>
      mapParts(parts, (part) => tidy(substitute(part, new Map([[indicator, value]])))),
    )
    .filter((piece) =>
      context.vocabulary.factors.some((name) => symbolsOf(...listOf(piece)).has(name)),
    )
    .map((piece) => withFittedPiecesAlone(piece, context));
  const [then = parts, otherwise = then] = pieces;
  return partsFrom((part) =>
    tidy(add(otherwise[part], mul(sym(indicator), sub(then[part], otherwise[part])))),
  );
}

export class FittedRow {
  readonly parts: Parts;
  readonly functions: readonly Expr[];
  private readonly held: Map<string, Expr>;

  /** `absent` names the coefficients that are 0 during the fit. */
  constructor(
    stated: Parts,
    functions: readonly Expr[],
    private readonly absent: readonly string[],
    private readonly fit: Fit,
    private readonly context: Context,
  ) {
    const { vocabulary, definitions, used } = context;
    const settable = ['a', 'b', ...vocabulary.options.map(({ name }) => name)];
    const equation = absent.includes('f') ? [] : [leftSide(0, context.declaration)];
    const inRow = symbolsOf(
      ...[...listOf(stated), ...functions, ...equation].map(definitions.inlined),
    );
    this.held = new Map(
      Object.entries(fit.with ?? {}).map(([key, text]) => {
        const [name, path] = [canonicalName(key) ?? key, ['fit', 'with', key]];
        if (!settable.includes(name))
          refuseAt(path, `${quoted(key)} is not one of ${settable.join(', ')}`, true);
        if ([...inRow].some((symbol) => symbol.split(/['[]/)[0] === name)) used.add(path.join('.'));
        return [name, vocabulary.plain(text, path)];
      }),
    );
    // A rate that the functions name keeps its name, if the fit does not change what it means.
    const named = symbolsOf(...functions);
    const isKept = (symbol: string): boolean =>
      named.has(symbol) &&
      (fit.at ?? 'node') === 'node' &&
      [...symbolsOf(definitions.inlined(sym(symbol)))].every(
        (name) => !isStep(name) && !this.held.has(name) && !/['[]/.test(name),
      );
    const inline = inliner(definitions.all.filter(({ symbol }) => !isKept(symbol)));
    const atoms = new Atoms();
    const frozen = mapParts(stated, (part) => atoms.tidy(this.duringFit(inline(part))));
    this.parts = withFittedPiecesAlone(frozen, context);
    this.functions = functions.map(inline);
  }

  /** What the row leaves of a function, whose x is 0 this many steps before the node. */
  residualOn(solution: Expr, shift = 0): Expr {
    const { unequal } = this.context;
    const [before, after] = [NODES[0], NODES[2]].map((at) => sym(stepTowards(at, unequal)));
    const pointAt = (at: Rational): Expr =>
      add(mul(num(shift), before), mul(num(at), sym(stepTowards(at, unequal))));
    const [previous, here, next] = NODES.map((at) => atPoint(solution, pointAt(at)));
    const span = add(before, after);
    const bend = add(div(sub(previous, here), before), div(sub(next, here), after));
    const { diffusion, convection, reaction, source } = this.parts;
    const isHomogeneous = this.absent.includes('f') || this.solves(solution);
    const right = mapPoints(source, ({ name, primes, at }) => {
      if (name !== 'f') return undefined;
      const offset = at as Rational;
      return isHomogeneous
        ? ZERO
        : atPoint(this.sourceOf(solution, primes, offset), pointAt(offset));
    });
    const left = sum([
      mul(diffusion, div(mul(num(2), bend), span)),
      mul(convection, div(sub(next, previous), span)),
      mul(reaction, here),
    ]);
    return sub(left, right);
  }

  private duringFit(e: Expr): Expr {
    const isFrozen = this.fit.coefficients !== 'varying';
    return mapPoints(e, ({ name, primes }) => {
      const value = this.absent.includes(name) ? ZERO : this.held.get(name);
      if (!isCoefficient(name) || (name === 'f' && !value)) return value;
      if (!value && !isFrozen) return undefined;
      return primes ? ZERO : (value ?? sym(name));
    });
  }

  /** The derivative of f, at an offset, for which the function solves the equation. */
  private sourceOf(solution: Expr, order: number, at: Rational): Expr {
    const placed = mapPoints(leftSide(order, this.context.declaration), ({ name, primes }) =>
      isCoefficient(name) ? valueAt(name, primes, at) : undefined,
    );
    return mapPoints(this.duringFit(placed), ({ name, primes }) =>
      name === UNKNOWN ? nthDerivative(solution, primes) : undefined,
    );
  }

  /** True if f is 0 for it, which a root that keeps its name would hide. */
  private solves(solution: Expr): boolean {
    if (this.fit.coefficients === 'varying') return false;
    const source = this.context.definitions.inlined(this.sourceOf(solution, 0, Rational.ZERO));
    return allVanish(new Atoms(), [source]);
  }
}
