/** What the names in a condition mean: at an end, at a named point, or under an integral. */
import { sym, type Expr } from '../../expression/expr.js';
import { areEqual, fingerprint } from '../../expression/modular.js';
import type { Reference, Scope } from '../../reading/parse.js';
import { dependsOn } from '../../expression/traverse.js';
import {
  hasUnknown,
  indicesIn,
  isUnderEnd,
  readingIndex,
  readingSymbol,
  termsIn,
  unknownSymbol,
  X,
} from '../problem.js';
import type { Entry, Reading } from '../problem.js';
import { foundIn, scopeOf, type Names } from '../scope.js';
import { integralAround, withIntegrals, type TypedIntegral } from './integrals.js';

export interface Setting {
  readonly names: Names;
  readonly orders: readonly number[];
  readonly domain: readonly [Expr, Expr];
}

export function tooHigh(unknown: number, { names, orders }: Setting): string {
  const name = names.unknowns[unknown];
  const lower = Array.from({ length: orders[unknown] }, (_, m) => name + "'".repeat(m));
  return `${name} is of order ${orders[unknown]}, so a condition may hold ${lower.join(' and ')}, but no higher derivative; the equation gives that in terms of lower ones`;
}

const isVariable = (e: Expr): boolean => e.kind === 'symbol' && e.name === X;

/** The same for equal readings. */
export const readingKey = (reading: Reading): string =>
  reading.kind === 'value'
    ? `${reading.unknown} ${reading.order} at ${fingerprint(reading.point).value}`
    : [reading.integrand, reading.from, reading.to].map((e) => fingerprint(e).value).join();

export class ConditionScope {
  /** What the reading symbols in the parsed text stand for. */
  readonly readings: Reading[] = [];
  /** The points named under `left` or `right`. */
  readonly points: Expr[] = [];
  readonly end?: 0 | 1;
  readonly scope: Scope;
  private readonly indices = new Map<string, number>();
  private readonly integrals: TypedIntegral[];

  constructor(
    entry: Entry,
    private readonly setting: Setting,
  ) {
    if (isUnderEnd(entry)) this.end = entry.path[0] === 'left' ? 0 : 1;
    const outer = scopeOf(setting.names, {
      unknown: (reference, index) => this.unknown(reference, index),
      variable: (reference) => this.variable(reference),
    });
    const [integrals, scope] = withIntegrals(entry, outer, setting.names.found, {
      dummy: X,
      integral: (reference, typed) => this.integral(reference, typed),
    });
    this.integrals = integrals;
    this.scope = {
      ...scope,
      oneSided: true,
      differentiate(e, refuse) {
        if (indicesIn(readingIndex, e).length > 0)
          refuse(
            `a value cannot be differentiated; put the prime on the name, as in ${setting.names.unknowns[0]}'(0)`,
          );
        return outer.differentiate(e, refuse);
      },
    };
  }

  private around({ at }: Reference): TypedIntegral | undefined {
    return integralAround(this.integrals, at);
  }

  private symbolOf(reading: Reading): Expr {
    const key = readingKey(reading);
    if (!this.indices.has(key)) this.indices.set(key, this.readings.push(reading) - 1);
    return sym(readingSymbol(this.indices.get(key) as number));
  }

  private variable(reference: Reference): Expr {
    const { variable, unknowns } = this.setting.names;
    const dummy = this.around(reference)?.dummy;
    if (dummy === variable || (!dummy && this.end !== undefined)) return sym(X);
    if (this.end !== undefined && reference.name === variable) return this.setting.domain[this.end];
    const subject =
      reference.name === variable ? variable : `${reference.name} needs ${variable}, which`;
    return reference.refuse(
      dummy
        ? `${subject} has no value here, since the integral is over ${dummy}`
        : `${subject} has no value under "conditions": name the point, as in ${unknowns[0]}(0) = 1, or put the condition under "left" or "right"`,
    );
  }

  private checkPoint(point: Expr, { refuse }: Reference, fault: string): void {
    const found = foundIn(this.setting.names, point);
    if (found)
      refuse(
        `${found} is to be found, so a point or a limit cannot depend on it; rescale ${this.setting.names.variable} so that the point is fixed`,
        'unsupported',
      );
    if (hasUnknown(point) || dependsOn(point, X)) refuse(fault);
  }

  /** At an end, the value from inside the domain is the value there. */
  private checkSide({ side, args = [], refuse }: Reference): void {
    if (!side) return;
    const end = side === '+' ? 0 : 1;
    if (args.length !== 1 || !areEqual(args[0], this.setting.domain[end]))
      refuse(
        `a one-sided value is read only at an end, from inside the domain; leave out the "${side}" for the value at the point`,
        'unsupported',
      );
  }

  private unknown(reference: Reference, unknown: number): Expr {
    const { name, primes: order, args, refuse } = reference;
    this.checkSide(reference);
    const term = name + "'".repeat(order);
    const itself = sym(unknownSymbol(order, undefined, unknown));
    const dummy = this.around(reference)?.dummy;
    if (dummy) {
      if (!args && dummy !== this.setting.names.variable)
        refuse(`the integral is over ${dummy}, so write ${term}(${dummy})`);
      if (args && (args.length > 1 || !isVariable(args[0])))
        refuse(
          `an integrand may read ${term}(${dummy}); ${name} at any other point is not supported there`,
          'unsupported',
        );
      return itself;
    }
    if (order >= this.setting.orders[unknown])
      refuse(tooHigh(unknown, this.setting), 'unsupported');
    const fault = `expected ${this.end === undefined ? 'a' : 'the end'} point, as in ${term}(0) = 1`;
    if (this.end !== undefined && (!args || isVariable(args[0]))) return itself;
    const [point] =
      args ??
      refuse(
        `under "conditions" ${term} needs its point, as in ${term}(0) = 1; under "left" or "right" it does not`,
      );
    if (args?.length !== 1) refuse(fault);
    this.checkPoint(point, reference, fault);
    if (this.end === undefined) return this.symbolOf({ kind: 'value', unknown, order, point });
    this.points.push(point);
    return itself;
  }

  private integral(reference: Reference, { dummy }: TypedIntegral): Expr {
    const { args = [], refuse } = reference;
    const { names, orders } = this.setting;
    const [integrand, , from, to] = args;
    for (const limit of [from, to])
      this.checkPoint(limit, reference, 'the limits of an integral must be constants');
    const high = termsIn(integrand).find(({ unknown, order }) => order > orders[unknown]);
    if (high)
      refuse(
        `${names.unknowns[high.unknown]} is of order ${orders[high.unknown]}, so an integrand can hold no higher derivative of it`,
        'unsupported',
      );
    return this.symbolOf({ kind: 'integral', integrand, from, to, dummy });
  }
}
