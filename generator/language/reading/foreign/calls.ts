/** Rewrites the calls of other systems as tokens of our own, each as its bracket closes. */
import { LayerfitError } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import { quoted } from '../../input/names.js';
import {
  checkedOrder,
  differentiated,
  evaluated,
  substituted,
  type Refuse,
} from './derivatives.js';
import { foreignConstant, isForeignFunction, withoutModule } from './names.js';
import { asChain, piecesOf } from './pieces.js';
import { denominatorOf, derivativeOfBracket, sideOf } from './printed.js';
import { FUNCTIONS } from '../../expression/functions.js';
import { PIECEWISE } from '../../expression/piecewise.js';
import {
  bracketed,
  isCloser,
  isMark,
  isName,
  isOpener,
  isWholeNumber,
  itemsOf,
  madeAt,
  splitAt,
  type Token,
} from '../tokens/token.js';

/** The heads that have a rule, each with its bracket. */
const DERIVATIVE = /^(?:(?:(?:sp|sym|sympy|smp)\.)?(?:diff|Diff|Derivative)\(|D\[)$/;
const INTEGRAL = /^(?:N?Integrate\[|(?:\w+\.)?(?:[iI]nt|integrate|Integral)\()$/;
const EQUALITY = /^(?:\w+\.)?Eq\($/;
const SUBSTITUTION = /^(?:subs|eval|feval|(?:\w+\.)?Subs)\($/;

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

class CallRewriter {
  private readonly out: Token[] = [];
  private readonly open: number[] = [];
  /** The place in `tokens` of the one being read. */
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly tokens: readonly Token[],
    private readonly isDefined: (name: string) => boolean,
  ) {}

  private readonly refuse: Refuse = (reason, { index }, code = 'syntax') => {
    throw new LayerfitError(code, reason, { text: this.text, index });
  };

  rewrite(): Token[] {
    const { tokens, out, open } = this;
    for (; this.at < tokens.length; this.at++) {
      const token = tokens[this.at];
      if (isOpener(token)) open.push(out.length);
      out.push(token);
      const start = isCloser(token) ? open.pop() : undefined;
      // The parser refuses brackets that are too deep or do not match.
      if (start !== undefined && open.length < LIMITS.nesting) {
        if (CLOSERS[out[start].text] === token.text) this.close(start);
      }
    }
    const unclosed = open.find((start) => DERIVATIVE.test(this.callAt(start)));
    if (unclosed !== undefined)
      this.refuse(`this "${out[unclosed].text}" is never closed`, out[unclosed]);
    return out.map((token, i) => this.named(token, out[i + 1]));
  }

  private isFree(token: Token | undefined): token is Token {
    return isName(token) && !this.isDefined(token?.text ?? '');
  }

  /** As `diff(`, for the bracket that opens at `start`. Empty if the name is the user's. */
  private callAt(start: number): string {
    const head = this.out[start - 1];
    return this.isFree(head) ? head.text + this.out[start].text : '';
  }

  private ahead(offset: number): Token | undefined {
    return this.tokens[this.at + offset];
  }

  private replace(from: number, tokens: readonly Token[]): void {
    this.out.splice(from, Infinity, ...tokens);
  }

  private close(start: number): void {
    const [head, call] = [this.out[start - 1], this.callAt(start)];
    const inner = this.out.slice(start + 1, -1);
    const items = splitAt(inner, ',');
    if (inner.length === 1 && inner[0].kind === 'name' && this.applyOperator(start, inner[0]))
      return;
    if (head?.kind === 'mark' && /^(?:\.diff|\.subs|\|_)$/.test(head.text))
      return this.applyMethod(start, inner);
    if (isMark(head, '}') && this.applyFraction(start, inner)) return;
    const isIndex = items.every((item) => item.length === 1 && isWholeNumber(item[0]));
    if (DERIVATIVE.test(call) && (call !== 'D[' || (items.length > 1 && !isIndex)))
      return this.putDerivative(start - 1, differentiated(items, head, this.refuse));
    const tokens = call ? this.called(head, call, items) : undefined;
    if (tokens) return this.replace(start - 1, tokens);
    // As in y'(x = 0) and y(x -> inf).
    const isPoint = isName(inner[0]) && (isMark(inner[1], '=') || inner[1]?.text === '->');
    if (head?.kind !== 'name' || !isMark(this.out[start], '([')) return;
    const [side, length = 0] = (!FUNCTIONS.has(head.text) && sideOf(inner)) || [];
    if (side) {
      this.out.splice(-1 - length, length);
      this.out[start - 1] = { ...head, side };
    }
    if (isPoint)
      this.out.splice(start - 1, 4, { ...head, side, pointOf: inner[0].text }, this.out[start]);
  }

  /** `\frac{d(k y')}{dx}`, whose last brace opens at `start`. */
  private applyFraction(start: number, below: readonly Token[]): boolean {
    const denominator = denominatorOf(below, this.isDefined);
    if (!denominator) return false;
    const from = this.openerOf(start - 1) - 1;
    if (this.out[from]?.text !== 'frac') return false;
    const above = this.out.slice(from + 2, start - 1);
    const tokens = derivativeOfBracket(above, denominator, this.isDefined);
    if (tokens) this.replace(from, tokens);
    return tokens !== undefined;
  }

  /** In `D[y, x] (1 + x)` the bracket is a factor, though after y' it would be an argument. */
  private putDerivative(from: number, tokens: readonly Token[]): void {
    const next = this.ahead(1);
    const isFactor = next?.spaced && isOpener(next);
    this.replace(from, isFactor ? [...tokens, madeAt(next, 'mark', '*')] : tokens);
  }

  /** `D(y)`, `(D@@2)(y)`, `D[1, 1](y)` and `Derivative[2][y]`, and the brackets that Maple prints round them. */
  private applyOperator(start: number, name: Token): boolean {
    const { out } = this;
    const [head, next] = [out[start - 1], this.ahead(1)];
    const from = isMark(head, ']') ? this.openerOf(start - 1) : start;
    const call = this.callAt(from);
    const orders = out.slice(from + 1, start - 1).filter((token) => !isMark(token, ','));
    let order: number | undefined;
    if (head?.text === 'D@@') order = head.primes;
    else if (from === start) {
      // With no point after it, D(u) is more likely a diffusivity that lacks its definition.
      const closed = this.tokens.slice(this.at + 1, this.at + 2 + LIMITS.order);
      const point = closed.findIndex((token) => !isMark(token, ')'));
      const isWrapped = point === 0 || isMark(out[start - 2], '(');
      if (call === 'D(' && isMark(closed[point], '(') && isWrapped) order = 1;
    } else if (call === 'D[' && orders.every(({ text }) => text === '1')) order = orders.length;
    else if (call === 'Derivative[' && orders.length === 1 && isWholeNumber(orders[0]))
      order = Number(orders[0].text);
    if (order !== undefined) {
      const primes = name.primes + checkedOrder(order, head, this.refuse);
      this.replace(from - 1, [{ ...name, primes, spaced: out[from - 1].spaced, form: 'operator' }]);
      return true;
    }
    const isArgument = head?.kind === 'name' && !out[start].spaced;
    if (name.form !== 'operator' || !isOpener(next) || isArgument) return false;
    this.replace(start, [{ ...name, spaced: out[start].spaced }]);
    return true;
  }

  private openerOf(closer: number): number {
    let at = closer;
    for (let depth = 0; at > 0; at--) {
      depth += Number(isCloser(this.out[at])) - Number(isOpener(this.out[at]));
      if (depth === 0) break;
    }
    return at;
  }

  /** `y(x).diff(x)`, `y(x).subs(x, 0)` and `y'|_{x=0}` act on the name, call or bracket before them. */
  private applyMethod(start: number, inner: Token[]): void {
    const { out } = this;
    const method = out[start - 1];
    let from = start - 2 - Number(isMark(out[start - 2], "'"));
    if (isCloser(out[from])) {
      from = this.openerOf(from);
      if (out[from - 1]?.kind === 'name' && (!out[from].spaced || method.text !== '|_')) from--;
    } else if (out[from]?.kind !== 'name')
      this.refuse(`${quoted(method.text)} must follow a name or a bracket`, method);
    const operand = out.slice(from, start - 1);
    if (method.text === '.diff') {
      const items = [operand, ...splitAt(inner, ',')];
      return this.putDerivative(from, differentiated(items, operand[0], this.refuse));
    }
    const place = splitAt(inner, method.text === '.subs' ? ',' : '=');
    this.replace(from, substituted(operand, place, method, this.refuse));
  }

  private called(head: Token, call: string, items: Token[][]): Token[] | undefined {
    const as = (name: string, args?: readonly Token[][]): Token[] | undefined =>
      args && [{ ...head, text: name }, ...bracketed(head, args)];
    if (INTEGRAL.test(call) && !this.isDefined('int')) {
      if (items.length === 4) return head.text === 'int' ? undefined : as('int', items);
      if (items.length !== 2 && head.text === 'int') return undefined;
      const [dummy, range = []] = splitAt(items[1] ?? [], '=');
      const limits = itemsOf(items[1]) ?? [dummy, ...splitAt(range, '..')];
      return items.length === 2 && limits.length === 3
        ? as('int', [items[0], ...limits])
        : this.refuse('an integral is written int(integrand, s, from, to)', head);
    }
    if (EQUALITY.test(call) && items.length === 2 && this.open.length === 0)
      return [...items[0], madeAt(head, 'mark', '='), ...items[1]];
    if (SUBSTITUTION.test(call) && items.length > 1) {
      if (call === 'feval(') return evaluated(items, head, this.refuse);
      // Maple's subs has the point first.
      const [operand, ...rest] = isMark(items[0][1], '=') ? items.toReversed() : items;
      const place = rest.length === 1 ? splitAt(rest[0], '=') : rest;
      return substituted(operand, place, head, this.refuse);
    }
    if (this.isDefined(PIECEWISE)) return undefined;
    const pieces = piecesOf(call, items, head)?.map((item, k) =>
      k % 2 === 1 ? asChain(item, this.text) : item,
    );
    // Our own piecewise keeps its marks, for the carets of refusals.
    return pieces?.every((item, k) => item === items[k]) && pieces.length === items.length
      ? undefined
      : as(PIECEWISE, pieces);
  }

  private named(token: Token, next?: Token): Token {
    const { text, isWhole } = token;
    if (token.kind !== 'name' || this.isDefined(text)) return token;
    const hasModule = text.includes('.');
    if (token.primes === 0 && !(isWhole && text === 'Pi')) {
      // With parameters P and i, Pi is their product.
      const constant = [...text].every(this.isDefined) ? undefined : foreignConstant(text);
      if (constant) return { ...token, kind: 'constant', text: constant };
      if (next && isMark(next, '([') && isForeignFunction(text, next.text))
        return { ...token, kind: 'function' };
    }
    if (!hasModule) return token;
    const name = withoutModule(text);
    const advice = isForeignFunction(text, '(')
      ? 'needs its argument in brackets'
      : `is not among the functions and constants that are understood${FUNCTIONS.has(name) ? `; for two numbers write ${name}(a, b)` : '; write it in terms of those'}`;
    throw new LayerfitError('unknown-name', `${quoted(text)} ${advice}`, {
      text: this.text,
      index: token.index,
    });
  }
}

/** `isDefined` tells the user's names, which keep their meaning. */
export const withoutForeignCalls = (
  text: string,
  tokens: readonly Token[],
  isDefined: (name: string) => boolean,
): Token[] => new CallRewriter(text, tokens, isDefined).rewrite();

/** True for text that shows itself to be Mathematica's, by `y[x] ==` or by `Sin[x]`. */
export const isMathematica = (text: string): boolean =>
  /[A-Z][a-z]{2}\w{0,20}\[|\bD\[[^\],]{0,99}\]?,/.test(text) ||
  (text.includes('==') && /[\w'\]]\[/.test(text));
