/** What each name and call in a declaration's texts means, where it stands. */
import { call, num, sym, type Expr } from '../../language/expression/expr.js';
import { plainSymbol, type Reference, type Scope } from '../../language/reading/parse.js';
import type { Rational } from '../../language/expression/rational.js';
import { substitute, symbolsOf } from '../../language/expression/traverse.js';
import { FINE, STEP, STEP_AFTER, STEP_BEFORE } from './scheme.js';
import { pointOf, stepTowards, symbolAt, UNKNOWN, valueAt, type Point } from './symbols.js';
import {
  BUILT_IN,
  CALLS,
  CELL_FUNCTION,
  DIFFERENCES,
  ENDS,
  HIGHEST_DERIVATIVE,
} from './vocabulary.js';
import {
  INDEX,
  isOffset,
  JUMP,
  NODE,
  OFFSET_RULE,
  OPERATOR,
  type Vocabulary,
} from './vocabulary.js';

const FINE_PART = 'fine';
/** Starts the symbol of a value that is taken at the running point x of a cell. */
export const AT_X = '@at ';

const HINTS = new Map([
  ...['and', 'or'].map(
    (name) => [name, '; to join conditions, put one piecewise inside another'] as const,
  ),
  ...[STEP_BEFORE, STEP_AFTER].map((name) => [name, '; it needs "steps: unequal"'] as const),
  ...[CELL_FUNCTION, JUMP].map((name) => [name, '; declare it, or give the key "cell"'] as const),
]);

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

function mayJump({ name, primes }: Point, vocabulary: Vocabulary): boolean {
  return name === CELL_FUNCTION ? primes > 0 : name !== UNKNOWN && vocabulary.varies(name);
}

function application(
  { name, primes, args, index, refuse }: Reference,
  vocabulary: Vocabulary,
): Expr {
  if (primes || index) refuse(`${name} takes no prime and no index`);
  if (!args) return name === OPERATOR ? sym(name) : refuse(`${name} needs a bracket after it`);
  const [operand, ...offsets] = args;
  if (name === JUMP) {
    if (
      offsets.length ||
      ![...symbolsOf(operand)].some((symbol) => mayJump(pointOf(symbol), vocabulary))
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
  const points = [...symbolsOf(operand)].map(pointOf).filter((p) => vocabulary.varies(p.name));
  if (new Set(points.map(({ at }) => `${at}`)).size !== 1 || typeof points[0].at === 'string')
    refuse(`${name} applies to values at one point, as in ${name}(y) or ${name}(b*y)`);
  if (name === 'spline') {
    if (!vocabulary.declaration.spline) refuse('spline(...) needs the key "spline", with a basis');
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

/** The scope of the row, or of a text that stands elsewhere. */
export function scopeOf(vocabulary: Vocabulary, setting: Setting = {}): Scope {
  const { declaration } = vocabulary;
  const { index, cell, unindexed } = setting;
  const isUnequal = declaration.steps === 'unequal';
  const hasCells = !!declaration.cell && !declaration.weak && !cell;
  const { functions = hasCells ? [CELL_FUNCTION] : [] } = setting;
  // A user's name wins over these words.
  const [flags, calls] = [FINE_PART, hasCells && JUMP].map((word) =>
    word && !vocabulary.isDeclared(word) ? [word] : [],
  );
  const callable = new Set([...CALLS, ...calls]);
  const resolve = (reference: Reference): Expr => {
    const { name, primes } = reference;
    if (index && name === INDEX) return num(index);
    if (callable.has(name)) return application(reference, vocabulary);
    if (flags.includes(name) && !isUnequal)
      reference.refuse(`${name} is a part of a graded mesh, so it needs "steps: unequal"`);
    if (flags.includes(name)) return plainSymbol({ ...reference, name: FINE });
    if (name === STEP && !primes && (reference.index ?? cell))
      return sym(
        stepTowards(reference.index ? offsetOf(reference) : (cell as Rational), isUnequal),
      );
    if (!vocabulary.varies(name) && !functions.includes(name)) return plainSymbol(reference);
    const value = point(reference);
    if (reference.index || !unindexed || functions.includes(name)) return value;
    if (unindexed === 'x') return sym(AT_X + symbolAt(name, primes));
    return vocabulary.reaches(name, primes, unindexed) ? valueAt(name, primes, unindexed) : value;
  };
  return {
    names: new Set([
      ...BUILT_IN,
      ...vocabulary.declared,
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
