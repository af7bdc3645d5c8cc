/** A value chosen by a comparison. Both are calls in the tree, so every traversal carries them. */
import { call, isNumber, ONE, ZERO, type Expr } from './expr.js';

export const PIECEWISE = 'piecewise';

type Call<Name, Args> = Expr & { readonly kind: 'call'; readonly name: Name; readonly args: Args };
export type Comparison = Call<'<' | '<=', readonly [left: Expr, right: Expr]>;
export type Piecewise = Call<
  typeof PIECEWISE,
  readonly [then: Expr, condition: Expr, otherwise: Expr]
>;

export const piecewise = (then: Expr, condition: Expr, otherwise: Expr): Expr =>
  call(PIECEWISE, then, condition, otherwise);

export const less = (left: Expr, right: Expr, orEqual = false): Expr =>
  call(orEqual ? '<=' : '<', left, right);

export const isPiecewise = (e: Expr): e is Piecewise => e.kind === 'call' && e.name === PIECEWISE;

export const isComparison = (e: Expr): e is Comparison =>
  e.kind === 'call' && (e.name === '<' || e.name === '<=');

/** 1 or 0, and NaN if a side is, so that an undefined condition chooses no piece. */
export function compare(relation: Comparison['name'], left: number, right: number): number {
  if (Number.isNaN(left) || Number.isNaN(right)) return NaN;
  return Number(relation === '<' ? left < right : left <= right);
}

/** The chain a < b < c as one comparison: 0 < a value that is 1 where every link holds. */
export function chain(links: readonly Expr[]): Expr {
  if (links.length === 1) return links[0];
  return less(
    ZERO,
    links.reduceRight((rest, link) => piecewise(rest, link, ZERO), ONE),
  );
}

/** The links that `chain` joined, or the comparison alone. */
export function linksOf(condition: Comparison): Comparison[] {
  const links: Comparison[] = [];
  let rest: Expr = condition.args[1];
  while (isPiecewise(rest) && isNumber(rest.args[2], 0)) {
    const link = rest.args[1];
    if (!isComparison(link) || link.args[0] !== (links.at(-1)?.args[1] ?? link.args[0])) break;
    links.push(link);
    rest = rest.args[0];
  }
  const isChain = condition.name === '<' && isNumber(condition.args[0], 0) && isNumber(rest, 1);
  return isChain && links.length > 1 ? links : [condition];
}

/** The pieces in the order in which they are tried. */
export function piecesOf(e: Expr): { cases: { value: Expr; condition: Expr }[]; otherwise: Expr } {
  const cases = [];
  for (; isPiecewise(e); e = e.args[2]) cases.push({ value: e.args[0], condition: e.args[1] });
  return { cases, otherwise: e };
}
