/** Where huge terms balance. cosh(x/w)/cosh(1/w) has a layer at 1, though neither argument is small there. */
import {
  add,
  call,
  div,
  mul,
  isNegated,
  neg,
  pow,
  num,
  sub,
  ZERO,
  type Expr,
} from '../../../language/expression/expr.js';
import { areEqual } from '../../../language/expression/modular.js';
import { less } from '../../../language/expression/piecewise.js';
import { childrenOf, dependsOn, termsOf } from '../../../language/expression/traverse.js';
import { X } from '../../../language/problem/problem.js';

/** A part that is about exp(exponent) where that is large. If it `vanishes`, also where it is small. */
interface Growth {
  readonly exponent: Expr;
  readonly vanishes: boolean;
}

export interface Balance {
  /** 0 where two terms are of one size. */
  readonly difference: Expr;
  /** Where they are so far from 1 that their own arguments tell nothing. */
  readonly condition: Expr;
}

const HUGE = num(40);
// Each is set against all the others.
const MOST_GROWTHS = 4;

const growing = (exponent: Expr): Growth => ({ exponent, vanishes: false });
const fading = (exponent: Expr): Growth => ({ exponent, vanishes: true });
const hyperbolic = (u: Expr): Growth[] => [u, neg(u)].map(growing);
const raised = (growths: readonly Growth[], power: Expr): Growth[] =>
  growths.map(({ exponent, vanishes }) => ({
    exponent: mul(power, exponent),
    vanishes: vanishes || isNegated(power),
  }));

const FUNCTION_GROWTHS: Readonly<Record<string, (u: Expr) => Growth[]>> = {
  exp: (u) => [fading(u)],
  expm1: (u) => [growing(u)],
  logistic: (u) => [fading(u)],
  erfc: (u) => [fading(neg(pow(u, num(2))))],
  sinh: hyperbolic,
  cosh: hyperbolic,
  sech: (u) => hyperbolic(u).map(({ exponent }) => fading(exponent)),
  csch: (u) => hyperbolic(u).map(({ exponent }) => fading(exponent)),
  sqrt: (u) => raised(growthsOf(u), div(num(1), num(2))),
  abs: (u) => growthsOf(u),
};

function allGrowthsOf(e: Expr): Growth[] {
  const [u, v] = childrenOf(e);
  if (e.kind === 'call') return FUNCTION_GROWTHS[e.name]?.(u) ?? [];
  if (e.kind === '^')
    return v.size > 2 || dependsOn(v, X)
      ? [fading(mul(v, call('log', u)))]
      : raised(growthsOf(u), v);
  if (e.kind === '+' || e.kind === '-') {
    const terms = termsOf(e).map(growthsOf);
    const vanishes = terms.every((growths) => growths.length > 0);
    return terms.flat().map((one) => ({ ...one, vanishes: vanishes && one.vanishes }));
  }
  if (e.kind !== '*' && e.kind !== '/') return u ? growthsOf(u) : [];
  const [left, right] = [growthsOf(u), raised(growthsOf(v), num(e.kind === '*' ? 1 : -1))];
  if (left.length === 0 || right.length === 0) return [...left, ...right];
  return left.flatMap((p) =>
    right.map((q) => ({
      exponent: add(p.exponent, q.exponent),
      vanishes: p.vanishes || q.vanishes,
    })),
  );
}

const KNOWN = new WeakMap<Expr, Growth[]>();

function growthsOf(e: Expr): Growth[] {
  let growths = KNOWN.get(e);
  if (!growths) KNOWN.set(e, (growths = allGrowthsOf(e).slice(0, MOST_GROWTHS)));
  return growths;
}

export function balancesOf(e: Expr): Balance[] {
  if (e.kind !== '*' && e.kind !== '/') return [];
  const right = growthsOf(e.right);
  if (right.length === 0) return [];
  const left = growthsOf(e.left);
  const pairs = (firsts: Growth[], seconds: Growth[]): [Growth, Growth][] =>
    firsts.flatMap((p) => seconds.map((q): [Growth, Growth] => [p, q]));
  const balances =
    e.kind === '*'
      ? [...pairs(left, right), ...pairs(right, left)]
          .filter(([small]) => small.vanishes)
          .map(([p, q]) => ({
            difference: add(p.exponent, q.exponent),
            condition: less(HUGE, q.exponent),
          }))
      : pairs([...left, ...right], right).map(([p, q]) => ({
          difference: sub(p.exponent, q.exponent),
          condition: less(HUGE, q.vanishes ? call('abs', q.exponent) : q.exponent),
        }));
  return balances.filter(
    ({ difference }) => dependsOn(difference, X) && !areEqual(difference, ZERO),
  );
}
