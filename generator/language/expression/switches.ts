/** `heaviside(u)*sqrt(u)` is 0 where u < 0, but doubles give 0 times NaN. As a choice of pieces it is finite. */
import { isNumber, neg, num, PI, ZERO, type Expr } from './expr.js';
import { areEqual, fingerprint } from './modular.js';
import { isComparison, isPiecewise, less, piecewise } from './piecewise.js';
import { childrenOf, factorsOf, nodesOf, rewrite, symbolsOf } from './traverse.js';

// Each doubles the cases to try.
const MOST_SWITCHES = 4;
const ALWAYS_FINITE = /^(sign|abs|sin|cos|tanh|sech|atan|asinh|erfc?|logistic)$/;

const isSign = (e: Expr): boolean => e.kind === 'call' && e.name === 'sign';
const isWhole = (e: Expr): boolean => e.kind === 'number' && e.value.isInteger && e.value.sign > 0;

/** True if the operation, or its derivative, can be undefined or overflow. */
function mayFail(e: Expr): boolean {
  if (e.kind === '/') return true;
  if (e.kind === '^') return !isWhole(e.right);
  return e.kind === 'call' && !isPiecewise(e) && !isComparison(e) && !ALWAYS_FINITE.test(e.name);
}

/** What makes the whole vanish if it does: the factors of a product, or what is under a root. */
function switchedParts(e: Expr): readonly Expr[] {
  if (e.kind === '*' || e.kind === '/') return factorsOf(e).above;
  const isRoot =
    e.kind === '^'
      ? e.right.kind === 'symbol' || (e.right.kind === 'number' && e.right.value.sign > 0)
      : e.kind === 'call' && e.name === 'sqrt';
  return isRoot && mayFail(e) ? [childrenOf(e)[0]] : [];
}

const withSign = (e: Expr, key: bigint, sign: number): Expr =>
  rewrite(e, (node) => (isSign(node) && fingerprint(node).value === key ? num(sign) : undefined));

/** `e`, or 0 on each side of a switch where a factor of it vanishes. */
export function withoutOffPieces(e: Expr): Expr {
  const parts = switchedParts(e);
  const signs = nodesOf(...parts).filter(isSign);
  // Parameters have plain names, and what holds only those fails everywhere or nowhere.
  const varies = (part: Expr): boolean =>
    [...symbolsOf(part)].some((name) => name[0] === '@' && name !== PI);
  const isAtRisk = (node: Expr): boolean =>
    mayFail(node) && varies(node.kind === '/' ? node.right : node);
  if (signs.length === 0 || !nodesOf(e).some(isAtRisk)) return e;
  const switches = [...new Map(signs.map((s) => [fingerprint(s).value, childrenOf(s)[0]]))];
  if (switches.length > MOST_SWITCHES) return e;
  const critical = nodesOf(e)
    .filter(isAtRisk)
    .flatMap((node) =>
      node.kind === '/'
        ? node.right
        : node.kind === '^'
          ? node.left
          : node.kind === 'call' && /^(sqrt|log)$/.test(node.name)
            ? node.args
            : [],
    );

  const cases = (value: Expr, factors: readonly Expr[], k: number): Expr => {
    if (factors.some((factor) => isNumber(factor, 0))) return ZERO;
    if (k === switches.length) return value;
    const [key, u] = switches[k];
    // At u = 0 a step keeps its value 1/2, unless that is just where a root or a divisor fails.
    const isSharp = critical.some(
      (part) => areEqual(part, u) || areEqual(part, neg(u)) || nodesOf(part).some(isSign),
    );
    const sides = [-1, 1].map((sign) => {
      const own = isSharp ? withSign(value, key, sign) : value;
      const left = factors.map((factor) => withSign(factor, key, sign));
      return [own, cases(own, left, k + 1)];
    });
    if (sides.every(([own, piece]) => piece === own && own !== ZERO)) return value;
    const [[, below], [, above]] = sides;
    return below === above
      ? below
      : piecewise(below, less(u, ZERO, (below === ZERO) === isSharp), above);
  };
  return cases(e, parts, 0);
}
