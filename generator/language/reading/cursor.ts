import { LayerfitError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { commaAdvice } from '../input/comma-advice.js';
import { isMark, partnersOf, type Token } from './tokens/token.js';
import { NO_RANGE } from './tokenize.js';

/** A place in a list of tokens, and the refusals that point at it. */
export class Cursor {
  protected position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    protected readonly tokens: Token[],
  ) {}

  protected get next(): Token {
    return this.tokens[this.position];
  }

  protected peek(offset: number): Token {
    return this.tokens[this.position + offset] ?? this.tokens[this.tokens.length - 1];
  }

  protected take(): Token {
    return this.tokens[this.position++];
  }

  /** True if the token is any one of the characters in `marks`. */
  protected isMark(marks: string, token = this.next): boolean {
    return isMark(token, marks);
  }

  /** True at `{(...)}`, where the bracket fills the braces. */
  protected isBracedBracket(): boolean {
    return (
      this.isMark('{') &&
      this.isMark('(', this.peek(1)) &&
      this.isMark('}', this.peek(this.closerOf(1) + 1))
    );
  }

  /** The offset of the round bracket that closes the one at `offset`, or of the end. */
  protected closerOf(offset: number): number {
    for (let depth = 0; ; offset++) {
      const token = this.peek(offset);
      depth += Number(this.isMark('(', token)) - Number(this.isMark(')', token));
      if (depth === 0 || token.kind === 'end') return offset;
    }
  }

  protected isClosed(opener: number): boolean {
    return partnersOf(this.tokens).has(opener);
  }

  protected fail(reason: string, token = this.next, code: 'syntax' | 'limit' = 'syntax'): never {
    throw new LayerfitError(code, reason, { text: this.text, index: token.index });
  }

  /** The next sign of comparison that is no part of a call such as `piecewise`. */
  private laterRelation(): Token | undefined {
    const partners = partnersOf(this.tokens);
    for (let at = this.position; at < this.tokens.length; at++) {
      if (this.tokens[at].kind === 'relation') return this.tokens[at];
      if (this.tokens[at].kind === 'name') at = Math.max(at, partners.get(at + 1) ?? at);
    }
    return undefined;
  }

  protected unexpected(): never {
    const [before, after] = [this.peek(-1), this.peek(1)];
    const range = this.isMark(',') && this.depth === 0 && this.laterRelation();
    if (range) this.fail(NO_RANGE, range);
    if (this.isMark(',') && before.kind === 'number' && after.kind === 'number')
      this.fail(commaAdvice(before.text, after.text));
    if (this.isMark("'")) this.fail("a prime must follow a name or a bracket, as in y''");
    if (this.next.text === '->') this.fail('write a limit as the value there, as in y(inf) = 0');
    if (this.next.kind === 'relation')
      this.fail(
        'a comparison stands only as a whole condition, as in piecewise(value, x < 1/2, otherwise)',
      );
    if (this.next.kind === 'end')
      this.fail(this.position ? 'the text ends where a value should follow' : 'the text is empty');
    this.fail(`unexpected "${this.next.text}"`);
  }

  protected nested<T>(read: () => T): T {
    if (++this.depth > LIMITS.nesting)
      this.fail(`brackets, signs and powers may nest ${LIMITS.nesting} deep`, this.next, 'limit');
    const result = read();
    this.depth--;
    return result;
  }
}
