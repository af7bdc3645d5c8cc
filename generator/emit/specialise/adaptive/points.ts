/**
 * The adaptive solver gives a point as `base + offset`, since a layer at 1 may be only a few
 * thousand doubles wide. A part of an expression that is linear in x is computed as
 * `slope*((base - root) + offset)`, so that (x - delta - 1)/eps keeps all its digits there.
 */
import {
  add,
  call,
  div,
  mul,
  neg,
  ONE,
  sub,
  ZERO,
  type Expr,
} from '../../../language/expression/expr.js';
import { isComparison } from '../../../language/expression/piecewise.js';
import {
  childrenOf,
  memoised,
  termsOf,
  withChildren,
} from '../../../language/expression/traverse.js';
import { LOCAL } from '../../../optimise/program.js';
import { DUMMY, isUnknown, X } from '../../../language/problem/problem.js';
import { local, type Body } from '../function-body.js';

/** `slope*(x + shifts)`, where the slope cannot be 0. */
interface Line {
  readonly slope: Expr;
  readonly shifts: readonly Expr[];
}

export const varies = (): ((e: Expr) => boolean) =>
  memoised<boolean>((e, recurse) =>
    e.kind === 'symbol'
      ? e.name === X || e.name === DUMMY || isUnknown(e.name) || e.name.startsWith(LOCAL)
      : childrenOf(e).some(recurse),
  );

export function lineFinder(variable: string): (e: Expr) => Line | undefined {
  const isVarying = varies();
  return memoised<Line | undefined>((e, lineOf) => {
    if (e.kind === 'symbol') return e.name === variable ? { slope: ONE, shifts: [] } : undefined;
    if (e.kind === 'number' || e.kind === 'call' || e.kind === '^') return undefined;
    const parts = childrenOf(e);
    const at = parts.findIndex(isVarying);
    const line = at < 0 ? undefined : lineOf(parts[at]);
    if (!line) return undefined;
    if (e.kind === 'negate') return { ...line, slope: neg(line.slope) };
    const other = parts[1 - at];
    if (isVarying(other)) return undefined;
    if (e.kind === '/') return at === 0 ? { ...line, slope: div(line.slope, other) } : undefined;
    if (e.kind === '*')
      return other.kind === 'number' ? { ...line, slope: mul(other, line.slope) } : undefined;
    const slope = e.kind === '-' && at === 1 ? neg(line.slope) : line.slope;
    const constant = e.kind === '-' && at === 0 ? neg(other) : other;
    return {
      slope,
      shifts: [...line.shifts, ...termsOf(constant).map((term) => over(term, slope))],
    };
  });
}

/** A quotient that multiplies by the slope's divisors, so that (1/eps)/(1/eps) is less rounded. */
function over(e: Expr, slope: Expr): Expr {
  if (slope.kind === 'negate') return neg(over(e, slope.operand));
  return slope.kind === '/' ? over(mul(e, slope.right), slope.left) : div(e, slope);
}

/** The code of what rounding took from `total`, the sum of p and q (Knuth's two-sum). */
export const sumErrorCode = (p: string, q: string, total: string): string =>
  `(${p} - (${total} - (${total} - ${p})) + (${q} - (${total} - ${p})))`;

/** Marks each line for a `Formula`, whose bound then knows what the kernel keeps of it. */
export function withLines(variable: string): (e: Expr) => Expr {
  const lineOf = lineFinder(variable);
  return memoised<Expr>((e, recurse) => {
    const line = lineOf(e);
    if (line?.shifts.length) return mul(line.slope, call('line', ...line.shifts));
    return withChildren(e, childrenOf(e).map(recurse));
  });
}

export type Split = (e: Expr) => Expr;

/**
 * Rewrites expressions for a variable that is the sum of two named values; by default, for x as
 * `base + offset`. Sums of shifts become constants of `body`.
 */
export function splitPoints(body: Body, variable = X, names = ['base', 'offset']): Split {
  const lineOf = lineFinder(variable);
  const sums = new Map<string, [Expr, Expr]>();

  /** The rounded sum of the shifts, and what rounding took from it. */
  const sumOf = (shifts: readonly Expr[]): [Expr, Expr] => {
    const codes = body.compute(shifts).map((code) => `(${code})`);
    const known = sums.get(codes.join());
    if (known) return known;
    const name = body.freshName('shift');
    let total = codes[0];
    const losses = codes.slice(1).map((code, k) => {
      const [before, next] = [total, `${name}_${k}`];
      body.constant((total = next), `${before} + ${code}`);
      return sumErrorCode(before, code, next);
    });
    const pair: [Expr, Expr] = [local(total), body.constant(`${name}_lost`, losses.join(' + '))];
    sums.set(codes.join(), pair);
    return pair;
  };

  return memoised<Expr>((e, recurse) => {
    // The edge of a piece must be as sharp as the zero of a line is.
    const difference = isComparison(e) && sub(e.args[0], e.args[1]);
    if (difference && lineOf(difference)) return withChildren(e, [recurse(difference), ZERO]);
    const line = lineOf(e);
    if (!line) return withChildren(e, childrenOf(e).map(recurse));
    const [base, offset] = names.map(local);
    if (line.shifts.length === 0) return mul(line.slope, add(base, offset));
    const [total, lost] = line.shifts.length === 1 ? [line.shifts[0]] : sumOf(line.shifts);
    return mul(line.slope, add(add(base, total), lost ? add(offset, lost) : offset));
  });
}
