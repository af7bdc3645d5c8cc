/** Prints code that is both JavaScript and TypeScript. No text of a user's passes through. */
import { OWN_FUNCTIONS } from '../language/digits/erf.js';
import { isNegated, PI, sym, type Expr } from '../language/expression/expr.js';
import { PRIMITIVES } from '../language/expression/functions.js';
import { isComparison, isPiecewise } from '../language/expression/piecewise.js';
import type { Rational } from '../language/expression/rational.js';
import { LOCAL, type Program } from './program.js';

/** The code that stands for a symbol, such as `x` or `p[2]`. */
export type Naming = (symbol: string) => string;

const isShortFraction = (value: Rational): boolean =>
  !value.isInteger && value.bits < 40 && String(value.toNumber()).length > 8;

function binding(e: Expr): number {
  if (e.kind === '+' || e.kind === '-' || isNegated(e)) return 1;
  return e.kind === '*' || e.kind === '/' || (e.kind === 'number' && isShortFraction(e.value))
    ? 2
    : 3;
}

/** Prints an output or a step of a program. Those of `OWN_FUNCTIONS` that it calls must be in scope. */
export function printCode(root: Expr, nameOf: Naming): string {
  const within = (e: Expr, least: number): string =>
    binding(e) < least ? `(${print(e)})` : print(e);
  const print = (e: Expr): string => {
    if (isComparison(e)) return `${print(e.args[0])} ${e.name} ${print(e.args[1])}`;
    if (isPiecewise(e)) return `(${print(e.args[1])} ? ${print(e.args[0])} : ${print(e.args[2])})`;
    switch (e.kind) {
      case 'number':
        return isShortFraction(e.value)
          ? `${e.value.n} / ${e.value.d}`
          : String(e.value.toNumber());
      case 'symbol':
        if (e.name.startsWith(LOCAL)) return e.name.slice(LOCAL.length);
        return e.name === PI ? 'Math.PI' : nameOf(e.name);
      case 'negate':
        return `-${within(e.operand, 2)}`;
      case 'call':
        if (e.name.startsWith(LOCAL)) return `${e.name.slice(LOCAL.length)}(${print(e.args[0])})`;
        if (!PRIMITIVES.has(e.name)) throw new Error(`cannot print a call of ${e.name}`);
        return `${e.name in OWN_FUNCTIONS ? '' : 'Math.'}${e.name}(${print(e.args[0])})`;
      case '^':
        return `Math.pow(${print(e.left)}, ${print(e.right)})`;
      case '+':
      case '-':
        return `${print(e.left)} ${e.kind} ${within(e.right, 2)}`;
      default:
        return `${within(e.left, 2)} ${e.kind} ${within(e.right, 3)}`;
    }
  };
  return print(root);
}

/** The `const` statements of one level of a program. */
export const printSteps = (program: Program, level: number, nameOf: Naming): string[] =>
  program.steps
    .filter((step) => step.level === level)
    .map(
      (step) => `const ${printCode(sym(step.name), nameOf)} = ${printCode(step.value, nameOf)};`,
    );
