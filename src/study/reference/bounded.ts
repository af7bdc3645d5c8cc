/** Evaluation with a running bound on the rounding error, to tell a wrong formula from a noisy one. */
import { PI, type Expr } from '../../../generator/language/expression/expr.js';
import { applyFunction } from '../../../generator/language/expression/functions.js';
import { childrenOf, memoised } from '../../../generator/language/expression/traverse.js';

export interface Bounded {
  readonly value: number;
  readonly error: number;
}

/** How far a function can move when its argument moves within its bound. */
function spread(f: (x: number) => number, { value, error }: Bounded): number {
  if (error === 0) return 0;
  const changes = [value - error, value + error].map((x) => Math.abs(f(x) - f(value)));
  return Math.max(0, ...changes.filter((change) => !Number.isNaN(change)));
}

function operate(e: Expr, [p, q]: readonly Bounded[]): [value: number, inherited: number] {
  switch (e.kind) {
    case 'negate':
      return [-p.value, p.error];
    case '+':
      return [p.value + q.value, p.error + q.error];
    case '-':
      return [p.value - q.value, p.error + q.error];
    case '*':
      return [p.value * q.value, Math.abs(p.value) * q.error + Math.abs(q.value) * p.error];
    case '/': {
      const value = p.value / q.value;
      return [value, (p.error + Math.abs(value) * q.error) / Math.abs(q.value)];
    }
    case '^':
      return [p.value ** q.value, spread((x) => x ** q.value, p) + spread((x) => p.value ** x, q)];
    case 'call': {
      const f = (x: number): number => applyFunction(e.name, x);
      return [f(p.value), spread(f, p)];
    }
    default:
      return [e.kind === 'number' ? e.value.toNumber() : Math.PI, 0];
  }
}

export function evaluateBounded(root: Expr, valueOf: (name: string) => Bounded): Bounded {
  return memoised<Bounded>((e, recurse) => {
    if (e.kind === 'symbol' && e.name !== PI) return valueOf(e.name);
    const [value, inherited] = operate(e, childrenOf(e).map(recurse));
    const isExact = e.kind === 'number' && e.value.isInteger;
    // An overflow is harmless in 1/cosh(1000), and shows in the value where it is not.
    if (isExact || !Number.isFinite(value)) return { value, error: 0 };
    return { value, error: inherited + Number.EPSILON * Math.abs(value) };
  })(root);
}
