/** The names that a declaration may use, and what each means where it stands. */
import { atPath, LayerfitError } from '../../errors.js';
import { call, num, sym, type Expr } from '../../language/expression/expr.js';
import { FUNCTIONS } from '../../language/expression/functions.js';
import { canonicalName, quoted } from '../../language/input/names.js';
import { parseExpression, plainSymbol } from '../../language/expression/parse.js';
import type { Reference, Scope } from '../../language/expression/parse.js';
import { Rational } from '../../language/expression/rational.js';
import { substitute, symbolsOf } from '../../language/expression/traverse.js';
import type { Declaration } from './schema.js';
import { EPS, STEP, STEP_AFTER, STEP_BEFORE, type SchemeOption } from './scheme.js';
import { isCoefficient, pointOf, UNKNOWN, valueAt, type Point } from './symbols.js';

export const DIFFERENCES = ['D1', 'D2'];
/** With no bracket after it, this is an operator that may stand in a denominator. */
export const OPERATOR = 'D2';
export const HIGHEST_DERIVATIVE = 6;
const CALLS = new Set([...DIFFERENCES, 'corrected', 'spline']);
const ENDS = ['left', 'right'];
const INDEX = 'j';
/** Papers write y[i-1]; in an index this is 0. */
const NODE = 'i';
/** Names that mean something in an index alone. */
export const INDEX_NAMES = [...ENDS, NODE];
const BUILT_IN = [EPS, STEP, 'a', 'b', 'f', UNKNOWN, ...CALLS, ...INDEX_NAMES];
const RESERVED = new Set([...BUILT_IN, INDEX, 'x', 'pi', STEP_BEFORE, STEP_AFTER]);

/** A key of `local`. With no `at`, it holds at every point that has no entry of its own. */
export interface LocalEntry {
  readonly key: string;
  readonly name: string;
  readonly primes: number;
  readonly at?: Rational;
  readonly text: string;
}

export function refuseAt(path: readonly (string | number)[], reason: string, inKey = false): never {
  throw new LayerfitError('invalid-scheme', reason, { path, inKey });
}

const isOffset = (e: Expr): e is Expr & { kind: 'number' } =>
  e.kind === 'number' && e.value.abs().n <= e.value.d && e.value.d <= 1000n;

const OFFSET_RULE = 'an offset is a simple fraction from -1 to 1, since a row has three points';

export class Vocabulary {
  readonly options: readonly SchemeOption[];
  readonly locals: readonly LocalEntry[];
  readonly factor?: string;
  /** The options whose defaults are to cancel error terms. */
  readonly cancelled: readonly string[];
  private readonly own = new Set<string>();

  constructor(private readonly declaration: Declaration) {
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
      this.factor = this.declare(factor, ['fit', 'factor'], false);
    }
    this.locals = Object.entries(local).map(([key, text]) => this.local(key, `${text}`));
  }

  /** True for a name that may have primes and an index. */
  varies(name: string): boolean {
    return name === UNKNOWN || isCoefficient(name) || this.locals.some((l) => l.name === name);
  }

  /** The scope of the row, or of a local value at the point `index`. */
  scope(index?: Rational): Scope {
    const steps = this.declaration.steps === 'unequal' ? [STEP_BEFORE, STEP_AFTER] : [];
    const locals = this.locals.map(({ name }) => name);
    return {
      names: new Set([...BUILT_IN, ...steps, ...this.own, ...locals, ...(index ? [INDEX] : [])]),
      callable: CALLS,
      indexed: true,
      resolve: (reference) => {
        if (index && reference.name === INDEX) return num(index);
        if (CALLS.has(reference.name)) return this.application(reference);
        return this.varies(reference.name) ? point(reference) : plainSymbol(reference);
      },
      hint: () => '; declare it under options, local or fit',
    };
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

  private application({ name, primes, args, index, refuse }: Reference): Expr {
    if (primes || index) refuse(`${name} takes no prime and no index`);
    if (!args) return name === OPERATOR ? sym(name) : refuse(`${name} needs a bracket after it`);
    const [operand, ...offsets] = args;
    if (name === 'corrected') {
      const isPlain = operand.kind === 'call' && operand.args[0].kind === 'symbol';
      if (offsets.length || !isPlain || !DIFFERENCES.includes(operand.name))
        refuse('corrected takes one difference of a single value, as in corrected(D2(y))');
      return call(name, operand);
    }
    const points = [...symbolsOf(operand)].map(pointOf).filter((p) => this.varies(p.name));
    if (new Set(points.map(({ at }) => `${at}`)).size !== 1 || typeof points[0].at === 'string')
      refuse(`${name} applies to values at one point, as in ${name}(y) or ${name}(b*y)`);
    if (name === 'spline') {
      if (!this.declaration.spline) refuse('spline(...) needs the key "spline", with a basis');
      if (offsets.length || operand.kind !== 'symbol') refuse('write spline(y) or spline(M)');
    } else if (offsets.length) {
      if (!offsets.every(isOffset)) refuse(OFFSET_RULE);
      const count = new Set(offsets.map((e) => (isOffset(e) ? `${e.value}` : ''))).size;
      const least = DIFFERENCES.indexOf(name) + 2;
      if (count < offsets.length || count < least || count > 5)
        refuse(`${name} needs from ${least} to 5 different offsets, or none for -1, 0, 1`);
    }
    return call(name, ...args);
  }
}

function usableName(typed: string, path: readonly (string | number)[], inKey: boolean): string {
  const name = canonicalName(typed.trim());
  if (name === undefined) refuseAt(path, `${quoted(typed)} is not a name`, inKey);
  // An option is read as a property, so what every object has would look like a given value.
  if (RESERVED.has(name) || FUNCTIONS.has(name) || name in Object.prototype)
    refuseAt(path, `${name} has a meaning of its own; choose another name`, inKey);
  return name;
}

function point({ name, primes, index, refuse }: Reference): Expr {
  const most = name === UNKNOWN ? HIGHEST_DERIVATIVE : HIGHEST_DERIVATIVE - 2;
  if (primes > most) refuse(`${name} may have at most ${most} primes`);
  if (!index) return valueAt(name, primes);
  if (index.kind === 'symbol' && ENDS.includes(index.name) && /^[ab]$/.test(name))
    return valueAt(name, primes, index.name as Point['at']);
  const offset = substitute(index, new Map([[NODE, num(0)]]));
  return isOffset(offset) ? valueAt(name, primes, offset.value) : refuse(OFFSET_RULE);
}
