/** Whether numbers and parameters are so large or small that a plain product may leave the range of doubles. */
import type { Expr } from '../../expression/expr.js';
import { childrenOf, memoised, nodesOf, symbolsOf } from '../../expression/traverse.js';

/** As powers of ten: the least and the most that the factors may come to, grouped in any way. */
type Span = readonly [low: number, high: number];

/** A factor above this may bring back what has underflowed, and one below that is near to doing so. */
const [HIGHEST, LOWEST] = [100, -250];
const LEVEL: Span = [0, 0];

const raised = ([low, high]: Span, power: number): Span =>
  power < 0 ? [high * power, low * power] : [low * power, high * power];

/** What varies counts as 1. */
export function leavesRange(
  roots: readonly Expr[],
  definitions: ReadonlyMap<string, Expr>,
): boolean {
  const named = new Map<string, Span>();
  const spanOf = memoised<Span>((e, recurse) => {
    if (e.kind === 'symbol') return named.get(e.name) ?? LEVEL;
    if (e.kind === 'number') {
      const size = e.value.isZero ? 0 : Math.log10(Math.abs(e.value.toNumber()));
      return [Math.min(size, 0), Math.max(size, 0)];
    }
    const spans = childrenOf(e).map(recurse);
    if (e.kind === '^')
      // High powers are watched in any case.
      return e.right.kind === 'number' ? raised(spans[0], e.right.value.toNumber()) : spans[0];
    if (e.kind === '*' || e.kind === '/') {
      const [low, high] = raised(spans[1], e.kind === '*' ? 1 : -1);
      return [spans[0][0] + low, spans[0][1] + high];
    }
    if (e.kind === 'call' && /^(exp|cosh?|sech|log|sign|erfc|logistic|<=?)$/.test(e.name))
      return LEVEL;
    return [Math.min(...spans.map(([low]) => low)), Math.max(...spans.map(([, high]) => high))];
  });
  const define = (name: string): void => {
    const definition = definitions.get(name);
    if (!definition || named.has(name)) return;
    named.set(name, LEVEL);
    symbolsOf(definition).forEach(define);
    named.set(name, spanOf(definition));
  };
  symbolsOf(...roots).forEach(define);
  return nodesOf(...roots)
    .map((e) => spanOf(e))
    .some(([low, high]) => low < LOWEST || high > HIGHEST);
}
