import { PI, type Expr } from './expr.js';
import { applyFunction } from './functions.js';
import { compare, isComparison, isPiecewise } from './piecewise.js';

/** The value in doubles, by walking the tree. For values needed once; loops use printed code. */
export function evaluate(e: Expr, valueOf: (name: string) => number): number {
  if (isComparison(e))
    return compare(e.name, evaluate(e.args[0], valueOf), evaluate(e.args[1], valueOf));
  if (isPiecewise(e)) {
    const holds = evaluate(e.args[1], valueOf);
    return Number.isNaN(holds) ? NaN : evaluate(e.args[holds ? 0 : 2], valueOf);
  }
  switch (e.kind) {
    case 'number':
      return e.value.toNumber();
    case 'symbol':
      return e.name === PI ? Math.PI : valueOf(e.name);
    case 'negate':
      return -evaluate(e.operand, valueOf);
    case 'call':
      return applyFunction(e.name, evaluate(e.args[0], valueOf));
    case '+':
      return evaluate(e.left, valueOf) + evaluate(e.right, valueOf);
    case '-':
      return evaluate(e.left, valueOf) - evaluate(e.right, valueOf);
    case '*':
      return evaluate(e.left, valueOf) * evaluate(e.right, valueOf);
    case '/':
      return evaluate(e.left, valueOf) / evaluate(e.right, valueOf);
    case '^':
      return evaluate(e.left, valueOf) ** evaluate(e.right, valueOf);
  }
}
