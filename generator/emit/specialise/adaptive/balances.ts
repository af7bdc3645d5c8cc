/** Where huge terms balance. cosh(x/w)/cosh(1/w) has a layer at 1, though neither argument is small there. */
import {
  add,
  call,
  div,
  mul,
  neg,
  num,
  sub,
  ZERO,
  type Expr,
} from '../../../language/expression/expr.js';
import { areEqual } from '../../../language/expression/modular.js';
import { less } from '../../../language/expression/piecewise.js';
import { childrenOf, termsOf } from '../../../language/expression/traverse.js';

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

function growthsOf(e: Expr): Growth[] {
  const [u, v] = childrenOf(e);
  const each = (growths: Growth[], change: (growth: Growth) => Growth): Growth[] =>
    growths.slice(0, MOST_GROWTHS).map(change);
  if (e.kind === 'call') {
    if (e.name === 'exp' || e.name === 'expm1')
      return [{ exponent: u, vanishes: e.name === 'exp' }];
    if (e.name === 'sqrt')
      return each(growthsOf(u), (one) => ({ ...one, exponent: div(one.exponent, num(2)) }));
    return /^(sinh|cosh)$/.test(e.name)
      ? [u, neg(u)].map((exponent) => ({ exponent, vanishes: false }))
      : [];
  }
  if (e.kind === '^')
    return v.kind === 'number'
      ? each(growthsOf(u), (one) => ({ ...one, exponent: mul(v, one.exponent) }))
      : [];
  if (e.kind === '+' || e.kind === '-') {
    const terms = termsOf(e).map(growthsOf);
    const vanishes = terms.every((growths) => growths.length > 0);
    return each(terms.flat(), (one) => ({ ...one, vanishes: vanishes && one.vanishes }));
  }
  if (e.kind !== '*') return u ? growthsOf(u) : [];
  const [left, right] = [growthsOf(u), growthsOf(v)];
  if (left.length === 0 || right.length === 0) return [...left, ...right];
  return left
    .flatMap((p) =>
      right.map((q) => ({
        exponent: add(p.exponent, q.exponent),
        vanishes: p.vanishes && q.vanishes,
      })),
    )
    .slice(0, MOST_GROWTHS);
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
  return balances.filter(({ difference }) => !areEqual(difference, ZERO));
}
