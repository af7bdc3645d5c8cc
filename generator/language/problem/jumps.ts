/** Whether an expression can jump. The derivative of a jump is an impulse, which no sample holds. */
import { isNegated, type Expr } from '../expression/expr.js';
import { isComparison } from '../expression/piecewise.js';
import { childrenOf, factorsOf, memoised, nodesOf, termsOf } from '../expression/traverse.js';
import { isLinear } from './linear-form.js';
import { bracketIndex, hasUnknown, indicesIn, isLocal, termsIn } from './problem.js';

type Varies = (symbol: string) => boolean;

const varying = (varies: Varies): ((e: Expr) => boolean) =>
  memoised<boolean>((e, recurse) =>
    e.kind === 'symbol' ? varies(e.name) : childrenOf(e).some(recurse),
  );

const isCall = (e: Expr, names: RegExp): e is Expr & { kind: 'call' } =>
  e.kind === 'call' && names.test(e.name);

/** What must vanish for the node to be unbounded, or else what it is a function of. */
export function poleOf(e: Expr): Expr | undefined {
  if (e.kind === '/') return e.right;
  if (e.kind === '^') return isNegated(e.right) || e.right.kind !== 'number' ? e.left : undefined;
  return isCall(e, /^(tan|sec|cot|csc|coth|csch|log|log1p|atanh)$/) ? e.args[0] : undefined;
}

/** True if a comparison or a sign varies. */
export function hasStep(root: Expr, varies: Varies): boolean {
  const isVarying = varying(varies);
  return nodesOf(root).some((e) => (isComparison(e) || isCall(e, /^sign$/)) && isVarying(e));
}

/** The arguments of abs that vary. */
export const kinksIn = (root: Expr, varies: Varies): Expr[] =>
  nodesOf(root)
    .flatMap((e) => (isCall(e, /^abs$/) ? e.args : []))
    .filter(varying(varies));

/** True if it may touch 0 and turn back, as a square does. A line, or a number plus one power, cannot. */
function mayTouchZero(e: Expr, varies: Varies): boolean {
  if (isLinear(e, varies)) return false;
  const isVarying = varying(varies);
  const terms = termsOf(e);
  if (terms.length !== 2 || !terms.some(({ kind }) => kind === 'number')) return true;
  const { above, below } = factorsOf(terms.find(isVarying) as Expr);
  const [power, other] = above.filter(isVarying);
  const isPower = power?.kind === '^' && !isVarying(power.right) && isLinear(power.left, varies);
  return !isPower || other !== undefined || below.some(isVarying);
}

/**
 * True if it may jump with no step in sight. That takes a pole that something tames: a root that
 * vanishes with it, as in u/sqrt(u^2), or a bounded function around it, as in atan(1/u).
 */
export function mayHideJump(root: Expr, varies: Varies): boolean {
  const isVarying = varying(varies);
  const polesIn = (e: Expr): Expr[] =>
    nodesOf(e)
      .flatMap((node) => poleOf(node) ?? [])
      .filter(isVarying);
  if (polesIn(root).length === 0) return false;
  return nodesOf(root).some((e) => {
    if (!isVarying(e)) return false;
    const [first] = childrenOf(e);
    const isRoot = e.kind === '^' && !(e.right.kind === 'number' && e.right.value.isInteger);
    if (isCall(e, /^abs$/)) return true;
    if (isCall(e, /^(asin|acos|acosh)$/)) return !isLinear(first, varies);
    if (isRoot || isCall(e, /^sqrt$/)) if (mayTouchZero(first, varies)) return true;
    const argument =
      e.kind === '^' ? e.right : isCall(e, /^(atan|tanh|coth|erfc?|exp|expm1|logistic)$/) && first;
    // No iterate crosses a pole in the unknown, as that of exp(-1/y).
    return argument && polesIn(argument).some((pole) => !hasUnknown(pole));
  });
}

export const mayJump = (e: Expr, varies: Varies): boolean =>
  hasStep(e, varies) || mayHideJump(e, varies);

// With numbers between this and its inverse, a step is wide.
const WIDE = 0.01;

/**
 * True for a flux that is smooth, but whose conductivity has a steep step or a peak in an unknown, as
 * tanh((y - 0.5)/w) may. Written out, its derivative would hold a spike that moves with every iterate.
 * A parameter whose value is not known may be steep.
 */
export function isSteepFlux(
  flux: Expr,
  varies: Varies,
  valueOf: (name: string) => number = () => NaN,
): boolean {
  const isPowerOrExp = (e: Expr): boolean =>
    (e.kind === '^' || isCall(e, /^(exp|cosh)$/)) && hasUnknown(e);
  const stepArgumentOf = (e: Expr): Expr | false => {
    if (isCall(e, /^(tanh|erfc?|atan|sech|logistic)$/)) return e.args[0];
    const inner = isCall(e, /^exp$/) ? e.args[0] : e.kind === '/' && e.right;
    return inner && nodesOf(inner).some(isPowerOrExp) && inner;
  };
  const isSharp = (e: Expr): boolean => {
    const isParameter = e.kind === 'symbol' && !varies(e.name);
    const size = Math.abs(
      e.kind === 'number' ? e.value.toNumber() : isParameter ? valueOf(e.name) : 1,
    );
    return size !== 0 && !(size >= WIDE && size <= 1 / WIDE);
  };
  const isSteep = (e: Expr): boolean => {
    const argument = stepArgumentOf(e);
    if (!argument || !hasUnknown(argument)) return false;
    return termsIn(argument).every(({ order }) => order === 0) && nodesOf(argument).some(isSharp);
  };
  const terms = termsIn(flux);
  return (
    terms.every(isLocal) &&
    terms.some(({ order }) => order > 0) &&
    nodesOf(flux).some(isSteep) &&
    indicesIn(bracketIndex, flux).length + kinksIn(flux, varies).length === 0 &&
    !mayJump(flux, varies)
  );
}
