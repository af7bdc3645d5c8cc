/** The arguments of functions, near whose zeros and extremes something narrow may lie. */
import { derivative } from '../../../language/expression/derivative.js';
import { evaluate } from '../../../language/expression/evaluate.js';
import {
  add,
  call,
  isNegated,
  mul,
  num,
  ONE,
  pow,
  sub,
  type Expr,
} from '../../../language/expression/expr.js';
import { fingerprint } from '../../../language/expression/modular.js';
import { isComparison, isPiecewise, linksOf } from '../../../language/expression/piecewise.js';
import {
  childrenOf,
  dependsOn,
  memoised,
  nodesOf,
  symbolsOf,
} from '../../../language/expression/traverse.js';
import { DUMMY, hasUnknown, isUnknown, X } from '../../../language/problem/problem.js';
import { balancesOf } from './balances.js';

type Kind = 'corner' | 'level' | 'scale' | 'turning';

export interface Watched {
  readonly kind: Kind;
  readonly argument: Expr;
  readonly measure: Expr;
  /** The choices of `piecewise` that lead to it. */
  readonly choices?: readonly Choice[];
}

export type Choice = readonly [condition: Expr, holds: boolean];

// A whole power up to this is a polynomial that the nodes of one element can see.
const TAME_POWER = 16;

export const corner = (u: Expr): Watched[] => [{ kind: 'corner', argument: u, measure: u }];
const level = (u: Expr, measure = u): Watched[] => [{ kind: 'level', argument: u, measure }];
const scale = (u: Expr, power: Expr = ONE): Watched[] => [
  { kind: 'scale', argument: u, measure: mul(power, call('log', call('abs', u))) },
];
const square = (u: Expr): Expr => pow(u, num(2));
const each = (names: string, rule: (u: Expr) => Watched[]): [string, (u: Expr) => Watched[]][] =>
  names.split(' ').map((name) => [name, rule]);

/** sin and cos are absent: however fast they vary, they do so where the samples are. */
const FUNCTION_RULES = new Map([
  ...each('abs sign', corner),
  ...each('exp expm1 logistic erf erfc sinh cosh tanh sech', level),
  ...each('csch coth', (u) => [...level(u), ...scale(u)]),
  ...each('log sqrt', (u) => scale(u)),
  ...each('log1p', (u) => scale(add(ONE, u))),
  ...each('atan asinh', (u) => level(u, call('asinh', u))),
  ...each('asin acos atanh acosh', (u) => scale(sub(ONE, square(u)))),
  ...each('tan sec', (u) => scale(call('cos', u))),
  ...each('cot csc', (u) => scale(call('sin', u))),
]);

/** What changes sign where a condition starts or stops holding. */
export const edgesOf = (condition: Expr): Expr[] =>
  isComparison(condition) ? linksOf(condition).map(({ args }) => sub(args[0], args[1])) : [];

function watchedAt(e: Expr): Watched[] {
  if (isPiecewise(e)) return edgesOf(e.args[1]).flatMap(corner);
  if (e.kind === 'call') return FUNCTION_RULES.get(e.name)?.(e.args[0]) ?? [];
  if (e.kind === '/') return scale(e.right);
  if (e.kind !== '^') return [];
  const { left: base, right: power } = e;
  if (dependsOn(power, X) || dependsOn(power, DUMMY) || hasUnknown(power))
    return [...scale(base), ...level(mul(power, call('log', base)))];
  if (power.kind !== 'number') return scale(base, add(ONE, call('abs', power)));
  const size = power.value.abs().toNumber();
  if (size <= TAME_POWER && power.value.isInteger && power.value.sign > 0) return [];
  return scale(base, size > 1 ? num(power.value.abs()) : ONE);
}

const isUnbounded = (e: Expr): boolean =>
  e.kind === '/' ||
  (e.kind === '^' && isNegated(e.right)) ||
  (e.kind === 'call' && /^(tan|sec|cot|csc|coth|csch)$/.test(e.name));

/** True for sin(y')/y', whose numerator vanishes with the unknown under it, whatever the rest is. */
const isRemovable = (e: Expr): boolean => {
  if (e.kind !== '/' || e.right.kind !== 'symbol') return false;
  const { name } = e.right;
  const names = [...symbolsOf(e.left)];
  const valueOf = (other: string): number =>
    other === name ? 0 : Math.SQRT1_2 / (1 + names.indexOf(other));
  return (
    evaluate(e.left, valueOf) === 0 && Number.isFinite(evaluate(derivative(e.left, name), valueOf))
  );
};

/** Of an argument that holds the unknown, the largest parts that do not. */
function knownParts(watched: Watched): Watched[] {
  if (!hasUnknown(watched.measure)) return [watched];
  const parts = nodesOf(watched.argument)
    .filter(hasUnknown)
    .flatMap(childrenOf)
    .filter((e) => !hasUnknown(e));
  return parts.flatMap((part) => (watched.kind === 'level' ? level(part) : scale(part)));
}

/** For the functions of the unknown: what changes sign at each corner, pole and extreme. */
export function watchedInUnknown(
  residuals: readonly Expr[],
): { kind: string; sign: Expr; measure: Expr }[] {
  const watched = nodesOf(...residuals).flatMap((e) =>
    watchedAt(e)
      .filter(({ argument }) => hasUnknown(argument))
      .flatMap(({ kind, argument, measure }) => {
        if (kind === 'corner') return [{ kind, sign: argument, measure }];
        const slopes = [...symbolsOf(argument)]
          .filter(isUnknown)
          .map((name) => derivative(argument, name))
          .filter(hasUnknown);
        const isPole = kind === 'scale' && isUnbounded(e) && !isRemovable(e);
        return [
          { kind: isPole ? 'pole' : 'feature', sign: argument, measure },
          ...slopes.map((sign) => ({ kind: 'feature', sign, measure })),
        ];
      }),
  );
  const keyOf = ({ kind, sign, measure }: (typeof watched)[number]): string =>
    `${kind} ${fingerprint(sign).value} ${fingerprint(measure).value}`;
  return [...new Map(watched.map((entry) => [keyOf(entry), entry])).values()];
}

/** All that may hide something in x, each with the pieces that it lies in. */
export function within(root: Expr | undefined, choices: readonly Choice[] = []): Watched[] {
  const found: Watched[] = [];
  const visit = memoised<unknown>((e, recurse) => {
    if (isPiecewise(e) && !hasUnknown(e.args[1])) {
      const [then, condition, otherwise] = e.args;
      recurse(condition);
      found.push(...within(then, [...choices, [condition, true]]));
      found.push(...within(otherwise, [...choices, [condition, false]]));
    } else childrenOf(e).forEach(recurse);
    for (const { difference, condition } of balancesOf(e))
      if (!hasUnknown(difference))
        found.push({ ...level(difference)[0], choices: [...choices, [condition, true]] });
    return found.push(
      ...watchedAt(e)
        .flatMap(knownParts)
        .map((watched) => ({ ...watched, choices })),
    );
  });
  if (root) visit(root);
  return found;
}
