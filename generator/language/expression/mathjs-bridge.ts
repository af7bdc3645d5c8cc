import type {
  ConstantNode,
  FunctionNode,
  MathNode,
  OperatorNode,
  ParenthesisNode,
  SymbolNode,
} from 'mathjs';
import { call, neg, num, OPERATIONS, type Expr, type Operator } from './expr.js';
import { math } from './mathjs.js';
import { memoised } from './traverse.js';

const METHODS = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '^': 'pow',
} as const;

/**
 * Carries trees to mathjs and back. Symbols and numbers travel as neutral names, so that mathjs
 * takes none for a unit or a constant, and rounds none.
 */
export class MathjsBridge {
  private readonly hidden: Expr[] = [];
  private readonly slots = new Map<string, number>();

  /** The neutral name of a symbol or a number. */
  nameOf(e: Expr): string {
    const key = e.kind === 'number' ? `n${e.value}` : `s${(e as { name: string }).name}`;
    if (!this.slots.has(key)) this.slots.set(key, this.hidden.push(e) - 1);
    return `v${this.slots.get(key)}`;
  }

  toNode(root: Expr): MathNode {
    return memoised<MathNode>((e, recurse) => {
      if (e.kind === 'number' || e.kind === 'symbol') return new math.SymbolNode(this.nameOf(e));
      if (e.kind === 'negate')
        return new math.OperatorNode('-', 'unaryMinus', [recurse(e.operand)]);
      if (e.kind === 'call') return new math.FunctionNode(e.name, e.args.map(recurse));
      return new math.OperatorNode(e.kind, METHODS[e.kind], [recurse(e.left), recurse(e.right)]);
    })(root);
  }

  fromNode(node: MathNode): Expr {
    if (node.type === 'SymbolNode') return this.hidden[Number((node as SymbolNode).name.slice(1))];
    if (node.type === 'ConstantNode') return num((node as ConstantNode).value);
    if (node.type === 'ParenthesisNode') return this.fromNode((node as ParenthesisNode).content);
    const args = (node as OperatorNode).args.map((arg) => this.fromNode(arg));
    if (node.type === 'FunctionNode') return call((node as FunctionNode).fn.name, ...args);
    const operator = (node as OperatorNode).op as Operator;
    if (args.length === 1) return operator === '-' ? neg(args[0]) : args[0];
    return args.reduce((left, right) => OPERATIONS[operator](left, right));
  }
}
