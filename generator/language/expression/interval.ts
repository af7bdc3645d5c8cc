/** Bounds of an expression over a range of one symbol. */
import { compileBounds, type Bounds, type BoundsProgram } from '../digits/bounds.js';
import { PI, type Expr } from './expr.js';
import { numberStep } from './formula-of.js';
import { RECIPROCALS } from './functions.js';
import { isComparison, isPiecewise, linksOf } from './piecewise.js';
import { childrenOf, memoised } from './traverse.js';

/** Every symbol but `variable` is the input at its place in `names`. */
export function boundsProgram(
  root: Expr,
  variable: string,
  names: readonly string[],
): BoundsProgram {
  const steps: BoundsProgram[number][] = [];
  const step = (name: string, ...operands: number[]): number => steps.push([name, ...operands]) - 1;
  const isVariable = (e: Expr): boolean => e.kind === 'symbol' && e.name === variable;

  /** `range` is the step that gives the variable, where a piece sees only part of it. */
  const compiler = (range?: number): ((e: Expr) => number) =>
    memoised<number>((e, recurse) => {
      if (e.kind === 'number') return step(...numberStep(e.value));
      if (e.kind === 'symbol') {
        if (e.name === PI) return step('pi', Math.PI);
        return isVariable(e) ? (range ?? step('variable')) : step('input', names.indexOf(e.name));
      }
      if (isPiecewise(e) && isComparison(e.args[1])) {
        const links = linksOf(e.args[1]);
        const piece = (value: Expr, holds: boolean): number => {
          let part = range;
          // Where a chain fails, nothing is known of any one link.
          for (const { args } of holds || links.length === 1 ? links : []) {
            const side = args.findIndex(isVariable);
            if (side < 0) continue;
            const rule = (side === 0) === holds ? 'below' : 'above';
            part = step(rule, part ?? recurse(args[side]), recurse(args[1 - side]));
          }
          return part === range ? recurse(value) : compiler(part)(value);
        };
        return step(e.name, piece(e.args[0], true), recurse(e.args[1]), piece(e.args[2], false));
      }
      const operands = childrenOf(e).map(recurse);
      if (e.kind !== 'call') return step(e.kind, ...operands);
      const base = RECIPROCALS.get(e.name);
      return base
        ? step('/', step('number', 1), step(base, ...operands))
        : step(e.name, ...operands);
    });
  compiler()(root);
  return steps;
}

export const intervalBounds = (root: Expr, variable: string, names: readonly string[]): Bounds =>
  compileBounds(boundsProgram(root, variable, names));
