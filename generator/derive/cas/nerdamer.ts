/**
 * The door to nerdamer. It misreads quotients and functions, so it is sent polynomials in neutral
 * names, and none of its answers is used before an exact check made outside it.
 */
import { createRequire } from 'node:module';
import type { ConstantNode, MathNode, OperatorNode, ParenthesisNode, SymbolNode } from 'mathjs';
import { LayerfitError } from '../../errors.js';
import { neg, num, OPERATIONS, pow } from '../../language/expression/expr.js';
import type { Expr, Operator } from '../../language/expression/expr.js';
import { math } from '../../language/expression/mathjs.js';
import { Rational } from '../../language/expression/rational.js';
import type { Atoms } from '../algebra/atoms.js';
import type { Polynomial } from '../algebra/polynomial.js';

export type Package = 'nerdamer' | 'nerdamer-prime';

export interface Answer<T> {
  readonly value: T;
  readonly by: Package;
}

interface Nerdamer {
  (text: string): { text(format: string): string };
  flush(): void;
  set(setting: string, value: number): void;
}

const require = createRequire(import.meta.url);

/** Each package as a function from text to text. Tests put a faulty one in its place. */
export const PACKAGES: Record<Package, (request: string) => string> = {
  nerdamer: (request) => run('nerdamer/all.js', request),
  'nerdamer-prime': (request) => run('nerdamer-prime/all', request),
};

function run(module: string, request: string): string {
  const nerdamer = require(module) as Nerdamer;
  // The fork gives up after 800 ms of wall clock, which would make results depend on the load.
  nerdamer.set('TIMEOUT', 60_000);
  try {
    return nerdamer(request).text('fractions');
  } finally {
    nerdamer.flush();
  }
}

/** One request's renaming. A symbol and its inverse get a name each. */
export class Conversation {
  private readonly names = new Map<string, string>();
  private readonly meanings = new Map<string, Expr>();

  constructor(private readonly atoms: Atoms) {}

  nameOf(symbol: string, exponent = 1): string {
    const key = `${exponent} ${symbol}`;
    const name = this.names.get(key) ?? `v${this.names.size}`;
    this.names.set(key, name);
    this.meanings.set(name, pow(this.atoms.meaningOf(symbol), num(exponent)));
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
      const inverse = this.atoms.toPolynomial(OPERATIONS['/'](num(1), e.right));
      return `(${this.writeTree(e.left)}*${this.write(inverse)})`;
    }
    return this.write(this.atoms.toPolynomial(e));
  }

  /**
   * Asks each package in turn. `accept` gives the checked value, or undefined to reject the answer.
   * `task` names the work for a message.
   */
  ask<T>(task: string, requests: string[], accept: (answers: Expr[]) => T | undefined): Answer<T> {
    for (const by of ['nerdamer', 'nerdamer-prime'] as const) {
      try {
        const value = accept(requests.map((request) => this.read(PACKAGES[by](request))));
        if (value !== undefined) return { value, by };
      } catch (error) {
        // A package that throws, or answers with nonsense, has failed like one that is wrong.
        if (error instanceof LayerfitError && error.code === 'limit') throw error;
      }
    }
    throw new LayerfitError(
      'algebra-check',
      `neither nerdamer nor nerdamer-prime could ${task}: their answers failed the exact check`,
    );
  }

  private read(answer: string): Expr {
    const convert = (node: MathNode): Expr => {
      if (node.type === 'ParenthesisNode') return convert((node as ParenthesisNode).content);
      if (node.type === 'ConstantNode')
        return num(Rational.parse(String((node as ConstantNode).value)));
      if (node.type === 'SymbolNode') return this.meanings.get((node as SymbolNode).name) as Expr;
      const { op, args } = node as OperatorNode;
      const [left, right] = args.map(convert);
      return args.length === 1 ? neg(left) : OPERATIONS[op as Operator](left, right);
    };
    // Digits are quoted so that mathjs does not round them; a solution comes in a list of one.
    return convert(math.parse(answer.replace(/^\[(.*)\]$/, '$1').replace(/\b\d+\b/g, '"$&"')));
  }
}
