/** Where an expression in x is not finite, and which parts of an equation can make an end singular. */
import { evaluate } from '../expression/evaluate.js';
import { div, ONE, product, type Expr } from '../expression/expr.js';
import { intervalBounds } from '../expression/interval.js';
import { stableForm } from '../expression/stable-forms.js';
import { isUnbounded } from '../../poles.js';
import { parameterLookup } from './parameters.js';
import { childrenOf, dependsOn, factorsOf, nodesOf, symbolsOf } from '../expression/traverse.js';
import { poleOf } from './jumps.js';
import { coefficientOf, isLinear, sourceOf } from './linear-form.js';
import { hasUnknown, isUnknown, unknownSymbol, X, type Problem } from './problem.js';

export type SingularityFinder = (
  from: number,
  to: number,
  parameters: Float64Array,
  /** True to find also where doubles alone give no value. */
  inDoubles?: boolean,
) => number | undefined;

// Bounds can stay in doubt on ever more pieces, as for 1/(x^2 - 2*x + 1). Only the pieces with the
// largest values are halved again, and past this much work the question is left to the solver.
const PIECES_KEPT = 8;
const NODES_VISITED = 4_000_000;
// Enough to place a point near 0 to its own last digit, not just to that of the ends.
const HALVINGS = 96;
// Values in more digits are dear, so a search with them ends after this many halvings that find no larger.
const PATIENCE = 12;

const nearIn = (from: number, to: number): number => 1e-14 * Math.max(Math.abs(from), Math.abs(to));

/** With `keepsSign`, a jump across zero counts too. The usual case costs one pass of bounds. */
export function singularityFinder(
  problem: Problem,
  typed: Expr,
  keepsSign = false,
): SingularityFinder {
  const e = stableForm(typed);
  const bounds = intervalBounds(e, X, [...problem.parameters.keys()]);
  const inDoubt = (from: number, to: number, parameters: Float64Array): boolean => {
    const { low, high } = bounds(from, to, parameters);
    return !Number.isFinite(low) || !Number.isFinite(high);
  };
  const isFault = (
    valueAt: (x: number) => number,
    x: number,
    from: number,
    to: number,
  ): boolean => {
    const near = nearIn(from, to);
    if (isUnbounded(valueAt, x, from, to)) return true;
    return (
      keepsSign && x - near > from && x + near < to && valueAt(x - near) * valueAt(x + near) < 0
    );
  };
  const search = (
    valueAt: (x: number) => number,
    patience: number,
    ...[from, to, parameters]: Parameters<SingularityFinder>
  ): number | undefined => {
    let pieces = [{ low: from, high: to, middle: from / 2 + to / 2, size: 0 }];
    const halvings = Math.min(HALVINGS, NODES_VISITED / (2 * PIECES_KEPT * e.size));
    for (let level = 0, largest = 0, grown = 0; level < halvings; level++) {
      pieces = pieces
        .flatMap(({ low, high, middle }) => [
          [low, middle],
          [middle, high],
        ])
        .filter(([low, high]) => inDoubt(low, high, parameters))
        .map(([low, high]) => {
          const middle = low / 2 + high / 2;
          const size = Math.abs(valueAt(middle));
          return { low, high, middle, size: size <= Number.MAX_VALUE ? size : Number.MAX_VALUE };
        })
        .sort((p, q) => q.size - p.size)
        .slice(0, PIECES_KEPT);
      if (pieces.length === 0) return undefined;
      const { size, middle } = pieces[0];
      if (size === Number.MAX_VALUE && isUnbounded(valueAt, middle, from, to)) return middle;
      if (size > 1.01 * largest) [largest, grown] = [size, level];
      if (level - grown > patience) break;
    }
    const near = nearIn(from, to);
    return pieces
      .map(({ middle }) => (Math.abs(middle) < near / 10 ? 0 : middle))
      .find((x) => isFault(valueAt, x, from, to));
  };
  return (from, to, parameters, inDoubles) => {
    if (!inDoubt(from, to, parameters)) return undefined;
    const lookup = parameterLookup(problem, parameters);
    const roughly = (x: number): number => evaluate(e, (name) => (name === X ? x : lookup(name)));
    const truly = (x: number): number => bounds.valueAt(x, parameters);
    const x = search(roughly, HALVINGS, from, to, parameters);
    // What doubles take for a pole may be cancellation, or an overflow inside.
    return x === undefined || inDoubles || isFault(truly, x, from, to)
      ? x
      : search(truly, PATIENCE, from, to, parameters);
  };
}

/** The largest parts that hold no unknown. A divisor gives its reciprocal. */
const knownParts = (residual: Expr): Expr[] =>
  nodesOf(residual)
    .filter(hasUnknown)
    .flatMap((e) =>
      childrenOf(e).map((part, i) => (e.kind === '/' && i === 1 ? div(ONE, part) : part)),
    )
    .filter((part) => !hasUnknown(part));

/** An end is singular for an equation if one of these has a pole there. `highest` is its own derivative. */
export function singularParts(residual: Expr, highest: string): Expr[] {
  if (!dependsOn(residual, X)) return [];
  const mayHavePole = (part: Expr): boolean =>
    nodesOf(part).some((e) => dependsOn(poleOf(e) ?? ONE, X));
  const { above } = factorsOf(coefficientOf(residual, highest));
  const parts = !mayHavePole(residual)
    ? []
    : isLinear(residual)
      ? [
          sourceOf(residual),
          ...[...symbolsOf(residual)]
            .filter(isUnknown)
            .map((name) => coefficientOf(residual, name)),
        ]
      : knownParts(residual);
  return [div(ONE, product(above.filter((factor) => !hasUnknown(factor)))), ...parts].filter(
    mayHavePole,
  );
}

export const singularPartsOf = (problem: Problem): Expr[][] =>
  problem.equations.map(({ residual, unknown }) =>
    singularParts(residual, unknownSymbol(problem.unknowns[unknown].order, undefined, unknown)),
  );
