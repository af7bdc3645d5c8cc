/** Which operations of a problem can lose digits or fail in doubles. The others need no watching. */
import { fingerprint } from '../../../language/expression/modular.js';
import { div, product, sub, sum, type Expr } from '../../../language/expression/expr.js';
import { isComparison, isPiecewise, linksOf } from '../../../language/expression/piecewise.js';
import {
  childrenOf,
  factorsOf,
  memoised,
  nodesOf,
  symbolsOf,
  termsOf,
} from '../../../language/expression/traverse.js';
import { isLinear } from '../../../language/problem/linear-form.js';
import { hasUnknown, isUnknown } from '../../../language/problem/problem.js';
import { varies } from './points.js';

export interface Risks {
  /** True if something that varies may be wrong, though it is finite. */
  readonly mayCancel: boolean;
  /** True if it may be 0/0. */
  readonly mayFail: boolean;
  /** The parts free of x and the unknowns that may be wrong. */
  readonly constants: readonly Expr[];
}

const isSum = ({ kind }: Expr): boolean => kind === '+' || kind === '-';
const isCall = (e: Expr, names: RegExp): boolean => e.kind === 'call' && names.test(e.name);
const isWhole = (e: Expr): boolean => e.kind === 'number' && e.value.isInteger;
const isSmall = (e: Expr): boolean => e.kind === 'number' && e.value.abs().toNumber() <= 16;

/** 1 or -1 if the form alone shows that it never has the other sign, and else 0. */
function signOf(e: Expr): number {
  if (e.kind === 'number') return e.value.sign;
  if (e.kind === 'negate') return -signOf(e.operand);
  if (e.kind === '*' || e.kind === '/') return signOf(e.left) * signOf(e.right);
  if (e.kind === '^') return Number(e.right.kind === 'number' && e.right.value.n % 2n === 0n);
  return Number(isCall(e, /^(exp|cosh|sech|abs|sqrt|erfc|logistic)$/));
}

const isMonomial = (e: Expr): boolean =>
  !isSum(e) && e.kind !== 'call' && childrenOf(e).every(isMonomial);

/** 2 + sin(u), and the 1 + sign(u) of a step. */
function outweighs(number: Expr, other: Expr): boolean {
  if (number.kind !== 'number') return false;
  const bounded = other.kind === 'negate' ? other.operand : other;
  const size = number.value.abs().toNumber();
  return size === 1
    ? isCall(bounded, /^sign$/)
    : size > 1.1 && isCall(bounded, /^(sin|cos|tanh|erf|sign)$/);
}

/** sin(3*x) against 0.5: these functions are flat only near 0 and 1 in size, so elsewhere an edge is sharp. */
function crossesSteeply(curve: Expr, level: Expr): boolean {
  if (level.kind !== 'number' || !isCall(curve, /^(sin|cos|tanh|erf|exp|sqrt|abs)$/)) return false;
  const size = level.value.abs().toNumber();
  return size > 0.01 && Math.abs(size - 1) > 0.01 && childrenOf(curve).every(isMonomial);
}

/** The sums that a kernel forms: one for each unknown that is in linear terms alone, and one of the rest. */
export function summands(residual: Expr): Expr[] {
  const terms = termsOf(residual);
  const curved = symbolsOf(...terms.filter((term) => !isLinear(term)));
  const groups = new Map<string | undefined, Expr[]>();
  for (const term of terms) {
    const unknowns = [...symbolsOf(term)].filter(isUnknown);
    const key = unknowns.some((name) => curved.has(name)) ? undefined : unknowns[0];
    groups.set(key, [...(groups.get(key) ?? []), term]);
  }
  return [...groups.values()].map(sum);
}

/** `isLine` tells what the kernel computes with care already. */
export function risksOf(roots: readonly Expr[], isLine: (e: Expr) => boolean): Risks {
  const isVarying = varies();
  const holds = (test: (e: Expr) => boolean): ((e: Expr) => boolean) =>
    memoised<boolean>((e, recurse) => test(e) || childrenOf(e).some(recurse));
  const mayBeVast = holds(
    (e) => isCall(e, /^(exp|expm1|sinh|cosh)$/) || (e.kind === '^' && !isSmall(e.right)),
  );
  const mayFade = holds((e) => isCall(e, /^(erfc|logistic|sech|csch)$/));
  const holdsSum = holds(isSum);

  const powersIn = (term: Expr): bigint => {
    const { above, below } = factorsOf(term);
    return fingerprint(div(product(above.filter(isVarying)), product(below.filter(isVarying))))
      .value;
  };
  const cancels = (e: Expr): boolean => {
    const terms = termsOf(e);
    if (
      isLine(e) ||
      Math.abs(terms.reduce((total, term) => total + signOf(term), 0)) === terms.length
    )
      return false;
    if (terms.length === 2 && (outweighs(terms[0], terms[1]) || outweighs(terms[1], terms[0])))
      return false;
    // Rounding in a short polynomial does what rounding its variable would.
    const isShort = isVarying(e) && terms.length <= (hasUnknown(e) ? 3 : 2);
    return !(
      isShort &&
      terms.every(isMonomial) &&
      new Set(terms.map(powersIn)).size === terms.length
    );
  };
  const isRisky = (e: Expr): boolean => {
    const [u, v] = childrenOf(e);
    if (isSum(e)) return cancels(e);
    if (isCall(e, /^sign$/)) return mayBeVast(u) || mayFade(u);
    if (e.kind === '*')
      return [u, v].some(mayBeVast) && [u, v].every((part) => mayBeVast(part) || mayFade(part));
    if (e.kind === '/') return mayBeVast(v);
    if (e.kind === '^')
      return (
        (mayBeVast(u) && !(isWhole(v) && signOf(v) > 0)) ||
        (!isSmall(v) && (u.size > 1 || !isVarying(e)))
      );
    if (isCall(e, /^(sqrt|asinh|log1p)$/) && mayBeVast(u)) return true;
    if (isCall(e, /^(sin|cos|tan|cot|sec|csc)$/))
      return (
        !isVarying(u) ||
        (holdsSum(u) && nodesOf(u).some((part) => part.kind === 'symbol' && !isVarying(part)))
      );
    return isCall(e, /^(log|log1p|asin|acos|acosh|atanh)$/) && u.kind !== 'number';
  };

  const nodes = nodesOf(...roots);
  // A sum is judged whole, not by the sums that lead up to it.
  const wholes = new Set([
    ...roots,
    ...nodes.flatMap((e) => childrenOf(e).filter((child) => !(isSum(e) && isSum(child)))),
  ]);
  // A condition is the sign of a difference.
  const differences = nodes
    .filter(isComparison)
    .flatMap((e) => linksOf(e).map(({ args }) => args))
    .filter(([u, v]) => !crossesSteeply(u, v) && !crossesSteeply(v, u))
    .map(([u, v]) => sub(u, v));
  const risky = [
    ...[...wholes].filter((e) => !isPiecewise(e) && isRisky(e)),
    ...differences.filter((e) => (isSum(e) && cancels(e)) || mayBeVast(e) || mayFade(e)),
  ];
  const mayFail = (e: Expr): boolean => {
    const [u, v] = childrenOf(e);
    if (e.kind === '/') return isVarying(v) && (isVarying(u) || hasUnknown(v));
    return (e.kind === '^' ? signOf(v) < 0 : isCall(e, /^(cot|coth|csc|csch)$/)) && isVarying(u);
  };
  return {
    mayCancel: risky.some(isVarying),
    mayFail: nodes.some(mayFail),
    constants: risky.filter((e) => !isVarying(e)),
  };
}
