/** The parts of an expression that can hide something narrow, for the adaptive solver to search. */
import type { BoundsProgram } from '../../../language/expression/bounds.js';
import { derivative } from '../../../language/expression/derivative.js';
import {
  add,
  call,
  div,
  isNegated,
  mul,
  neg,
  num,
  ONE,
  pow,
  sub,
  sym,
  ZERO,
  type Expr,
} from '../../../language/expression/expr.js';
import { boundsProgram } from '../../../language/expression/interval.js';
import { areEqual, fingerprint } from '../../../language/expression/modular.js';
import {
  isComparison,
  isPiecewise,
  linksOf,
  piecewise,
} from '../../../language/expression/piecewise.js';
import {
  childrenOf,
  dependsOn,
  memoised,
  nodesOf,
  substitute,
  symbolsOf,
} from '../../../language/expression/traverse.js';
import { coefficientOf, isLinear } from '../../../language/problem/linear-form.js';
import { DUMMY, hasUnknown, isUnknown, SIDES, X } from '../../../language/problem/problem.js';
import type { Integral, Problem } from '../../../language/problem/problem.js';
import { singularParts } from '../../../language/problem/singularity.js';
import { derivativeSymbol } from './fluxes.js';
import type { DifferentialSystem } from './system.js';

type Kind = 'corner' | 'level' | 'scale' | 'turning';
/** A number is the index of an integral. */
type Region = 'domain' | 'left' | 'right' | number;

interface Watched {
  readonly kind: Kind;
  readonly argument: Expr;
  readonly measure: Expr;
  /** The choices of `piecewise` that lead to it. */
  readonly choices?: readonly Choice[];
}

type Choice = readonly [condition: Expr, holds: boolean];

// A whole power up to this is a polynomial that the nodes of one element can see.
const TAME_POWER = 16;

const corner = (u: Expr): Watched[] => [{ kind: 'corner', argument: u, measure: u }];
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
  ...each('exp expm1 erf sinh cosh tanh sech', level),
  ...each('csch coth', (u) => [...level(u), ...scale(u)]),
  ...each('log sqrt', (u) => scale(u)),
  ...each('atan asinh', (u) => level(u, call('asinh', u))),
  ...each('asin acos atanh acosh', (u) => scale(sub(ONE, square(u)))),
  ...each('tan sec', (u) => scale(call('cos', u))),
  ...each('cot csc', (u) => scale(call('sin', u))),
]);

/** What changes sign where a condition starts or stops holding. */
const edgesOf = (condition: Expr): Expr[] =>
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
        const isPole = kind === 'scale' && isUnbounded(e);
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
function within(root: Expr | undefined, choices: readonly Choice[] = []): Watched[] {
  const found: Watched[] = [];
  const visit = memoised<unknown>((e, recurse) => {
    if (isPiecewise(e) && !hasUnknown(e.args[1])) {
      const [then, condition, otherwise] = e.args;
      recurse(condition);
      found.push(...within(then, [...choices, [condition, true]]));
      found.push(...within(otherwise, [...choices, [condition, false]]));
    } else childrenOf(e).forEach(recurse);
    return found.push(
      ...watchedAt(e)
        .flatMap(knownParts)
        .map((watched) => ({ ...watched, choices })),
    );
  });
  if (root) visit(root);
  return found;
}

/** Each equation is in effect divided by the coefficient of its highest derivative. */
function leadingParts(residual: Expr, unknown: number, order: number): Watched[] {
  const [leading, next] = [order, order - 1].map((d) =>
    coefficientOf(residual, derivativeSymbol(unknown, d)),
  );
  const measure = div(next, leading);
  const turning: Watched[] = hasUnknown(measure)
    ? []
    : [{ kind: 'turning', argument: next, measure }];
  return [...turning, ...within(div(ONE, leading))];
}

/** Between these corners an argument is monotone. */
const turnsOf = (argument: Expr): Watched[] => [
  ...within(argument),
  ...corner(derivative(argument, X)),
];

/** The lines s = g(x) along which a kernel may be narrow, and so act as a deviating argument does. */
export function ridgesOf(integrand: Expr): Expr[] {
  const ridges = within(integrand)
    .flatMap(({ argument }) => [argument, derivative(argument, DUMMY)])
    .filter((e) => dependsOn(e, X) && dependsOn(e, DUMMY))
    .filter((e) => isLinear(e, (name) => name === X || name === DUMMY))
    .map((e) => neg(div(substitute(e, new Map([[DUMMY, ZERO]])), derivative(e, DUMMY))));
  return [...new Map(ridges.map((e) => [fingerprint(e).value, e])).values()];
}

/** Plain data, in the shape of `Guard` in the adaptive solver. In an integrand, x is the last of `names`. */
function guardsOf(region: Region, list: readonly Watched[], names: readonly string[]): object[] {
  const variable = typeof region === 'number' ? DUMMY : X;
  const program = (e: Expr): BoundsProgram => boundsProgram(e, variable, names);
  const curve = (e: Expr): object => ({
    program: program(e),
    straight: isLinear(e, (name) => name === variable),
  });
  const pieceOf = (choices: readonly Choice[]): object => ({
    edges: choices
      .flatMap(([condition]) => edgesOf(condition))
      .filter((e) => dependsOn(e, variable))
      .map(curve),
    isChosen: program(
      choices.reduceRight(
        (inner, [condition, holds]) =>
          holds ? piecewise(inner, condition, ZERO) : piecewise(ZERO, condition, inner),
        ONE,
      ),
    ),
  });
  return list
    .filter(({ argument }) => dependsOn(argument, variable))
    .map(({ kind, argument, measure, choices = [] }) => {
      const hasExtremes = kind === 'level' || kind === 'scale';
      const slope = hasExtremes ? derivative(argument, variable) : ONE;
      return {
        kind,
        region,
        argument: curve(argument),
        slope: dependsOn(slope, variable) ? curve(slope) : null,
        measure: program(measure),
        ...(choices.length > 0 && { piece: pieceOf(choices) }),
      };
    });
}

/** What an integrand holds in x alone shows in the integral, and so does what it holds at a limit. */
const outsideIntegral = ({ integrand, from, to }: Integral): Watched[] =>
  [sym(DUMMY), from, to]
    .filter((place) => !areEqual(place, sym(X)))
    .flatMap((place) => within(substitute(integrand, new Map([[DUMMY, place]]))))
    .filter(({ measure }) => !dependsOn(measure, DUMMY))
    .map(({ choices = [], ...watched }) => ({
      ...watched,
      choices: choices.filter(([condition]) => !dependsOn(condition, DUMMY)),
    }));

export function adaptiveGuards(
  problem: Problem,
  { orders, residuals }: DifferentialSystem,
): object[] {
  const { unknowns, linear, shifts, deviations, integrals } = problem;
  const names = [...problem.parameters.keys()];
  const inDomain = [
    ...residuals.flatMap((residual) => within(residual)),
    ...unknowns.flatMap(({ guess }) => (linear ? [] : within(guess))),
    ...residuals.flatMap((residual, j) => leadingParts(residual, j, orders[j])),
    ...[...deviations, ...integrals.flatMap(({ from, to }) => [from, to])].flatMap(turnsOf),
    ...integrals.flatMap(outsideIntegral),
  ];
  const readsHistories = shifts.length + deviations.length + integrals.length > 0;
  const guards = [
    ...guardsOf('domain', inDomain, names),
    ...(readsHistories ? SIDES : []).flatMap((region, side) =>
      guardsOf(
        region,
        unknowns.flatMap(({ history }) => within(history[side])),
        names,
      ),
    ),
    ...integrals.flatMap(({ integrand }, k) => guardsOf(k, within(integrand), [...names, X])),
  ];
  return [...new Map(guards.map((guard) => [JSON.stringify(guard), guard])).values()];
}

/** Plain data, in the shape of `Pole` in the adaptive solver. */
export function polesOf(problem: Problem, { orders, residuals }: DifferentialSystem): object[] {
  const names = [...problem.parameters.keys()];
  return residuals.flatMap((residual, equation) =>
    singularParts(residual, derivativeSymbol(equation, orders[equation])).map((part) => ({
      equation,
      program: boundsProgram(part, X, names),
    })),
  );
}
