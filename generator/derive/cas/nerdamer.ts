/**
 * The door to nerdamer. It misreads quotients and functions, so it is sent polynomials in neutral
 * names, and none of its answers is used before an exact check made outside it.
 */
import type { ConstantNode, FunctionNode, MathNode, OperatorNode } from 'mathjs';
import type { ParenthesisNode, SymbolNode } from 'mathjs';
import { LayerfitError } from '../../errors.js';
import { call, div, neg, num, ONE, OPERATIONS, pow } from '../../language/expression/expr.js';
import type { Expr, Operator } from '../../language/expression/expr.js';
import { math } from '../../language/expression/mathjs.js';
import { Rational } from '../../language/expression/rational.js';
import type { Atoms } from '../algebra/atoms.js';
import type { Polynomial } from '../algebra/polynomial.js';
import { privateCopy, type PrivateCopy } from './private-copy.js';

export type Package = 'nerdamer' | 'nerdamer-prime';

export interface Answer<T> {
  readonly value: T;
  readonly by: Package;
}

/** Each package as a function from text to text. Tests put a faulty one in its place. */
export const PACKAGES: Record<Package, PrivateCopy> = {
  nerdamer: privateCopy('nerdamer/all.js'),
  'nerdamer-prime': privateCopy('nerdamer-prime/all'),
};

/** Who did a piece of work that took several answers: the fork, if it had to give any. */
export const workerOf = (answers: readonly Pick<Answer<unknown>, 'by'>[]): Package =>
  answers.some(({ by }) => by === 'nerdamer-prime') ? 'nerdamer-prime' : 'nerdamer';

const FUNCTIONS = ['sqrt', 'sin', 'cos'];

/** The package throws things that are not errors too. */
const causeOf = (error: unknown): string =>
  String((error as Error | undefined)?.message ?? error)
    .replace(/\s+/g, ' ')
    .slice(0, 200);

/** One request's renaming. A symbol and its inverse get a name each. */
export class Conversation {
  private readonly names = new Map<string, string>();
  private readonly meanings = new Map<string, Expr>();

  constructor(private readonly atoms: Atoms) {}

  nameOf(symbol: string, exponent = 1): string {
    const power = pow(this.atoms.meaningOf(symbol), num(Math.abs(exponent)));
    return this.hide(exponent < 0 ? div(ONE, power) : power, `${exponent} ${symbol}`);
  }

  /** A name for a whole expression. */
  hide(meaning: Expr, key = `${this.names.size}`): string {
    const name = this.names.get(key) ?? `v${this.names.size}`;
    this.names.set(key, name);
    this.meanings.set(name, meaning);
    return name;
  }

  /** With `hidesPowers`, each power has a name too: `solve` hangs on u^2 - v^2*x. */
  write(p: Polynomial, hidesPowers = false): string {
    const power = ([name, k]: readonly [string, number]): string =>
      hidesPowers ? this.nameOf(name, k) : `${this.nameOf(name, Math.sign(k))}^${Math.abs(k)}`;
    const terms = p.ordered.map(({ coefficient, monomial }) =>
      [`(${coefficient})`, ...monomial.map(power)].join('*'),
    );
    return `(${terms.join('+') || '0'})`;
  }

  /** The sums and products stay unexpanded, since expanding them is the work asked for. */
  writeTree(e: Expr): string {
    if (e.kind === 'negate') return `((-1)*${this.writeTree(e.operand)})`;
    if (e.kind === '+' || e.kind === '-' || e.kind === '*')
      return `(${this.writeTree(e.left)}${e.kind}${this.writeTree(e.right)})`;
    if (e.kind === '/') {
      const inverse = this.atoms.toPolynomial(div(ONE, e.right));
      return `(${this.writeTree(e.left)}*${this.write(inverse)})`;
    }
    return this.write(this.atoms.toPolynomial(e));
  }

  /**
   * Asks each package in turn. `accept` gives the checked value, or undefined to reject the answers,
   * which come in the order of the requests, a list item by item. `task` names the work for a message.
   */
  ask<T>(task: string, requests: string[], accept: (answers: Expr[]) => T | undefined): Answer<T> {
    const faults: string[] = [];
    for (const by of ['nerdamer', 'nerdamer-prime'] as const) {
      let replies: string[];
      try {
        replies = requests.map((request) => PACKAGES[by](request));
      } catch (error) {
        faults.push(`${by} stopped with "${causeOf(error)}"`);
        continue;
      }
      const value = this.checked(replies, accept);
      if (value !== undefined) return { value, by };
      faults.push(`the answer of ${by} failed the exact check`);
    }
    throw new LayerfitError('algebra-check', `could not ${task}: ${faults.join(', and ')}`);
  }

  /** An answer that is nonsense has failed like one that is wrong. */
  checked<T>(replies: string[], accept: (answers: Expr[]) => T | undefined): T | undefined {
    try {
      return accept(replies.flatMap((reply) => this.read(reply)));
    } catch (error) {
      if (error instanceof LayerfitError && error.code === 'limit') throw error;
      return undefined;
    }
  }

  private read(answer: string): Expr[] {
    const convert = (node: MathNode): Expr => {
      if (node.type === 'ParenthesisNode') return convert((node as ParenthesisNode).content);
      if (node.type === 'ConstantNode')
        return num(Rational.parse(String((node as ConstantNode).value)));
      if (node.type === 'SymbolNode') return this.meanings.get((node as SymbolNode).name) as Expr;
      const { op, args } = node as OperatorNode;
      if (op === '^' && (args[0] as SymbolNode).name === 'e') return call('exp', convert(args[1]));
      const [left, right] = args.map(convert);
      const name = (node as FunctionNode).fn.name;
      if (node.type === 'FunctionNode' && FUNCTIONS.includes(name)) return call(name, left);
      return op === '-' && !right ? neg(left) : OPERATIONS[op as Operator](left, right);
    };
    // Digits are quoted so that mathjs does not round them.
    return answer
      .replace(/^\[(.*)\]$/, '$1')
      .split(',')
      .map((item) => convert(math.parse(item.replace(/\b\d+\b/g, '"$&"'))));
  }
}
