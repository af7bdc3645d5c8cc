import { PI, type Expr } from './expr.js';
import { applyFunction } from './functions.js';

/** The value in doubles, by walking the tree. For values needed once; loops use printed code. */
export function evaluate(e: Expr, valueOf: (name: string) => number): number {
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
