/**
 * A problem as differential equations with conditions at points, which is all that the adaptive
 * solver knows. A constant to be found becomes an unknown whose slope is 0. An integral in a
 * condition becomes an unknown that starts from 0, and whose slope is the integrand.
 */
import {
  isNumber,
  neg,
  div,
  sub,
  sym,
  ZERO,
  type Expr,
} from '../../../language/expression/expr.js';
import { areEqual, fingerprint } from '../../../language/expression/modular.js';
import { less, piecewise } from '../../../language/expression/piecewise.js';
import { dependsOn, substitute, symbolsOf } from '../../../language/expression/traverse.js';
import { coefficientOf, isLinear, sourceOf } from '../../../language/problem/linear-form.js';
import {
  equationsByUnknown,
  isUnknown,
  readingSymbol,
  termOf,
  unknownSymbol,
  X,
} from '../../../language/problem/problem.js';
import type { Condition, Equation, Problem, Reading } from '../../../language/problem/problem.js';

export interface PointReading {
  readonly unknown: number;
  readonly order: number;
  readonly point: Expr;
}

export interface PointCondition {
  /** In the symbols of its readings. */
  readonly residual: Expr;
  readonly readings: readonly PointReading[];
}

export interface DifferentialSystem {
  readonly orders: readonly number[];
  /** Residual j holds the highest derivative of unknown j. */
  readonly residuals: readonly Expr[];
  readonly conditions: readonly PointCondition[];
  /** True for one equation of order 2, whose conditions read y and y' at the left, then at the right. */
  readonly isScalar: boolean;
}

type Integral = Extract<Reading, { kind: 'integral' }>;

export const derivativeSymbol = (unknown: number, order: number): string =>
  unknownSymbol(order, undefined, unknown);

/** The integrand need not be defined beyond its limits, which may come in either order. */
function withinLimits({ integrand, from, to }: Integral, { domain }: Problem): Expr {
  if (areEqual(from, domain[0]) && areEqual(to, domain[1])) return integrand;
  const x = sym(X);
  const [rising, falling] = [less(x, to), less(to, x)].map((test) =>
    piecewise(integrand, test, ZERO),
  );
  return piecewise(rising, less(from, x), falling);
}

const isAtEnd = ({ end, readings }: Condition, side: number): boolean =>
  end === side && readings.every(({ kind }) => kind === 'value');

export function differentialSystem(problem: Problem): DifferentialSystem {
  const { unknowns, found, domain } = problem;
  const orders = unknowns.map(({ order }) => order);
  const residuals = equationsByUnknown(problem).map(({ residual }) => residual);
  const withSlope = (slope: Expr): number => {
    residuals.push(sub(sym(derivativeSymbol(orders.length, 1)), slope));
    return orders.push(1) - 1;
  };
  const constants = found.map(() => withSlope(ZERO));
  const ends = [0, 1].flatMap((side) => problem.conditions.find((c) => isAtEnd(c, side)) ?? []);
  const isScalar = orders.join() === '2' && ends.length === 2;

  const starts: PointCondition[] = [];
  const conditions = (isScalar ? ends : problem.conditions).map((condition): PointCondition => {
    const end = condition.end === undefined ? undefined : domain[condition.end];
    const readings = (isScalar && end ? [0, 1] : []).map((order) => ({
      unknown: 0,
      order,
      point: end as Expr,
    }));
    const read = (unknown: number, order: number, point: Expr): Expr => {
      const known = readings.findIndex(
        (other) =>
          other.unknown === unknown && other.order === order && areEqual(other.point, point),
      );
      return sym(readingSymbol(known < 0 ? readings.push({ unknown, order, point }) - 1 : known));
    };
    const values = new Map(
      condition.readings.map((reading, r): [string, Expr] => {
        if (reading.kind === 'value')
          return [readingSymbol(r), read(reading.unknown, reading.order, end ?? reading.point)];
        const unknown = withSlope(withinLimits(reading, problem));
        const start = { unknown, order: 0, point: domain[0] };
        starts.push({ residual: sym(readingSymbol(0)), readings: [start] });
        return [
          readingSymbol(r),
          sub(read(unknown, 0, reading.to), read(unknown, 0, reading.from)),
        ];
      }),
    );
    for (const constant of constants) {
      const symbol = derivativeSymbol(constant, 0);
      if (dependsOn(condition.residual, symbol)) values.set(symbol, read(constant, 0, domain[0]));
    }
    return { residual: substitute(condition.residual, values), readings };
  });
  return { orders, residuals, conditions: [...conditions, ...starts], isScalar };
}

export function isEigenproblem({ unknowns, found, equations }: Problem): boolean {
  const isFunction = (name: string): boolean =>
    isUnknown(name) && termOf(name).unknown < unknowns.length;
  const isHomogeneous = ({ residual }: Equation): boolean => {
    const zeros = [...symbolsOf(residual)].filter(isFunction).map((name) => [name, ZERO] as const);
    return (
      isLinear(residual, isFunction) &&
      fingerprint(substitute(residual, new Map(zeros))).value === 0n
    );
  };
  return found.length > 0 && equations.every(isHomogeneous);
}

export interface Alias {
  readonly unknown: number;
  readonly of: number;
  readonly factor: Expr;
}

/** The unknowns that an equation such as y' = v makes another's derivative, each after that one. */
export function aliasesOf({ orders, residuals }: DifferentialSystem, functions: number): Alias[] {
  const candidates = residuals.slice(0, functions).flatMap((residual, of): Alias[] => {
    const top = derivativeSymbol(of, orders[of]);
    const others = [...symbolsOf(residual)].filter((name) => isUnknown(name) && name !== top);
    if (others.length !== 1 || dependsOn(residual, X) || !isLinear(residual)) return [];
    const { unknown, order, shift } = termOf(others[0]);
    const isValue = order === 0 && shift === undefined && unknown !== of && unknown < functions;
    if (!isValue || !isNumber(sourceOf(residual), 0)) return [];
    const factor = neg(div(coefficientOf(residual, top), coefficientOf(residual, others[0])));
    return [{ unknown, of, factor }];
  });
  const aliases: Alias[] = [];
  const seen = new Set<number>();
  const follow = (of: number): void => {
    seen.add(of);
    const next = candidates.find((alias) => alias.of === of && !seen.has(alias.unknown));
    if (!next) return;
    aliases.push(next);
    follow(next.unknown);
  };
  // In a ring, as y' = v and v' = -y make, the first unknown is the root.
  const isRoot = ({ of }: Alias): boolean => !candidates.some(({ unknown }) => unknown === of);
  for (const { of } of [...candidates.filter(isRoot), ...candidates]) if (!seen.has(of)) follow(of);
  return aliases;
}
