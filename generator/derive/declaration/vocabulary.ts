/** The words of a declaration, and the names that it declares itself. */
import { atPath, LayerfitError } from '../../errors.js';
import { num, sym, type Expr } from '../../language/expression/expr.js';
import { isReserved } from '../../language/expression/functions.js';
import { canonicalName, quoted } from '../../language/input/names.js';
import { parseExpression } from '../../language/reading/parse.js';
import { Rational } from '../../language/expression/rational.js';
import type { Declaration } from './schema.js';
import { EPS, STEP, STEP_AFTER, STEP_BEFORE, type SchemeOption } from './scheme.js';
import { isCoefficient, UNKNOWN } from './symbols.js';

export const DIFFERENCES = ['D1', 'D2'];
/** With no bracket after it, this is an operator that may stand in a denominator. */
export const OPERATOR = 'D2';
export const HIGHEST_DERIVATIVE = 6;
export const CALLS = new Set([...DIFFERENCES, 'corrected', 'spline']);
/** The function in each cell, the test function, and the jump of a value at the node. */
export const [CELL_FUNCTION, TEST_FUNCTION, JUMP] = ['w', 'v', 'jump'];
export const ENDS = ['left', 'right'];
export const INDEX = 'j';
/** Papers write y[i-1]; in an index this is 0. */
export const NODE = 'i';
/** Names that mean something in an index alone. */
export const INDEX_NAMES = [...ENDS, NODE];
export const BUILT_IN = [EPS, STEP, 'a', 'b', 'f', UNKNOWN, ...CALLS, ...INDEX_NAMES];
const RESERVED = new Set([...BUILT_IN, INDEX, 'x', 'pi', STEP_BEFORE, STEP_AFTER]);

/** A key of `local`. With no `at`, it holds at every point that has no entry of its own. */
export interface LocalEntry {
  readonly key: string;
  readonly name: string;
  readonly primes: number;
  readonly at?: Rational;
  readonly text: string;
}

export const listed = (given: string | readonly (string | number)[] = []): string[] =>
  [given].flat().map(String);

export function refuseAt(path: readonly (string | number)[], reason: string, inKey = false): never {
  throw new LayerfitError('invalid-scheme', reason, { path, inKey });
}

export const isOffset = (e: Expr): e is Expr & { kind: 'number' } =>
  e.kind === 'number' && e.value.abs().n <= e.value.d && e.value.d <= 1000n;

export const OFFSET_RULE =
  'an offset is a simple fraction from -1 to 1, since a row has three points';

export class Vocabulary {
  readonly options: readonly SchemeOption[];
  readonly locals: readonly LocalEntry[];
  readonly factors: readonly string[] = [];
  /** The options whose defaults are to cancel error terms. */
  readonly cancelled: readonly string[];
  private readonly own = new Set<string>();

  constructor(readonly declaration: Declaration) {
    const { options = {}, local = {}, fit, cancel = [] } = declaration;
    const stated = Object.entries(options).map(([key, entry]) => this.option(key, entry));
    const cancelled = cancel.flatMap((key, k) =>
      stated.some(({ name }) => name === canonicalName(`${key}`.trim()))
        ? []
        : { name: this.declare(`${key}`, ['cancel', k], false), about: 'A free weight.' },
    );
    this.options = [...stated, ...cancelled];
    this.cancelled = [...new Set(cancel.map((key) => canonicalName(`${key}`.trim()) as string))];
    if (fit) {
      const factor = fit.factor ?? refuseAt(['fit'], 'a fit needs the key "factor"');
      const isList = typeof factor !== 'string';
      if (!factor.length && isList) refuseAt(['fit', 'factor'], 'name at least one factor');
      this.factors = listed(factor).map((name, k) =>
        this.declare(name, ['fit', 'factor', ...(isList ? [k] : [])], false),
      );
    }
    this.locals = Object.entries(local).map(([key, text]) => this.local(key, `${text}`));
    const [key, name] = declaration.weak ? ['weak', TEST_FUNCTION] : ['cell', CELL_FUNCTION];
    if ((declaration.weak ?? declaration.cell) && this.isDeclared(name))
      refuseAt([key], `${name} names a function here; give your own ${name} another name`, true);
  }

  /** The options, the factors and the local values. */
  get declared(): string[] {
    return [...this.own, ...this.locals.map(({ name }) => name)];
  }

  isDeclared(name: string): boolean {
    return this.declared.includes(name);
  }

  /** The entry of `local` that gives a value at this offset. */
  entryAt(name: string, primes: number, at: Rational): LocalEntry | undefined {
    const entries = this.locals.filter((local) => local.name === name && local.primes === primes);
    return entries.find((local) => local.at?.equals(at)) ?? entries.find((local) => !local.at);
  }

  /** False for a local value that is stated for the node alone. */
  reaches(name: string, primes: number, at: Rational): boolean {
    return name === UNKNOWN || isCoefficient(name) || !!this.entryAt(name, primes, at);
  }

  /** True for a name that may have primes and an index. */
  varies(name: string): boolean {
    return name === UNKNOWN || isCoefficient(name) || this.locals.some((l) => l.name === name);
  }

  /** A function of x, in which a, b and local values are taken at the node. */
  functionOfX(text: string | number, path: readonly (string | number)[], ...more: string[]): Expr {
    const locals = this.locals.map(({ name }) => name).filter((name) => name !== UNKNOWN);
    return this.plain(text, path, 'x', 'a', 'b', ...locals, ...more);
  }

  /** An expression in eps, h, the options and these further names. */
  plain(text: string | number, path: readonly (string | number)[], ...more: string[]): Expr {
    const names = new Set([EPS, STEP, ...this.options.map(({ name }) => name), ...more]);
    return atPath(path, () => parseExpression(`${text}`, { names }));
  }

  private declare(typed: string, path: readonly (string | number)[], inKey: boolean): string {
    const name = usableName(typed, path, inKey);
    if (this.own.has(name)) refuseAt(path, `${name} is declared twice`, inKey);
    this.own.add(name);
    return name;
  }

  private option(key: string, entry: NonNullable<Declaration['options']>[string]): SchemeOption {
    const path = ['options', key];
    const name = this.declare(key, path, true);
    const { default: value, about = 'A free weight.' } =
      typeof entry === 'object' ? entry : { default: entry };
    if (value === undefined) return { name, about };
    const scope = { names: new Set([EPS, STEP]), hint: () => '; a default may use eps and h' };
    return { name, about, default: atPath(path, () => parseExpression(`${value}`, scope)) };
  }

  private local(key: string, text: string): LocalEntry {
    const path = ['local', key];
    const [, typed = key, marks = '', index] = /^([^'′[]+)(['′]*)(?:\[(.*)\])?$/u.exec(key) ?? [];
    const name = typed.trim() === UNKNOWN ? UNKNOWN : usableName(typed, path, true);
    if (this.own.has(name)) refuseAt(path, `${name} is declared twice`, true);
    const entry = { key, name, primes: marks.length, text };
    if (index?.trim() === INDEX) return entry;
    const at = /^ *[-+]?\d{1,3}(\.\d{1,3}|\/[1-9]\d{0,2})? *$/.test(index ?? '0')
      ? num(Rational.parse((index ?? '0').trim()))
      : sym(INDEX);
    if (!isOffset(at)) refuseAt(path, `the index is ${INDEX} or an offset; ${OFFSET_RULE}`, true);
    if (name === UNKNOWN && !marks && at.value.isInteger)
      refuseAt(path, 'the values of y at the nodes are the unknowns, and cannot be defined', true);
    return { ...entry, at: at.value };
  }
}

function usableName(typed: string, path: readonly (string | number)[], inKey: boolean): string {
  const name = canonicalName(typed.trim());
  if (name === undefined) refuseAt(path, `${quoted(typed)} is not a name`, inKey);
  // An option is read as a property, so what every object has would look like a given value.
  if (RESERVED.has(name) || isReserved(name) || name in Object.prototype)
    refuseAt(path, `${name} has a meaning of its own; choose another name`, inKey);
  return name;
}
