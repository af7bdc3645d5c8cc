/** Text to expression: tokens, then explicit notation, then mathjs's tree, then ours. */
import type { FunctionNode, MathNode, OperatorNode, ParenthesisNode, SymbolNode } from 'mathjs';
import { LayerfitError, type ErrorCode } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import {
  call,
  INFINITY,
  neg,
  num,
  ONE,
  OPERATIONS,
  PI,
  sym,
  ZERO,
  type Expr,
  type Operator,
} from '../expression/expr.js';
import { adviceOn, surplusIn } from './advice.js';
import { doubtsIn, type Doubt } from './doubts/doubts.js';
import { isMathematica } from './foreign/calls.js';
import { DERIVED_CONSTANTS, foreignBuilder, isVariadic } from './foreign/names.js';
import { FUNCTIONS } from '../expression/functions.js';
import { math } from '../expression/mathjs.js';
import { GREEK_NAMES, quoted } from '../input/names.js';
import { NotationReader, type Placeholder } from './notation.js';
import { chain, less, piecewise, PIECEWISE } from '../expression/piecewise.js';
import { Rational } from '../expression/rational.js';
import { isName, type Token } from './tokens/token.js';
import { tokenize } from './tokenize.js';
import type { Vocabulary } from './vocabulary.js';

/** One use of a name in the text. */
export interface Reference {
  readonly name: string;
  readonly primes: number;
  readonly args?: readonly Expr[];
  readonly index?: Expr;
  /** The sign of `y(0^+)`. */
  readonly side?: Token['side'];
  /** Where the name stands in the text. */
  readonly at: number;
  /** Refuses the text, with a caret under this name. */
  readonly refuse: (reason: string, code?: ErrorCode) => never;
}

/** What the names in a text mean. */
export interface Scope {
  readonly names: ReadonlySet<string>;
  /** Those of `names` whose bracket holds arguments. */
  readonly callable?: ReadonlySet<string>;
  /** Those of `names` for which y^(4) is a derivative. */
  readonly unknowns?: ReadonlySet<string>;
  /** Those of `names` that are the language's and not the user's, as `int` is. */
  readonly words?: ReadonlySet<string>;
  readonly indexed?: boolean;
  /** True if the text may use `piecewise`, with comparisons for its conditions. */
  readonly conditional?: boolean;
  /** Those of `names` that may stand alone as a condition, which then reads `0 < name`. */
  readonly flags?: ReadonlySet<string>;
  /** True if `inf` may stand in the text. The caller must see that it stands only for a place. */
  readonly infinite?: boolean;
  /** True if an unknown may be read from one side of a point. `resolve` must see that it is an end. */
  readonly oneSided?: boolean;
  /** Builds some of the usual functions in another way. */
  readonly builders?: typeof FUNCTIONS;
  /** By default each name is the symbol of that name. */
  readonly resolve?: (reference: Reference) => Expr;
  /** Gives a meaning to `(...)'` and `d/dx (...)`, which are refused without it. */
  readonly differentiate?: (e: Expr, refuse: Reference['refuse']) => Expr;
  /** Those of `names` that are neither a variable nor a function of one. */
  readonly constants?: ReadonlySet<string>;
  /** True if the text may be spelled as in Mathematica, Maple, NumPy and the like. */
  readonly foreign?: boolean;
  /** True if `E`, where it is not among `names`, is Euler's number. */
  readonly hasCapitalE?: boolean;
  /** Is told of each place where the text may have been meant otherwise. */
  readonly doubt?: (doubt: Doubt) => void;
  /** Added to the message about an unknown name. */
  readonly hint?: (name: string, reference: Reference) => string;
}

const EULER = call('exp', ONE);
const CONSTANTS = new Map([
  ['pi', sym(PI)],
  ['e', EULER],
]);
const PRECEDENCE: Readonly<Record<string, number>> = { '+': 1, '-': 1, '*': 2, '/': 2, '^': 4 };
const UNARY = 3;

function precedenceOf(node: MathNode): number {
  if (node.type !== 'OperatorNode') return Infinity;
  const { op, args } = node as OperatorNode;
  return args.length === 1 ? UNARY : PRECEDENCE[op];
}

/** The text that a tree stands for, or `?` where it groups against the usual precedence. */
function spell(node: MathNode): string {
  if (node.type === 'SymbolNode') return (node as SymbolNode).name;
  if (node.type === 'ParenthesisNode') return `(${spell((node as ParenthesisNode).content)})`;
  const { args, op } = node as OperatorNode;
  if (node.type === 'FunctionNode')
    return `${(node as FunctionNode).fn.name}(${args.map(spell).join(',')})`;
  const [own, first, last] = [node, args[0], args[args.length - 1]].map(precedenceOf);
  if (args.length === 1) return first >= UNARY ? op + spell(args[0]) : '?';
  const sound = op === '^' ? first > own && last >= UNARY : first >= own && last > own;
  return sound ? args.map(spell).join(op) : '?';
}

export function plainSymbol({ name, primes, index, refuse }: Reference): Expr {
  if (primes > 0) refuse(`${name} cannot be differentiated with a prime`);
  if (index) refuse(`${name} cannot take an index`);
  return sym(name);
}

function comparisonOf(sides: readonly Expr[], relations: readonly string[]): Expr {
  if (relations[0][0] === '>') [sides, relations] = [sides.toReversed(), relations.toReversed()];
  return chain(relations.map((sign, k) => less(sides[k], sides[k + 1], sign.endsWith('='))));
}

const piecewiseOf = ([value, condition, ...rest]: readonly Expr[]): Expr =>
  condition ? piecewise(value, condition, piecewiseOf(rest)) : value;

function applied(
  { kind, text: name }: Token,
  args: readonly Expr[],
  scope: Scope,
  refuse: Reference['refuse'],
): Expr {
  const build =
    kind === 'function'
      ? foreignBuilder(name, args.length)
      : (scope.builders?.get(name) ?? (FUNCTIONS.get(name) as (...args: Expr[]) => Expr));
  if (args.length === build.length) return build(...args);
  if (kind === 'function' && isVariadic(name) && args.length > 2)
    return args.reduce((u, v) => build(u, v));
  const surplus = args.length > build.length ? surplusIn(name, args.length) : '';
  return refuse(`${name} takes ${build.length === 1 ? 'one argument' : 'two arguments'}${surplus}`);
}

function meaningOf(
  { token, role, relations }: Placeholder,
  args: Expr[] | undefined,
  text: string,
  scope: Scope,
): Expr {
  const { text: name, primes, side } = token;
  if (relations && args) return comparisonOf(args, relations);
  if (role === 'flag' && args) return less(ZERO, args[0]);
  if (role === 'piecewise' && args) return piecewiseOf(args);
  if (token.kind === 'number') return num(Rational.parse(name));
  const refuse = (reason: string, code: ErrorCode = 'syntax'): never => {
    throw new LayerfitError(code, reason, { text, index: token.index });
  };
  if (side && !(scope.oneSided && scope.unknowns?.has(name)))
    refuse(
      `a value must follow the last "${side}" in this bracket; a one-sided point stands only in a condition on an unknown`,
    );
  if (role === 'derivative' && args) {
    const differentiate = scope.differentiate ?? refuse('a bracket cannot be differentiated here');
    if (primes > LIMITS.order)
      refuse(`a bracket takes at most ${LIMITS.order} primes`, 'unsupported');
    let [result] = args;
    for (let order = 0; order < primes; order++) result = differentiate(result, refuse);
    return result;
  }
  if (role === 'function' && args) return applied(token, args, scope, refuse);
  const reference = {
    name,
    primes,
    side,
    at: token.index,
    refuse,
    ...(role === 'indexed' ? { index: args?.[0] } : { args }),
  };
  if (token.kind !== 'constant' && scope.names.has(name))
    return (scope.resolve ?? plainSymbol)(reference);
  const constant = CONSTANTS.get(name) ?? DERIVED_CONSTANTS.get(name);
  if (constant) return primes > 0 || args ? refuse(`${name} is a constant`) : constant;
  if (scope.infinite && /^(inf|infty|infinity|oo)$/i.test(name) && primes === 0 && !args)
    return sym(INFINITY);
  if (/^(nan|inf|infty|infinity)$/i.test(name)) refuse('every number must be finite');
  if (text.startsWith(`\\${name}`, token.index) && !GREEK_NAMES.includes(name.split('_')[0]))
    refuse(`the LaTeX command ${quoted(`\\${name}`)} is not understood`, 'unknown-name');
  return refuse(
    `unknown name ${quoted(name)}${adviceOn(token, text, scope, scope.hint?.(name, reference))}`,
    'unknown-name',
  );
}

/** `isCondition` is true where an unknown is read at points. */
function parse(
  text: string,
  scope: Scope,
  read: (reader: NotationReader) => string[],
  isCondition = false,
): Expr[] {
  const isDefined = (name: string): boolean => scope.names.has(name) && !scope.words?.has(name);
  const tokens = tokenize(text, scope.conditional, isDefined, scope.foreign ?? false).map(
    (token): Token =>
      scope.hasCapitalE && isName(token, 'E') && !isDefined('E')
        ? { ...token, kind: 'constant', text: 'e' }
        : token,
  );
  const vocabulary: Vocabulary = {
    has: (name) => scope.names.has(name) || CONSTANTS.has(name),
    takesArguments: (name) => scope.callable?.has(name) ?? false,
    isUnknown: (name) => scope.unknowns?.has(name) ?? false,
    indexed: scope.indexed,
    gapMultiplies: scope.foreign && isMathematica(text),
    conditional: scope.conditional && !scope.names.has(PIECEWISE),
    flags: scope.flags,
  };
  const reader = new NotationReader(text, tokens, vocabulary);
  const meaning = (placeholder: string, args?: Expr[]): Expr =>
    meaningOf(reader.placeholders[Number(placeholder.slice(1))], args, text, scope);
  const convert = (node: MathNode): Expr => {
    if (node.type === 'SymbolNode') return meaning((node as SymbolNode).name);
    if (node.type === 'ParenthesisNode') return convert((node as ParenthesisNode).content);
    const args = (node as OperatorNode).args.map(convert);
    if (node.type === 'FunctionNode') return meaning((node as FunctionNode).fn.name, args);
    const operator = (node as OperatorNode).op as Operator;
    if (args.length === 1) return operator === '-' ? neg(args[0]) : args[0];
    if (operator === '^' && args[0] === EULER) return call('exp', args[1]);
    return OPERATIONS[operator](args[0], args[1]);
  };
  const sides = read(reader).map((explicit) => {
    const tree = math.parse(explicit);
    if (spell(tree) !== explicit)
      throw new LayerfitError('algebra-check', `mathjs misread ${quoted(text)}`);
    return convert(tree);
  });
  // The reader has by now split the words of `tokens` into their letters.
  if (scope.doubt) doubtsIn(text, tokens, { ...scope, isCondition }).forEach(scope.doubt);
  return sides;
}

export const parseExpression = (text: string, scope: Scope): Expr =>
  parse(text, scope, (reader) => reader.readSides(1))[0];

/** A comparison, a chain of them or a flag, as `piecewise` takes for a condition. */
export const parseCondition = (text: string, scope: Scope): Expr =>
  parse(text, { ...scope, conditional: true }, (reader) => [reader.readCondition()])[0];

/** The sides of a = b = c, of which there may be `most`. */
export const parseChain = (text: string, scope: Scope, most: number): Expr[] =>
  parse(text, scope, (reader) => reader.readSides(most), true);

/** The two sides; the second is missing if the text has no "=". */
export const parseEquation = (text: string, scope: Scope): [Expr, Expr?] =>
  parse(text, scope, (reader) => reader.readSides(2)) as [Expr, Expr?];
