/**
 * A problem as differential equations with conditions at points, which is all that the adaptive
 * solver knows. A constant to be found becomes an unknown whose slope is 0. An integral in a
 * condition becomes an unknown that starts from 0, and whose slope is the integrand. A bracket that
 * may jump becomes a flux, and a derivative that a flux has replaced is a constant where a condition reads it.
 */
import {
  add,
  call,
  isNumber,
  mul,
  num,
  neg,
  div,
  sub,
  sym,
  ZERO,
  type Expr,
} from '../../../language/expression/expr.js';
import { LayerfitError } from '../../../errors.js';
import { Rational } from '../../../language/expression/rational.js';
import { areEqual, fingerprint } from '../../../language/expression/modular.js';
import { less, piecewise } from '../../../language/expression/piecewise.js';
import { dependsOn, substitute, symbolsOf } from '../../../language/expression/traverse.js';
import { coefficientOf, isLinear, sourceOf } from '../../../language/problem/linear-form.js';
import {
  equationsByUnknown,
  isUnknown,
  readingSymbol,
  isLocal,
  termsIn,
  termSymbol,
  X,
} from '../../../language/problem/problem.js';
import type { Condition, Path, Problem, Reading } from '../../../language/problem/problem.js';
import { checkNoImpulses, derivativeSymbol, nameFluxes, type Flux } from './fluxes.js';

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
  readonly fluxes: readonly Flux[];
  /** The constants that stand for a derivative at a point. */
  readonly namedSlopes: readonly (PointReading & {
    readonly constant: number;
    readonly condition: number;
  })[];
}

type Integral = Extract<Reading, { kind: 'integral' }>;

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

/** Just inside the domain from a point, so that a coefficient that jumps there has the value of one side. */
function beside(point: Expr, { domain }: Problem): Expr {
  const [rounding, least] = ['4e-16', '1e-200'].map((text) => num(Rational.parse(text)));
  const step = add(mul(rounding, call('abs', point)), least);
  return areEqual(point, domain[1]) ? sub(point, step) : add(point, step);
}

const isSameReading = (p: PointReading, q: PointReading): boolean =>
  p.unknown === q.unknown && p.order === q.order && areEqual(p.point, q.point);

export function differentialSystem(problem: Problem): DifferentialSystem {
  const { unknowns, found, domain, deviations, integrals } = problem;
  const orders = unknowns.map(({ order }) => order);
  const residuals = equationsByUnknown(problem).map(({ sides }) => sub(...sides));
  const withSlope = (slope: Expr): number => {
    residuals.push(sub(sym(derivativeSymbol(orders.length, 1)), slope));
    return orders.push(1) - 1;
  };
  const constants = found.map(() => withSlope(ZERO));
  const fluxes = nameFluxes(problem, orders, residuals);
  const ends = [0, 1].flatMap((side) => problem.conditions.find((c) => isAtEnd(c, side)) ?? []);
  const isScalar =
    orders.join() === '2' && ends.length === 2 && deviations.length + integrals.length === 0;

  const added: PointCondition[] = [];
  const namedSlopes: DifferentialSystem['namedSlopes'][number][] = [];

  /** Gives the symbol of a reading, and adds it to the list. */
  const reader = (readings: PointReading[], path: Path) =>
    function read(unknown: number, order: number, point: Expr): Expr {
      const reading = { unknown, order, point };
      if (order >= orders[unknown]) return read(constantFor(reading, path), 0, point);
      const known = readings.findIndex((other) => isSameReading(other, reading));
      return sym(readingSymbol(known < 0 ? readings.push(reading) - 1 : known));
    };

  /** The flux that has replaced this derivative fixes it. */
  const constantFor = (reading: PointReading, path: Path): number => {
    const known = namedSlopes.find((other) => isSameReading(other, reading));
    if (known) return known.constant;
    const { unknown, order, point } = reading;
    const constant = withSlope(ZERO);
    // Its condition may read other such constants, so its place is taken first.
    const place = added.length++;
    namedSlopes.push({ ...reading, constant, condition: problem.conditions.length + place });
    const { flux, value } = fluxes.find((one) => one.of === unknown && one.order === order) as Flux;
    if (!termsIn(value).every(isLocal)) {
      const reason = 'a condition cannot read a derivative whose flux holds a shifted term';
      throw new LayerfitError('unsupported', reason, { path });
    }
    const readings: PointReading[] = [];
    const read = reader(readings, path);
    const values = new Map(
      termsIn(value).map((term) => [termSymbol(term), read(term.unknown, term.order, point)]),
    ).set(X, beside(point, problem));
    added[place] = { residual: sub(read(flux, 0, point), substitute(value, values)), readings };
    return constant;
  };

  const conditions = (isScalar ? ends : problem.conditions).map((condition): PointCondition => {
    const end = condition.end === undefined ? undefined : domain[condition.end];
    const readings = (isScalar && end ? [0, 1] : []).map((order) => ({
      unknown: 0,
      order,
      point: end as Expr,
    }));
    const read = reader(readings, condition.path);
    const values = new Map(
      condition.readings.map((reading, r): [string, Expr] => {
        if (reading.kind === 'value')
          return [readingSymbol(r), read(reading.unknown, reading.order, end ?? reading.point)];
        const unknown = withSlope(withinLimits(reading, problem));
        const start = { unknown, order: 0, point: domain[0] };
        added.push({ residual: sym(readingSymbol(0)), readings: [start] });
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
  if (fluxes.length > 0)
    checkNoImpulses(problem, orders, [
      ...residuals,
      ...integrals.map(({ integrand }) => integrand),
    ]);
  return {
    orders,
    residuals,
    conditions: [...conditions, ...added],
    isScalar,
    fluxes,
    namedSlopes,
  };
}

export function isEigenproblem({ unknowns, found, equations, integrals }: Problem): boolean {
  const isFunction = (name: string): boolean =>
    isUnknown(name) && termsIn(sym(name)).every(({ unknown }) => unknown < unknowns.length);
  const isHomogeneous = (residual: Expr): boolean => {
    const zeros = [...symbolsOf(residual)].filter(isFunction).map((name) => [name, ZERO] as const);
    return (
      isLinear(residual, isFunction) &&
      fingerprint(substitute(residual, new Map(zeros))).value === 0n
    );
  };
  const forms = [
    ...equations.map(({ residual }) => residual),
    ...integrals.map(({ integrand }) => integrand),
  ];
  return found.length > 0 && forms.every(isHomogeneous);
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
    const [term] = termsIn(sym(others[0]));
    if (!term || !isLocal(term)) return [];
    const { unknown, order } = term;
    const isValue = order === 0 && unknown !== of && unknown < functions;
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
