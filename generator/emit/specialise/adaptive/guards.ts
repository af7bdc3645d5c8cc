/** The parts of an expression that can hide something narrow, for the adaptive solver to search. */
import type { BoundsProgram } from '../../../language/digits/bounds.js';
import { derivative } from '../../../language/expression/derivative.js';
import { div, neg, ONE, sym, ZERO, type Expr } from '../../../language/expression/expr.js';
import { boundsProgram } from '../../../language/expression/interval.js';
import { areEqual, fingerprint } from '../../../language/expression/modular.js';
import { piecewise } from '../../../language/expression/piecewise.js';
import { dependsOn, substitute } from '../../../language/expression/traverse.js';
import { coefficientOf, isLinear } from '../../../language/problem/linear-form.js';
import type { Integral, Problem } from '../../../language/problem/problem.js';
import { DUMMY, hasUnknown, SIDES, X } from '../../../language/problem/problem.js';
import { singularParts } from '../../../language/problem/singularity.js';
import { derivativeSymbol } from './fluxes.js';
import type { DifferentialSystem } from './system.js';
import { corner, edgesOf, within, type Choice, type Watched } from './watched.js';

/** A number is the index of an integral. */
type Region = 'domain' | 'left' | 'right' | number;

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
