/**
 * Makes customary notation explicit: unwritten products, functions without brackets, fractions and
 * bars. The result is plain infix text over placeholders, so mathjs never sees a user's words.
 */
import { LIMITS } from '../../limits.js';
import { missingOperator, negativePowerOf } from './advice.js';
import { Cursor } from './cursor.js';
import { FUNCTIONS, isReserved } from '../expression/functions.js';
import { PIECEWISE } from '../expression/piecewise.js';
import type { Token } from './tokens/token.js';
import { TOO_MANY_TOKENS } from './tokenize.js';
import { raisedOrder, splitLetters, type Vocabulary } from './vocabulary.js';

/** Placeholder `t7` stands for entry 7. An indexed name is called with its index first. */
export interface Placeholder {
  readonly token: Token;
  readonly role: 'value' | 'function' | 'indexed' | 'derivative' | 'piecewise' | 'flag' | 'chain';
  /** The signs between the arguments of a chain of comparisons. */
  readonly relations?: readonly string[];
}

const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);

export class NotationReader extends Cursor {
  readonly placeholders: Placeholder[] = [];
  private inBars = false;

  constructor(
    text: string,
    tokens: Token[],
    private readonly vocabulary: Vocabulary,
  ) {
    super(text, tokens);
  }

  /** The explicit text of each side of an equation, or of the one expression. */
  readSides(most: number): string[] {
    const sides = [this.sequence()];
    while (this.isMark('=')) {
      if (sides.length === most)
        this.fail(most === 1 ? 'expected an expression, with no "="' : 'an equation has one "="');
      this.position++;
      sides.push(this.sequence());
    }
    if (this.next.kind !== 'end') this.unexpected();
    return sides;
  }

  /** The explicit text of a condition that stands alone. */
  readCondition(): string {
    const explicit = this.condition();
    if (this.next.kind !== 'end') this.unexpected();
    return explicit;
  }

  private hold(token: Token, role: Placeholder['role'], relations?: string[]): string {
    return `t${this.placeholders.push({ token, role, relations }) - 1}`;
  }

  /** A flag, or a comparison of two or more values. `left` is the first, if it has been read. */
  private condition(start = this.next, left = this.sequence()): string {
    const [sides, relations] = [[left], [] as string[]];
    while (this.next.kind === 'relation') {
      if (relations.length > 0 && relations[0][0] !== this.next.text[0])
        this.fail('the signs of a chain point one way, as in 0 < x <= 1');
      relations.push(this.take().text);
      sides.push(this.sequence());
    }
    if (this.isMark('=')) this.fail('a condition compares with <, <=, > or >=, and not with "="');
    if (relations.length > 0) return `${this.hold(start, 'chain', relations)}(${sides.join(',')})`;
    if (this.peek(-1).index !== start.index || !this.vocabulary.flags?.has(start.text)) {
      const flags = [...(this.vocabulary.flags ?? [])].map((flag) => `, or ${flag}`).join('');
      this.fail(`expected a condition here: a comparison with <, <=, > or >=${flags}`, start);
    }
    return `${this.hold(start, 'flag')}(${left})`;
  }

  private piecewise(word: Token): string {
    const form = 'piecewise(value, condition, ..., otherwise)';
    if (!this.isMark('(')) this.fail(`piecewise needs its arguments, as in ${form}`, word);
    const [opener, outer] = [this.next, this.inBars];
    const items: string[] = [];
    this.inBars = false;
    do {
      this.position++;
      const [start, value] = [this.next, this.sequence()];
      // Where the last argument is no comparison, it is the count that is wrong.
      const isCondition = items.length % 2 === 1 && !this.isMark(')');
      items.push(isCondition ? this.condition(start, value) : value);
    } while (this.isMark(','));
    if (this.next.kind === 'end') this.fail('this "(" is never closed', opener);
    if (!this.isMark(')')) this.unexpected();
    if (items.length < 3 || items.length % 2 === 0)
      this.fail(
        `piecewise takes a condition after each value, and then the value for when none holds: ${form}`,
      );
    this.position++;
    this.inBars = outer;
    return `${this.hold(word, 'piecewise')}(${items.join(',')})`;
  }

  private startsOperand(): boolean {
    const { kind, text } = this.next;
    if (kind === 'mark')
      return CLOSERS.has(text) || ['frac', 'd/dx'].includes(text) || (text === '|' && !this.inBars);
    return kind !== 'relation' && kind !== 'end';
  }

  private sequence(): string {
    let explicit = this.factor();
    let slash: Token | undefined;
    for (;;) {
      if (this.isMark('+-*/')) {
        const operator = this.take();
        slash = operator.text === '/' ? operator : undefined;
        explicit += operator.text + this.factor();
      } else if (this.startsOperand()) {
        if (this.next.kind === 'number') this.fail(missingOperator(this.tokens, this.position));
        if (slash && !(this.vocabulary.gapMultiplies && this.next.spaced)) this.refuseAfterSlash();
        explicit += `*${this.factor()}`;
      } else return explicit;
    }
  }

  private refuseAfterSlash(): never {
    const { word } = this.peek(-1);
    const isLabel =
      this.isMark('(') && this.peek(1).kind === 'number' && this.peek(3).kind === 'end';
    const aside = word
      ? `; ${word} is read as a product, since it is not defined`
      : isLabel
        ? '; if this is the number of the equation, leave it out'
        : '';
    this.fail(
      `a product without "*" after "/" is ambiguous: for 1/2x write 1/(2*x) or (1/2)*x${aside}`,
    );
  }

  private factor(isExponent = false): string {
    if (this.isMark('+-')) return this.take().text + this.nested(() => this.factor(isExponent));
    if (!isExponent) this.unwrapUnknown();
    const base = this.primed(this.operand());
    const last = this.peek(-1);
    if (!this.isMark('^')) return base;
    this.position++;
    if (this.vocabulary.takesArguments(last.text) && this.mayBeOrder()) {
      const order = /^[3-6]$/.test(this.peek(1).text) ? Number(this.peek(1).text) : 2;
      this.fail(
        `this is ambiguous: write a derivative as ${last.text}${"'".repeat(order)}, and a power as ${last.text}^${order}`,
      );
    }
    const exponent = this.nested(() => this.factor(true));
    if (/name|constant/.test(last.kind) && this.startsOperand())
      this.refuseAmbiguousPower(last.text);
    return `${base}^${exponent}`;
  }

  /** True at the exponent of `y^(2)` or `y^{(2)}`. The tokens made of `y²` share one index. */
  private mayBeOrder(): boolean {
    if (this.isMark('{')) return this.isMark('(', this.peek(1));
    const isTyped = this.isMark('(') && this.next.index !== this.peek(-1).index;
    return isTyped && /^\d$/.test(this.peek(1).text) && this.isMark(')', this.peek(2));
  }

  /** LaTeX's braces are invisible, so `{y'}(x - 1)` is no product. */
  private unwrapUnknown(): void {
    const name = this.peek(1);
    const isWrapped = this.isMark('{') && this.isMark('}', this.peek(2));
    if (isWrapped && this.vocabulary.takesArguments(name.text))
      this.tokens.splice(this.position, 3, name);
  }

  private primed(operand: string): string {
    if (!this.isMark("'") || !this.isMark(')]}', this.peek(-1))) return operand;
    return `${this.hold(this.take(), 'derivative')}(${operand})`;
  }

  private derivativeOperator(): string {
    const operator = this.take();
    const operand = this.nested(() => this.operand());
    if (this.startsOperand() || this.isMark('*/^'))
      this.fail('the reach of this derivative is ambiguous: put brackets round it', operator);
    return `${this.hold(operator, 'derivative')}(${operand})`;
  }

  private refuseAmbiguousPower(base: string): void {
    if (this.vocabulary.takesArguments(base) && this.isMark('(')) {
      this.fail(
        `this is ambiguous: write ${base}(...)^2 for a power of ${base}, or ${base}^2*(...) for a product`,
      );
    }
    const { kind } = this.peek(-1);
    // e^xy is read as papers print it, but e^2y may well be meant as e^(2*y).
    const isPlain =
      kind === 'name' ? this.vocabulary.takesArguments(this.next.text) : this.next.primes > 0;
    if (base === 'e' && kind !== 'mark' && !this.next.spaced && !isPlain) {
      this.fail('the end of this exponent is ambiguous: for e^2x write e^(2*x) or e^2*x');
    }
  }

  private operand(): string {
    const token = this.next;
    if (token.kind === 'name') return this.name();
    if (token.kind === 'number' || token.kind === 'constant')
      return this.hold(this.take(), 'value');
    if (token.kind === 'function')
      return `${this.hold(this.take(), 'function')}(${this.bracket(true)})`;
    if (!this.startsOperand()) this.unexpected();
    if (token.text === 'd/dx') return this.derivativeOperator();
    if (token.text === 'frac') {
      this.position++;
      return this.nested(() => `(${this.latexArgument()}/${this.latexArgument()})`);
    }
    const inner = this.bracket(false);
    return token.text === '|'
      ? `${this.hold({ ...token, text: 'abs' }, 'function')}(${inner})`
      : `(${inner})`;
  }

  /** In `\frac12` each digit is an argument. */
  private latexArgument(): string {
    const token = this.next;
    if (token.kind !== 'number' || !/^\d\d+$/.test(token.text)) return this.operand();
    this.tokens[this.position] = { ...token, text: token.text.slice(1), index: token.index + 1 };
    return this.hold({ ...token, text: token.text[0] }, 'value');
  }

  private bracket(list: boolean): string {
    const [start, before] = [this.position, this.peek(-1)];
    const opener = this.take();
    const closer = CLOSERS.get(opener.text) ?? '|';
    const outer = this.inBars;
    this.inBars = closer === '|';
    const items = [this.nested(() => this.sequence())];
    while (list && this.isMark(',')) {
      this.position++;
      items.push(this.nested(() => this.sequence()));
    }
    if (this.isMark(',') && before.kind === 'name' && this.peek(1).kind !== 'number')
      this.fail(
        `${before.text} is a value here, so the bracket after it is a factor and can hold no comma`,
      );
    if (this.isMark('=') && this.isClosed(start))
      this.fail('"=" cannot stand inside a bracket, but to name a point, as in y(x = 0)');
    if (this.next.kind === 'end' || this.isMark('='))
      this.fail(`this "${opener.text}" is never closed`, opener);
    if (!this.isMark(closer)) this.unexpected();
    this.position++;
    this.inBars = outer;
    return items.join(',');
  }

  private isFunction(token: Token): boolean {
    if (token.kind === 'function') return true;
    if (token.kind !== 'name' || !FUNCTIONS.has(token.text) || token.primes > 0) return false;
    if (!this.vocabulary.has(token.text)) return true;
    return isReserved(token.text) && this.isMark('(', this.peek(1));
  }

  private name(): string {
    const { text, primes } = this.next;
    if (this.vocabulary.conditional && text === PIECEWISE && primes === 0)
      return this.nested(() => this.piecewise(this.take()));
    this.tokens.splice(this.position, 1, ...splitLetters(this.next, this.peek(1), this.vocabulary));
    if (this.tokens.length > LIMITS.expressionTokens + 1)
      this.fail(TOO_MANY_TOKENS, this.next, 'limit');
    if (this.vocabulary.isUnknown(this.next.text)) this.readRaisedOrder();
    const token = this.next;
    const isFunction = this.isFunction(token);
    this.position++;
    if (isFunction) return this.nested(() => this.application(token));
    if (this.vocabulary.indexed && this.isMark('['))
      return `${this.hold(token, 'indexed')}(${this.bracket(false)})`;
    if (this.vocabulary.takesArguments(token.text) && this.isBracedBracket()) {
      // As SymPy prints it: y{\left(x - 1\right)}.
      this.tokens.splice(this.position + this.closerOf(1) + 1, 1);
      this.position++;
    }
    // An unknown name with a bracket is a call too, so that the refusal is about the name.
    const isCall = this.vocabulary.takesArguments(token.text) || !this.vocabulary.has(token.text);
    if (isCall && this.isMark('([')) {
      return `${this.hold(token, 'value')}(${this.bracket(true)})`;
    }
    return this.hold(token, 'value');
  }

  /** Makes y^(4) one token, as if it had been typed with primes. */
  private readRaisedOrder(): void {
    const name = this.next;
    const raised = raisedOrder(this.tokens, this.position, this.vocabulary.has);
    if (!raised) return;
    // Who writes y''' elsewhere in the text may well mean a cube by y^(3).
    const isMixed = this.tokens.some(
      ({ text, primes, form }) => text === name.text && primes >= raised.order && form !== 'raised',
    );
    if (!isMixed || !this.isMark('(', this.peek(2)))
      this.tokens.splice(this.position, raised.length + 1, {
        ...name,
        primes: raised.order,
        form: 'raised',
      });
  }

  private application(token: Token): string {
    const power = this.isMark('^') ? `^${this.functionPower(token.text, this.take())}` : '';
    if (token.text === 'sqrt' && this.isMark('[')) {
      const root = this.bracket(false);
      return `(${this.operand()}^(${this.hold({ ...token, kind: 'number', text: '1' }, 'value')}/(${root})))`;
    }
    const bracketed = this.isMark('([{');
    // LaTeX prints \sin{\pi}x as it does \sin \pi x.
    const isUnseen = token.text !== 'sqrt' && this.isMark('{') && !this.isBracedBracket();
    const argument = bracketed ? this.bracket(true) : this.bareArgument(token);
    if (isUnseen && (this.continuesArgument() || this.isMark('{')))
      this.fail(`the end of the argument is ambiguous: put it in round brackets`, token);
    return `(${this.hold(token, 'function')}(${argument})${power})`;
  }

  /** The exponent in sin^2 x. A negative one might mean the inverse function. */
  private functionPower(name: string, caret: Token): string {
    const sign = Number(this.isMark('({'));
    if (this.isMark('-', this.peek(sign)))
      this.fail(negativePowerOf(name, this.peek(sign + 1)), caret);
    return this.operand();
  }

  private continuesArgument(): boolean {
    const { kind, text } = this.next;
    if (!/name|constant/.test(kind) || (text === 'e' && this.isMark('^', this.peek(1))))
      return false;
    return !this.isFunction(this.next) && !this.vocabulary.takesArguments(text);
  }

  /** In `sin 2 pi x y'` the argument runs to the next operator, bracket, function or unknown. */
  private bareArgument(name: Token): string {
    if (!this.startsOperand())
      this.fail(`${name.text} needs an argument, as in ${name.text}(x)`, name);
    const factors = [this.factor()];
    while (this.continuesArgument()) {
      if (name.text === 'sqrt' || this.next.primes > 0)
        this.fail(`put the argument of ${name.text} in brackets`, name);
      factors.push(this.factor());
    }
    // `sin x*y` is plain enough, but `cos pi*x` is not.
    const after = this.peek(1);
    const runsOn =
      this.isMark('*') && !this.isFunction(after) && !this.vocabulary.takesArguments(after.text);
    if (runsOn || this.isMark('/('))
      this.fail(
        `the end of the argument is ambiguous: put the argument of ${name.text} in brackets`,
        name,
      );
    return factors.join('*');
  }
}
