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
import { EPS, FINE, STEP, STEP_AFTER, STEP_BEFORE, type SchemeOption } from './scheme.js';
import {
  isCoefficient,
  pointOf,
  stepTowards,
  symbolAt,
  UNKNOWN,
  valueAt,
  type Point,
} from './symbols.js';

export const DIFFERENCES = ['D1', 'D2'];
/** With no bracket after it, this is an operator that may stand in a denominator. */
export const OPERATOR = 'D2';
export const HIGHEST_DERIVATIVE = 6;
const CALLS = new Set([...DIFFERENCES, 'corrected', 'spline']);
/** The function in each cell, the test function, and the jump of a value at the node. */
export const [CELL_FUNCTION, TEST_FUNCTION, JUMP] = ['w', 'v', 'jump'];
const FINE_PART = 'fine';
/** Starts the symbol of a value that is taken at the running point x of a cell. */
export const AT_X = '@at ';
const ENDS = ['left', 'right'];
const INDEX = 'j';
/** Papers write y[i-1]; in an index this is 0. */
const NODE = 'i';
/** Names that mean something in an index alone. */
export const INDEX_NAMES = [...ENDS, NODE];
const BUILT_IN = [EPS, STEP, 'a', 'b', 'f', UNKNOWN, ...CALLS, ...INDEX_NAMES];
const RESERVED = new Set([...BUILT_IN, INDEX, 'x', 'pi', STEP_BEFORE, STEP_AFTER]);

const HINTS = new Map([
  ...['and', 'or'].map(
    (name) => [name, '; to join conditions, put one piecewise inside another'] as const,
  ),
  ...[STEP_BEFORE, STEP_AFTER].map((name) => [name, '; it needs "steps: unequal"'] as const),
  ...[CELL_FUNCTION, JUMP].map((name) => [name, '; declare it, or give the key "cell"'] as const),
]);

/** A key of `local`. With no `at`, it holds at every point that has no entry of its own. */
export interface LocalEntry {
  readonly key: string;
  readonly name: string;
  readonly primes: number;
  readonly at?: Rational;
  readonly text: string;
}

/** Where a text stands. */
export interface Setting {
  /** What j is. */
  readonly index?: Rational;
  /** The cell, by its middle: h is its length, and x is known. */
  readonly cell?: Rational;
  /** Where a name with no index is taken, if not at the node. */
  readonly unindexed?: Rational | 'x';
  /** The functions of x that the text is about. */
  readonly functions?: readonly string[];
}

export const listed = (given: string | readonly (string | number)[] = []): string[] =>
  [given].flat().map(String);

export function refuseAt(path: readonly (string | number)[], reason: string, inKey = false): never {
  throw new LayerfitError('invalid-scheme', reason, { path, inKey });
}

const isOffset = (e: Expr): e is Expr & { kind: 'number' } =>
  e.kind === 'number' && e.value.abs().n <= e.value.d && e.value.d <= 1000n;

const OFFSET_RULE = 'an offset is a simple fraction from -1 to 1, since a row has three points';

export class Vocabulary {
  readonly options: readonly SchemeOption[];
  readonly locals: readonly LocalEntry[];
  readonly factors: readonly string[] = [];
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

  isDeclared(name: string): boolean {
    return this.own.has(name) || this.locals.some((local) => local.name === name);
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

  /** The scope of the row, or of a text that stands elsewhere. */
  scope(setting: Setting = {}): Scope {
    const { index, cell, unindexed } = setting;
    const isUnequal = this.declaration.steps === 'unequal';
    const hasCells = !!this.declaration.cell && !this.declaration.weak && !cell;
    const { functions = hasCells ? [CELL_FUNCTION] : [] } = setting;
    // A user's name wins over these words.
    const [flags, calls] = [FINE_PART, hasCells && JUMP].map((word) =>
      word && !this.isDeclared(word) ? [word] : [],
    );
    const callable = new Set([...CALLS, ...calls]);
    const resolve = (reference: Reference): Expr => {
      const { name, primes } = reference;
      if (index && name === INDEX) return num(index);
      if (callable.has(name)) return this.application(reference);
      if (flags.includes(name) && !isUnequal)
        reference.refuse(`${name} is a part of a graded mesh, so it needs "steps: unequal"`);
      if (flags.includes(name)) return plainSymbol({ ...reference, name: FINE });
      if (name === STEP && !primes && (reference.index ?? cell))
        return sym(
          stepTowards(reference.index ? offsetOf(reference) : (cell as Rational), isUnequal),
        );
      if (!this.varies(name) && !functions.includes(name)) return plainSymbol(reference);
      const value = point(reference);
      if (reference.index || !unindexed || functions.includes(name)) return value;
      if (unindexed === 'x') return sym(AT_X + symbolAt(name, primes));
      return this.reaches(name, primes, unindexed) ? valueAt(name, primes, unindexed) : value;
    };
    return {
      names: new Set([
        ...[...BUILT_IN, ...this.own, ...this.locals.map(({ name }) => name)],
        ...[...flags, ...calls, ...functions],
        ...(isUnequal ? [STEP_BEFORE, STEP_AFTER] : []),
        ...(index ? [INDEX] : []),
        ...(cell ? ['x'] : []),
      ]),
      callable,
      flags: new Set(flags),
      indexed: true,
      conditional: true,
      resolve,
      hint: (name) => HINTS.get(name) ?? '; declare it under options, local or fit',
    };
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

  private mayJump({ name, primes }: Point): boolean {
    return name === CELL_FUNCTION ? primes > 0 : name !== UNKNOWN && this.varies(name);
  }

  private application({ name, primes, args, index, refuse }: Reference): Expr {
    if (primes || index) refuse(`${name} takes no prime and no index`);
    if (!args) return name === OPERATOR ? sym(name) : refuse(`${name} needs a bracket after it`);
    const [operand, ...offsets] = args;
    if (name === JUMP) {
      if (
        offsets.length ||
        ![...symbolsOf(operand)].some((symbol) => this.mayJump(pointOf(symbol)))
      )
        refuse(
          "jump takes one value that may jump, as in jump(w'); the cell function is w, and is itself continuous",
        );
      return call(name, operand);
    }
    if (name === 'corrected') {
      const isPlain =
        operand.kind === 'call' &&
        (operand.name === name ||
          (DIFFERENCES.includes(operand.name) && operand.args[0].kind === 'symbol'));
      if (offsets.length || !isPlain)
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

function offsetOf({ index = num(0), refuse }: Reference): Rational {
  const offset = substitute(index, new Map([[NODE, num(0)]]));
  return isOffset(offset) ? offset.value : refuse(OFFSET_RULE);
}

function point(reference: Reference): Expr {
  const { name, primes, index, refuse } = reference;
  const most = name === UNKNOWN ? HIGHEST_DERIVATIVE : HIGHEST_DERIVATIVE - 2;
  if (primes > most) refuse(`${name} may have at most ${most} primes`);
  if (index?.kind === 'symbol' && ENDS.includes(index.name) && /^[ab]$/.test(name))
    return valueAt(name, primes, index.name as Point['at']);
  return valueAt(name, primes, offsetOf(reference));
}
