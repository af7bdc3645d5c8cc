/** Bounds of an expression over a range of one symbol. */
import { compileBounds, type Bounds, type BoundsProgram } from './bounds.js';
import { PI, type Expr } from './expr.js';
import { RECIPROCALS } from './functions.js';
import { childrenOf, memoised } from './traverse.js';

/** Every symbol but `variable` is the input at its place in `names`. */
export function boundsProgram(
  root: Expr,
  variable: string,
  names: readonly string[],
): BoundsProgram {
  const steps: BoundsProgram[number][] = [];
  const step = (name: string, ...operands: number[]): number => steps.push([name, ...operands]) - 1;
  memoised<number>((e, recurse) => {
    if (e.kind === 'number') return step('number', e.value.toNumber());
    if (e.kind === 'symbol') {
      if (e.name === PI) return step('number', Math.PI);
      return e.name === variable ? step('variable') : step('input', names.indexOf(e.name));
    }
    const operands = childrenOf(e).map(recurse);
    if (e.kind !== 'call') return step(e.kind, ...operands);
    const base = RECIPROCALS.get(e.name);
    return base ? step('/', step('number', 1), step(base, ...operands)) : step(e.name, ...operands);
  })(root);
  return steps;
}

export const intervalBounds = (root: Expr, variable: string, names: readonly string[]): Bounds =>
  compileBounds(boundsProgram(root, variable, names));
