/**
 * Where k jumps in (k*y')', y' jumps too, and the flux k*y' does not. So the flux becomes an unknown,
 * which the solver keeps continuous, and y loses one order. Nothing that jumps is then differentiated.
 */
import { LayerfitError } from '../../../errors.js';
import { mul, sub, sum, sym, ZERO, type Expr } from '../../../language/expression/expr.js';
import { dependsOn, substitute, symbolsOf } from '../../../language/expression/traverse.js';
import { mayJump } from '../../../language/problem/jumps.js';
import { coefficientOf, isLinear } from '../../../language/problem/linear-form.js';
import { printInProblem } from '../../../language/problem/print.js';
import type { Problem } from '../../../language/problem/problem.js';
import {
  bracketIndex,
  bracketSymbol,
  equationsByUnknown,
  indicesIn,
  isLocal,
  isUnknown,
  termOf,
  termsIn,
  unknownSymbol,
  X,
} from '../../../language/problem/problem.js';
import { totalDerivative, variesWithX } from '../../../language/problem/total-derivative.js';

/** The unknown `flux` stands where derivative `order` of the unknown `of` stood. */
export interface Flux {
  readonly flux: number;
  readonly of: number;
  readonly order: number;
  /** Its value between the jumps, in the derivatives that the problem names. */
  readonly value: Expr;
}

export const derivativeSymbol = (unknown: number, order: number): string =>
  unknownSymbol(order, undefined, unknown);

const holdsBracket = (e: Expr): boolean => indicesIn(bracketIndex, e).length > 0;

/** The equations that hold an impulse: from a bracket, or from the highest derivative of another such equation. */
function impulsiveEquations(orders: readonly number[], residuals: readonly Expr[]): Set<number> {
  const found = new Set([...residuals.keys()].filter((j) => holdsBracket(residuals[j])));
  const symbols = residuals.map((residual) => symbolsOf(residual));
  // The set grows as it is read.
  for (const j of found)
    symbols.forEach((held, other) => held.has(derivativeSymbol(j, orders[j])) && found.add(other));
  return found;
}

/** Changes `orders` and `residuals`, which are by unknown and hold the brackets' symbols, until none is left. */
export function nameFluxes(problem: Problem, orders: number[], residuals: Expr[]): Flux[] {
  const { brackets, unknowns, deviations } = problem;
  const fluxes: Flux[] = [];
  const refuseIn = (j: number, reason: string): never => {
    const own = fluxes.find(({ flux }) => flux === j)?.of ?? j;
    throw new LayerfitError('unsupported', reason, { path: equationsByUnknown(problem)[own].path });
  };
  const slopeOf = (e: Expr, j: number): Expr =>
    totalDerivative(e, unknowns.length, (reason) => refuseIn(j, reason), deviations);
  const pointwise = new Map<string, Expr>();
  brackets.forEach((body, k) =>
    pointwise.set(bracketSymbol(k), slopeOf(substitute(body, pointwise), 0)),
  );

  /** The flux of equation j, and that equation with `slope` for the flux's derivative. */
  const conservationForm = (j: number, jumping: ReadonlySet<number>, slope: Expr): [Expr, Expr] => {
    const residual = residuals[j];
    const impulses = new Map<string, Expr>();
    for (const k of indicesIn(bracketIndex, residual)) impulses.set(bracketSymbol(k), brackets[k]);
    for (const { unknown, order } of termsIn(residual).filter(isLocal))
      if (jumping.has(unknown) && order === orders[unknown])
        impulses.set(derivativeSymbol(unknown, order), sym(derivativeSymbol(unknown, order - 1)));
    const all = [...impulses];
    if (all.length === 1) return [all[0][1], substitute(residual, new Map([[all[0][0], slope]]))];
    const factors = all.map(([symbol]) => coefficientOf(residual, symbol));
    const isContinuous = (symbol: string): boolean => {
      const [term] = termsIn(sym(symbol));
      if (term?.deviation !== undefined) return !dependsOn(deviations[term.deviation], X);
      return (
        term &&
        isLocal(term) &&
        term.order < orders[term.unknown] - Number(jumping.has(term.unknown))
      );
    };
    const isSmooth = (factor: Expr): boolean =>
      !mayJump(factor, variesWithX(unknowns.length)) &&
      [...symbolsOf(factor)].filter(isUnknown).every(isContinuous);
    if (!isLinear(residual, (symbol) => impulses.has(symbol)) || !factors.every(isSmooth))
      refuseIn(
        j,
        `${all.map(([symbol]) => printInProblem(problem, sym(symbol))).join(' and ')} may hold impulses, and a factor that may jump with them has no one meaning; ` +
          "put them in one bracket, which is then kept continuous, as in (k*y' + a*y)'",
      );
    const rest = substitute(residual, new Map(all.map(([symbol]) => [symbol, ZERO])));
    const weighted = (weights: readonly Expr[]): Expr =>
      sum(all.map(([, body], i) => mul(weights[i], body)));
    return [
      weighted(factors),
      sum([sub(slope, weighted(factors.map((e) => slopeOf(e, j)))), rest]),
    ];
  };

  while (residuals.some(holdsBracket)) {
    const jumping = impulsiveEquations(orders, residuals);
    const forms = [...jumping].map((j, i) => {
      if (orders[j] === 1)
        refuseIn(
          j,
          j < unknowns.length
            ? `a bracket that may jump is differentiated as often as ${unknowns[j].name} is, so ${unknowns[j].name} itself would jump, which is not supported; give what is continuous a name, and solve for that`
            : 'a derivative that holds an impulse stands beside a bracket that is differentiated twice; put it into that bracket',
        );
      return [
        j,
        ...conservationForm(j, jumping, sym(derivativeSymbol(orders.length + i, 1))),
      ] as const;
    });
    for (const [j, value, balance] of forms) {
      const flux = orders.push(1) - 1;
      residuals.push(balance);
      residuals[j] = sub(value, sym(derivativeSymbol(flux, 0)));
      fluxes.push({ flux, of: j, order: --orders[j], value: substitute(value, pointwise) });
    }
  }
  return fluxes;
}

/** Away from x and under an integral, a derivative may jump, but may hold no impulse. */
export function checkNoImpulses(problem: Problem, orders: readonly number[], roots: Expr[]): void {
  const symbol = [...symbolsOf(...roots)].find((name) =>
    termsIn(sym(name)).some(({ unknown, order }) => order > orders[unknown]),
  );
  if (symbol === undefined) return;
  const { unknown, order } = termOf(symbol);
  throw new LayerfitError(
    'unsupported',
    `${problem.unknowns[unknown].name}${"'".repeat(order)} holds an impulse where a bracket jumps, so it cannot be integrated or read at another point`,
    { path: [problem.equations[0].path[0]] },
  );
}
