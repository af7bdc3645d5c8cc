/** A text that has been read, seen from one of its tokens. */
import { FUNCTIONS } from '../../expression/functions.js';
import { isCloser, isMark, isOpener, partnersOf, type Token } from '../tokens/token.js';

/** What the doubts need to know of a text's names. */
export interface Roles {
  readonly names: ReadonlySet<string>;
  readonly callable?: ReadonlySet<string>;
  readonly unknowns?: ReadonlySet<string>;
  readonly constants?: ReadonlySet<string>;
  readonly isCondition: boolean;
}

/** Two readings of the tokens between two offsets: the one that is taken, and another. */
export type Readings = readonly [from: number, to: number, taken: string, other: string];

export type Rule = (passage: Passage) => Readings | undefined;

const NOTHING: Token = { kind: 'end', text: '', index: 0, end: 0, spaced: false, primes: 0 };

/** `.^`, `x.*y` and `diff(y, 2)`. The dot of `2.*x` may be the number's, and SymPy writes `y.diff(x)`. */
const MATLAB = /\.\^|[A-Za-z)] ?(?<!\\right)\.[*/]|(?<![\w.])diff\(\w+(?:\)|, ?(?:\w+, ?)?\d)/;

/** Every offset counts from the token at `position`. */
export class Passage {
  position = 0;
  /** The positions of the first "=" and of the last, or -1. */
  readonly equals: readonly [number, number];
  /** True if the text sets its sums with gaps, so that a minus with none stands out. */
  readonly isAiry: boolean;
  /** True if the text shows itself to be MATLAB's. */
  readonly isMatlab: boolean;
  private readonly partners: Map<number, number>;

  constructor(
    readonly text: string,
    readonly tokens: readonly Token[],
    readonly roles: Roles,
  ) {
    this.partners = partnersOf(tokens);
    this.isAiry = /\s[-+−–]\s/.test(text);
    this.isMatlab = MATLAB.test(text);
    const isEquals = (token: Token): boolean => isMark(token, '=');
    this.equals = [tokens.findIndex(isEquals), tokens.findLastIndex(isEquals)];
  }

  at(offset: number): Token {
    return this.tokens[this.position + offset] ?? NOTHING;
  }

  isMark(offset: number, marks: string): boolean {
    return isMark(this.at(offset), marks);
  }

  /** The text as it was typed. */
  typed(from: number, to = from): string {
    return this.text.slice(this.at(from).index, this.at(to).end);
  }

  /** What was passed over before this token. */
  gap(offset: number): string {
    return this.text.slice(this.at(offset - 1).end, this.at(offset).index);
  }

  /** The other end of the bracket here, or the same offset if this is none. */
  partner(offset: number): number {
    return (this.partners.get(this.position + offset) ?? this.position + offset) - this.position;
  }

  /** The last token of the exponent that starts here. */
  endOfExponent(offset: number): number {
    return this.partner(this.isMark(offset, '+-') ? offset + 1 : offset);
  }

  /** The first token of the base that ends here, with the function or unknown before a bracket. */
  startOfBase(offset: number): number {
    const from = this.partner(offset);
    const { kind, text } = this.at(from - 1);
    const isHead = kind === 'function' || this.isCallable(text) || FUNCTIONS.has(text);
    return from < offset && isHead ? from - 1 : from;
  }

  /** True if any name between two offsets passes the test. */
  holds(from: number, to: number, test: (name: string) => boolean): boolean {
    for (let k = from; k <= to; k++)
      if (this.at(k).kind === 'name' && test(this.at(k).text)) return true;
    return false;
  }

  /** The tokens in plain characters. */
  plain(from: number, to = from): string {
    let text = '';
    for (let k = from; k <= to && text.length < 60; k++) {
      const token = this.at(k);
      if (k > from && this.isJuxtaposed(k) && !isOpener(token)) text += '*';
      if (token.text !== "'") text += token.text.replace('{', '(').replace('}', ')');
      text += "'".repeat(token.primes);
    }
    return text;
  }

  startsValue(offset: number): boolean {
    const token = this.at(offset);
    return isOpener(token) || token.text === 'frac' || !/mark|relation|end/.test(token.kind);
  }

  endsValue(offset: number): boolean {
    const token = this.at(offset);
    return isCloser(token) || isMark(token, "'") || /name|number|constant/.test(token.kind);
  }

  /** True if no operator stands between this token and the one before. */
  isJuxtaposed(offset: number): boolean {
    return this.endsValue(offset - 1) && this.startsValue(offset);
  }

  /** True at either end of the text, or of a side of an equation. */
  isEdge(offset: number): boolean {
    return this.at(offset).kind === 'end' || this.isMark(offset, '=');
  }

  readonly isConstant = (name: string): boolean =>
    (this.roles.constants ?? this.roles.names).has(name);

  readonly isCallable = (name: string): boolean => this.roles.callable?.has(name) ?? false;

  readonly isUnknown = (name: string): boolean => this.roles.unknowns?.has(name) ?? false;

  /** True for a variable, an unknown or a named function. */
  readonly varies = (name: string): boolean => this.roles.names.has(name) && !this.isConstant(name);

  readonly isVariable = (name: string): boolean => this.varies(name) && !this.isCallable(name);

  /** True for Euler's number as a bare letter. */
  isEuler(offset: number): boolean {
    const { kind, text } = this.at(offset);
    return kind === 'name' && text === 'e' && !this.roles.names.has('e');
  }
}
